// Decoded icons, kept in the X server.
import type { Icon } from "../../../../app/view.ts";
import type { Handle } from "../handle.ts";
import * as cairo from "./cairo.ts";
import { Recent } from "./recent.ts";

const MOST_KEPT = 100;

/** A pixel as cairo wants it: one number, with the colours multiplied by alpha. */
function premultiplied({ pixels }: Icon, index: number): number {
  const alpha = pixels[index * 4 + 3] ?? 0;
  const share = (channel: number): number => Math.round(((pixels[index * 4 + channel] ?? 0) * alpha) / 255);
  return (alpha << 24) | (share(0) << 16) | (share(1) << 8) | share(2);
}

export class Icons {
  readonly #kept = new Recent<{ surface: Handle; side: number }>(MOST_KEPT, ({ surface }) =>
    cairo.releaseSurface(surface),
  );

  has(source: string): boolean {
    return this.#kept.get(source) !== undefined;
  }

  /** `like` is the surface that it will be drawn on. */
  keep(icon: Icon, like: Handle): void {
    const { source, side } = icon;
    const surface = cairo.surfaceLike(like, cairo.COLOUR_AND_ALPHA, side, side);
    const pixelAt = (index: number): number => premultiplied(icon, index);
    cairo.withImage(side, pixelAt, (image) =>
      cairo.drawOn(surface, (pen) => {
        cairo.setImage(pen, image, 0, 0);
        cairo.paint(pen, 1);
      }),
    );
    this.#kept.set(source, { surface, side });
  }

  /** One that it lacks leaves a gap. */
  draw(pen: Handle, source: string, x: number, y: number, size: number): void {
    const icon = this.#kept.get(source);
    if (!icon) return;
    cairo.save(pen);
    cairo.translate(pen, x, y);
    cairo.scale(pen, size / icon.side, size / icon.side);
    cairo.setImage(pen, icon.surface, 0, 0);
    // For any finer filter cairo would fetch the pixels back from the server.
    cairo.setFilter(cairo.sourceOf(pen), cairo.BILINEAR);
    cairo.paint(pen, 1);
    cairo.restore(pen);
  }
}
