// Paints the overlay's bars from main, with the libraries that GTK has brought along. A keystroke then
// costs one batch of requests to the X server, where a page takes two more processes and a compositor.
// Only text and decoded pixels come here: markup and image files stay in the sandboxed page.
import type { Easel } from "../../../../app/platform.ts";
import { shipped } from "../../../paths.ts";
import { Icons } from "./icons.ts";
import { Lettering } from "./lettering.ts";
import { paintBars } from "./painting.ts";
import { EaselWindow } from "./window.ts";

export function setUpEasel(): Easel {
  const lettering = new Lettering(shipped("fonts"));
  const window = new EaselWindow();
  const icons = new Icons();
  let place = { bounds: { x: 0, y: 0, width: 1, height: 1 }, scale: 1 };
  let painted = "";

  return {
    measure: (words) => lettering.widthOf(words, place.scale) / place.scale,
    place(bounds, scale) {
      place = { bounds, scale };
    },
    show(bars, visible) {
      const { bounds, scale } = place;
      const real = (length: number): number => Math.round(length * scale);
      if (!visible) {
        window.park();
        window.send();
      }
      const wanted = JSON.stringify([bars, bounds.width, bounds.height, scale]);
      if (wanted !== painted) {
        painted = wanted;
        window.resize(real(bounds.width), real(bounds.height));
        window.paint((pen) => paintBars({ pen, scale, lettering, icons }, bars));
      }
      if (visible) window.moveTo(real(bounds.x), real(bounds.y));
      window.send();
      const images = bars.flatMap(({ pieces }) => pieces.flatMap((piece) => ("image" in piece ? [piece.image] : [])));
      return [...new Set(images)].filter((image) => !icons.has(image));
    },
    keep(icon) {
      icons.keep(icon, window.surface);
      painted = "";
    },
  };
}
