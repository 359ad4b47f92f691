// Draws each frame of a surface, and tells main which parts of the window it covers.
import { stripsOf } from "../app/rectangles.ts";
import { paletteOf } from "../app/themes.ts";
import { BLENDED, type Frame, type Look, type Rectangle, type Views } from "../app/view.ts";
import { applyVariables, bridge } from "./page.ts";

function shapeOf(box: Element, translucent: boolean): Rectangle[] {
  const { left, top, right, bottom } = box.getBoundingClientRect();
  const [x, y] = [Math.round(left), Math.round(top)];
  const bounds = { x, y, width: Math.round(right) - x, height: Math.round(bottom) - y };
  if (bounds.width <= 0 || bounds.height <= 0) return [];
  if (translucent) return [bounds];
  const style = getComputedStyle(box);
  return stripsOf(bounds, {
    topLeft: Number.parseFloat(style.borderTopLeftRadius),
    topRight: Number.parseFloat(style.borderTopRightRadius),
    bottomLeft: Number.parseFloat(style.borderBottomLeftRadius),
    bottomRight: Number.parseFloat(style.borderBottomRightRadius),
  });
}

/** `draw` fills the body; the window is then cut to the elements of class "bar" that are seen. */
export function runSurface<Name extends keyof Views>(
  draw: (view: Views[Name], look: Look) => Promise<void> | void,
): void {
  let latest: Frame<Name> | undefined;

  async function render(): Promise<void> {
    const frame = latest;
    if (!frame) return;
    const { theme, translucent } = frame.look;
    applyVariables({ ...paletteOf(theme), blended: String(BLENDED) });
    document.documentElement.classList.toggle("translucent", translucent);
    await draw(frame.view, frame.look);
    if (frame !== latest) return;
    const bars = [...document.querySelectorAll(".bar:not(.unseen *)")];
    bridge.drawn(
      frame.serial,
      bars.flatMap((bar) => shapeOf(bar, translucent)),
    );
  }

  bridge.onFrame<Name>((frame) => {
    latest = frame;
    void render();
  });
  addEventListener("resize", render);
  // A script's font is fetched when its first letter is drawn, and changes the bars' widths.
  document.fonts.addEventListener("loadingdone", render);
}

/** Text that does not fit fades out, so that it does not pass for all there is. */
export function markIfCut(box: Element | null): void {
  box?.classList.toggle("cut", box.scrollHeight > box.clientHeight + 2);
}
