// A window that is only looked at: it takes no click, and is cut to what is drawn in it, because
// with no compositor the rest would be a black box. When not wanted it is parked off the screen,
// where that is allowed: after being hidden, Chromium takes three times as long to show it.
// It takes no focus either, unless it is an overlay that can get keys no other way.
import type { BrowserWindow } from "electron";
import { ignore } from "../../app/peer.ts";
import type { PageInput, Windows } from "../../app/platform.ts";
import { PARKED_AT } from "../../app/rectangles.ts";
import type { Frame, Icon, Look, Rectangle, Views } from "../../app/view.ts";
import { losePatience } from "../../userCommands/index.ts";
import { FocusTaker } from "./focus.ts";
import { openPage } from "./page.ts";

/** A page that leaves a frame undrawn this long has hung. */
const HUNG_MS = 4000;
const NO_SHAPE = "[]";

interface Listeners {
  /** With this, the window takes the focus. */
  input?(input: PageInput): void;
  decoded?(icons: Icon[]): void;
}

export class Surface<Name extends keyof Views> {
  /** Resolves when the first frame has been drawn. */
  readonly ready: Promise<void>;
  readonly #name: Name;
  readonly #windows: Windows;
  readonly #onDecoded: (icons: Icon[]) => void;
  #onReady = ignore;
  #window: BrowserWindow;
  #bounds: Rectangle;
  /** A window made before the compositor started, as at log-in, is opaque for good. */
  #opaque = false;
  #frame: Frame<Name> | undefined;
  #content = "";
  #drawn = 0;
  #shape = NO_SHAPE;
  #callOffWatchdog: (() => void) | undefined;
  #patience = HUNG_MS;
  #wanted = false;
  #visible = false;

  readonly #takesFocus: boolean;
  readonly #focus: FocusTaker | undefined;
  /** How many pieces of work need the application to have the focus. */
  #aside = 0;

  constructor(name: Name, bounds: Rectangle, windows: Windows, { input, decoded }: Listeners = {}) {
    this.#takesFocus = input !== undefined;
    this.#onDecoded = decoded ?? ignore;
    this.#name = name;
    this.#bounds = bounds;
    this.#windows = windows;
    this.#window = this.#open();
    this.#focus = input && new FocusTaker(this.#window, windows.usher, input);
    this.ready = new Promise((resolve) => {
      this.#onReady = resolve;
    });
  }

  get #parks(): boolean {
    return this.#windows.manner.parks && !this.#takesFocus;
  }

  get #parked(): Rectangle {
    return this.#parks ? { ...this.#bounds, x: PARKED_AT } : this.#bounds;
  }

  #open(): BrowserWindow {
    const { window } = openPage(this.#name, {
      ...this.#parked,
      title: `Enso ${this.#name}`,
      // A tiling window manager floats a toolbar.
      type: this.#takesFocus && this.#windows.manner.type === "notification" ? "toolbar" : this.#windows.manner.type,
      hash: this.#takesFocus ? "focused" : undefined,
      transparent: true,
      frame: false,
      hasShadow: false,
      focusable: this.#takesFocus,
      alwaysOnTop: true,
      skipTaskbar: true,
    });
    window.setIgnoreMouseEvents(true);
    // Chromium skips a move to where it believes the window is, and after quick moves that can be stale.
    window.on("move", () => {
      if (!this.#parks) return;
      const { x, y } = window.getBounds();
      // At a fractional scale a position comes back up to a pixel off.
      const astray = x < PARKED_AT / 2 === this.#visible || (this.#visible && Math.abs(y - this.#bounds.y) > 1);
      if (astray) window.setBounds(this.#visible ? this.#bounds : this.#parked);
    });
    window.webContents.on("did-finish-load", () => {
      // A page that joins a running renderer starts on white, whatever its window was made with.
      window.setBackgroundColor("#00000000");
      this.#send();
    });
    window.webContents.ipc.on("drawn", (_, serial: number, shape: Rectangle[]) => this.#onDrawn(serial, shape));
    window.webContents.ipc.on("decoded", (_, icons: Icon[]) => this.#onDecoded(icons));
    this.#windows.stage().then(({ translucent }) => {
      this.#opaque = !translucent;
    }, ignore);
    return window;
  }

  place(bounds: Rectangle): void {
    if (JSON.stringify(bounds) === JSON.stringify(this.#bounds)) return;
    this.#bounds = bounds;
    this.#window.setBounds(this.#visible ? bounds : this.#parked);
  }

  /** A frame that is not `visible` is drawn all the same, and so can be shown without delay. */
  draw(view: Views[Name], look: Look, visible: boolean): void {
    this.#wanted = visible;
    const content = JSON.stringify([view, look]);
    if (content !== this.#content) {
      this.#content = content;
      this.#frame = { serial: (this.#frame?.serial ?? 0) + 1, view, look };
      this.#send();
    }
    if (!visible || this.#drawn === this.#frame?.serial) this.#showOrHide();
  }

  async aside<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#aside++;
    this.#showOrHide();
    try {
      await this.#focus?.handedBack;
      return await work();
    } finally {
      this.#aside--;
      this.#showOrHide();
    }
  }

  destroy(): void {
    this.#window.destroy();
  }

  #reopen(): void {
    this.destroy();
    this.#opaque = false;
    this.#shape = NO_SHAPE;
    this.#drawn = 0;
    this.#visible = false;
    this.#window = this.#open();
  }

  #revive(): void {
    this.#callOffWatchdog = undefined;
    // On a machine that is merely slow, starting again for ever would never get anywhere.
    this.#patience *= 2;
    // Electron's own way asks the renderer to crash, which a frozen one never hears. Its pages then reload.
    const pid = this.#window.webContents.getOSProcessId();
    if (pid > 0) process.kill(pid, "SIGKILL");
  }

  #send(): void {
    if (this.#frame) this.#callOffWatchdog ??= losePatience(this.#patience, () => this.#revive());
    if (!this.#frame || this.#window.webContents.isCrashed()) return;
    const { look } = this.#frame;
    this.#window.webContents.send("frame", {
      ...this.#frame,
      look: { ...look, translucent: look.translucent && !this.#opaque },
    });
  }

  #onDrawn(serial: number, shape: Rectangle[]): void {
    this.#drawn = serial;
    this.#callOffWatchdog?.();
    this.#callOffWatchdog = undefined;
    this.#patience = HUNG_MS;
    if (this.#parks && !this.#window.isVisible()) {
      this.#window.setBounds(this.#parked);
      this.#window.showInactive();
    }
    // An empty shape would mean the whole rectangle.
    if (this.#windows.manner.shapes && shape.length > 0 && JSON.stringify(shape) !== this.#shape)
      this.#window.setShape(shape);
    this.#shape = JSON.stringify(shape);
    this.#showOrHide();
    this.#onReady();
  }

  #showOrHide(): void {
    const visible = this.#wanted && this.#aside === 0 && this.#shape !== NO_SHAPE;
    if (visible === this.#visible) return;
    this.#visible = visible;
    if (this.#focus) this.#focus[visible ? "show" : "hide"]();
    else if (!this.#parks) this.#window[visible ? "showInactive" : "hide"]();
    else if (visible) {
      this.#windows.raise(this.#window.getNativeWindowHandle()).catch(ignore);
      this.#window.setBounds(this.#bounds);
    } else if (this.#opaque && this.#frame?.look.translucent) this.#reopen();
    else this.#window.setBounds(this.#parked);
  }
}
