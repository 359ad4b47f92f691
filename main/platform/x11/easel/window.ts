// The easel's window. Its picture is its background, so the server repairs it and no event needs an answer.
// Like a page's window it takes no focus and no click, is cut to what is drawn, and waits off the screen.
import { PARKED_AT } from "../../../../app/rectangles.ts";
import type { Rectangle } from "../../../../app/view.ts";
import type { Handle } from "../handle.ts";
import * as cairo from "./cairo.ts";
import * as xlib from "./xlib.ts";

/** With alpha, so that a compositor can blend it, even one that starts later. */
const DEPTH = 32;

interface Picture {
  pixmap: number;
  surface: Handle;
  width: number;
  height: number;
}

export class EaselWindow {
  readonly #display: Handle;
  readonly #visual: Handle;
  readonly #id: number;
  #picture: Picture;
  #x = PARKED_AT;
  #y = 0;

  constructor() {
    const display = xlib.openDisplay(null);
    if (!display) throw new Error("The X server takes no more connections.");
    const visual = xlib.visualOf(display, DEPTH);
    if (!visual) {
      xlib.closeDisplay(display);
      throw new Error("The X server has no 32-bit visual.");
    }
    const root = xlib.rootOf(display);
    const { borderPixel, overrideRedirect, colormap } = xlib.Attribute;
    const given = borderPixel | overrideRedirect | colormap;
    const attributes = { borderPixel: 0, overrideRedirect: 1, colormap: xlib.createColormap(display, root, visual, 0) };
    const id = xlib.createWindow(
      display,
      root,
      PARKED_AT,
      0,
      1,
      1,
      0,
      DEPTH,
      xlib.INPUT_OUTPUT,
      visual,
      given,
      attributes,
    );
    [this.#display, this.#visual, this.#id] = [display, visual, id];

    // As on the page's window, so that a compositor's rules treat both alike.
    xlib.setProperty(display, id, "WM_NAME", "STRING", "Enso overlay");
    xlib.setProperty(display, id, "WM_CLASS", "STRING", "enso\0Enso\0");
    xlib.setProperty(display, id, "_NET_WM_PID", "CARDINAL", process.pid);
    const type = xlib.atomOf(display, "_NET_WM_WINDOW_TYPE_NOTIFICATION", 0);
    xlib.setProperty(display, id, "_NET_WM_WINDOW_TYPE", "ATOM", type);
    this.#cut(xlib.Shape.input, []);
    this.#picture = this.#newPicture(1, 1);
    xlib.map(display, id);
  }

  get surface(): Handle {
    return this.#picture.surface;
  }

  /** A new size leaves the picture blank. */
  resize(width: number, height: number): void {
    if (width === this.#picture.width && height === this.#picture.height) return;
    cairo.releaseSurface(this.#picture.surface);
    xlib.freePixmap(this.#display, this.#picture.pixmap);
    this.#picture = this.#newPicture(width, height);
    xlib.resize(this.#display, this.#id, width, height);
  }

  /** `draw` returns the parts that it has covered. */
  paint(draw: (pen: Handle) => Rectangle[]): void {
    cairo.drawOn(this.surface, (pen) => this.#cut(xlib.Shape.bounding, draw(pen)));
    // The protocol lets a server copy a background, and so miss what is drawn on it later.
    xlib.setBackground(this.#display, this.#id, this.#picture.pixmap);
    xlib.showBackground(this.#display, this.#id);
  }

  moveTo(x: number, y: number): void {
    if (x === this.#x && y === this.#y) return;
    if (this.#x === PARKED_AT) xlib.raise(this.#display, this.#id);
    [this.#x, this.#y] = [x, y];
    xlib.move(this.#display, this.#id, x, y);
  }

  park(): void {
    this.moveTo(PARKED_AT, this.#y);
  }

  send(): void {
    xlib.send(this.#display);
  }

  #newPicture(width: number, height: number): Picture {
    const pixmap = xlib.createPixmap(this.#display, this.#id, width, height, DEPTH);
    return {
      pixmap,
      surface: cairo.surfaceOfPixmap(this.#display, pixmap, this.#visual, width, height),
      width,
      height,
    };
  }

  #cut(kind: number, parts: Rectangle[]): void {
    const numbers = Int16Array.from(parts.flatMap(({ x, y, width, height }) => [x, y, width, height]));
    xlib.setShape(this.#display, this.#id, kind, 0, 0, numbers, parts.length, 0, 0);
  }
}
