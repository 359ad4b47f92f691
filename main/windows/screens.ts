// The three surfaces, each in its place on the monitor that the user is working on.

import { screen } from "electron";
import type { Foreseen, PageInput, Stage, Windows } from "../../app/platform.ts";
import { overlap } from "../../app/rectangles.ts";
import { type Theme, themes } from "../../app/themes.ts";
import { turns } from "../../app/turns.ts";
import type { Look, Message, OverlayView, Rectangle, Tile } from "../../app/view.ts";
import { OverlayWindows } from "./overlayWindows.ts";
import { Surface } from "./surface.ts";

function sized(area: Rectangle, width: number, height: number, across: number, down: number): Rectangle {
  const size = { width: Math.min(width, area.width), height: Math.min(height, area.height) };
  return {
    x: Math.round(area.x + (area.width - size.width) * across),
    y: Math.round(area.y + (area.height - size.height) * down),
    ...size,
  };
}

const places = {
  overlay: (area: Rectangle) => sized(area, 1100, 640, 0, 0),
  messages: (area: Rectangle) => sized(area, 1000, 680, 0.5, 0.5),
  tiles: (area: Rectangle) => sized(area, 360, 480, 1, 1),
};

function workAreaOf({ monitor }: Stage): Rectangle {
  const { scaleFactor } = screen.getPrimaryDisplay();
  if (!monitor) return screen.getDisplayNearestPoint(screen.getCursorScreenPoint()).workArea;
  // Where each monitor may have a scale of its own, Electron can convert.
  if (screen.screenToDipRect !== undefined)
    return screen.getDisplayMatching(screen.screenToDipRect(null, monitor)).workArea;
  const scaled = (pixels: number): number => Math.round(pixels / scaleFactor);
  const bounds = {
    x: scaled(monitor.x),
    y: scaled(monitor.y),
    width: scaled(monitor.width),
    height: scaled(monitor.height),
  };
  const clearOfPanels = overlap(bounds, screen.getDisplayMatching(bounds).workArea);
  return clearOfPanels.width > 0 && clearOfPanels.height > 0 ? clearOfPanels : bounds;
}

export class Screens {
  theme: Theme = themes.green;
  readonly #windows: Windows;
  readonly #overlay: OverlayWindows;
  /** These two are made when first needed, since an idle Enso shows neither. */
  #messages: Surface<"messages"> | undefined;
  #tiles: Surface<"tiles"> | undefined;
  #stage: Stage = { translucent: false };
  readonly #inTurn = turns();

  private constructor(windows: Windows, onInput: (input: PageInput) => void) {
    this.#windows = windows;
    this.#overlay = new OverlayWindows(places.overlay(screen.getPrimaryDisplay().workArea), windows, onInput);
    this.#onStage(() => this.setStage(this.#stage));
  }

  /** Makes the overlay while the backend is still starting, and anew if its manner is not the one `foreseen`. */
  static async open(
    coming: Promise<Windows>,
    foreseen: Foreseen | undefined,
    onInput: (input: PageInput) => void,
  ): Promise<Screens> {
    const stage = async (): Promise<Stage> => (await coming).stage();
    const raise = async (handle: Uint8Array): Promise<void> => (await coming).raise(handle);
    const early = foreseen && new Screens({ ...foreseen, stage, raise }, onInput);
    const windows = await coming;
    if (!early) return new Screens(windows, onInput);
    if (windows.manner === foreseen.manner) return early;
    void early.#inTurn(async () => early.#overlay.page.destroy());
    return new Screens(windows, onInput);
  }

  get look(): Look {
    return { theme: this.theme, translucent: this.#stage.translucent };
  }

  /** Resolves when all that has been asked for is on the screen. */
  async ready(): Promise<void> {
    await this.#inTurn(async () => {});
    await Promise.all([this.#overlay.ready, this.#messages?.ready]);
  }

  setStage(stage: Stage): void {
    this.#stage = stage;
    this.#overlay.place(places.overlay(workAreaOf(stage)), screen.getPrimaryDisplay().scaleFactor);
  }

  drawOverlay(view: OverlayView, visible: boolean): void {
    this.#overlay.draw(view, this.look, visible);
  }

  withoutOverlay<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#overlay.page.aside(work);
  }

  drawMessages(messages: Message[]): void {
    this.#onStage((area) => {
      this.#messages ??= new Surface("messages", places.messages(area), this.#windows);
      if (messages.length > 0) this.#messages.place(places.messages(area));
      this.#messages.draw(messages, this.look, true);
    });
  }

  drawTiles(tiles: Tile[]): void {
    this.#onStage((area) => {
      this.#tiles ??= new Surface("tiles", places.tiles(area), this.#windows);
      this.#tiles.place(places.tiles(area));
      this.#tiles.draw(tiles, this.look, true);
    });
  }

  #onStage(draw: (area: Rectangle) => void): void {
    void this.#inTurn(async () => {
      this.#stage = await this.#windows.stage().catch(() => this.#stage);
      draw(workAreaOf(this.#stage));
    });
  }
}
