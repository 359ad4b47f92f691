// The overlay is one page or, where the desktop has an easel, painted bars with a page below for the preview.
import { heightOf, LARGEST } from "../../app/bars/bar.ts";
import { barsOf } from "../../app/bars/layout.ts";
import type { Easel, PageInput, Windows } from "../../app/platform.ts";
import { paletteOf } from "../../app/themes.ts";
import { DRAWING_MS, type Icon, type Look, type OverlayView, type Rectangle } from "../../app/view.ts";
import { causeOf } from "../../app/wording.ts";
import { Surface } from "./surface.ts";

export class OverlayWindows {
  /** Resolves when a frame can be shown at once. */
  readonly ready: Promise<void>;
  readonly page: Surface<"overlay">;
  #easel: Easel | undefined;
  #bounds: Rectangle;
  #scale = 1;
  /** How far the page's window is below the bounds. */
  #drop = 0;
  #last: { view: OverlayView; look: Look; visible: boolean } | undefined;
  #lacking: string[] = [];
  #pageTimer: NodeJS.Timeout | undefined;

  constructor(bounds: Rectangle, windows: Windows, onInput: (input: PageInput) => void) {
    this.#bounds = bounds;
    this.page = new Surface("overlay", bounds, windows, {
      input: windows.manner.focused ? onInput : undefined,
      decoded: (icons) => this.#keep(icons),
    });
    this.ready = this.#setUpEasel(windows).then(() => this.page.ready);
  }

  async #setUpEasel(windows: Windows): Promise<void> {
    try {
      this.#easel = await windows.easel?.();
    } catch (error) {
      console.error(`Chromium draws the overlay, which is slower. ${causeOf(error)}`);
    }
    this.#drawAgain();
  }

  get #iconSide(): number {
    return Math.round(LARGEST * this.#scale);
  }

  place(bounds: Rectangle, scale: number): void {
    [this.#bounds, this.#scale] = [bounds, scale];
    this.#placePage();
  }

  #placePage(): void {
    this.page.place({ ...this.#bounds, y: this.#bounds.y + this.#drop });
  }

  draw(view: OverlayView, look: Look, visible: boolean): void {
    const hadPreview = this.#last?.view.preview !== undefined;
    this.#last = { view, look, visible };
    if (!this.#easel) {
      this.page.draw(view, look, visible);
      return;
    }

    const { measure } = this.#easel;
    this.#easel.place(this.#bounds, this.#scale);
    const palette = paletteOf(look.theme);
    const bars = barsOf(view, { palette, translucent: look.translucent, width: this.#bounds.width, measure });
    this.#lacking = this.#easel.show(bars, visible);
    if (view.preview) {
      this.#drop = heightOf(bars);
      this.#placePage();
    }
    if (view.preview || hadPreview || this.#lacking.length > 0) this.#drawPage();
    else this.#pageTimer ??= setTimeout(() => this.#drawPage(), DRAWING_MS);
  }

  #drawPage(): void {
    clearTimeout(this.#pageTimer);
    this.#pageTimer = undefined;
    if (!this.#last) return;
    const { view, look, visible } = this.#last;
    const painted = { lacking: this.#lacking, side: this.#iconSide };
    this.page.draw({ ...view, painted }, look, visible && view.preview !== undefined);
  }

  #drawAgain(): void {
    if (this.#last) this.draw(this.#last.view, this.#last.look, this.#last.visible);
  }

  /** They come from the sandbox, which is not trusted with their sizes. */
  #keep(icons: Icon[]): void {
    const wanted = icons.filter(
      ({ source, side, pixels }) =>
        this.#lacking.includes(source) && side === this.#iconSide && pixels.length === side * side * 4,
    );
    for (const icon of wanted) this.#easel?.keep(icon);
    if (wanted.length > 0) this.#drawAgain();
  }
}
