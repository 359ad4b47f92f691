import type { Rectangle } from "./view.ts";

/** Left of any monitor, and within X11's 16-bit coordinates at any scale factor. */
export const PARKED_AT = -8000;

/** What two rectangles share; of no width or no height when that is nothing. */
export function overlap(one: Rectangle, other: Rectangle): Rectangle {
  const x = Math.max(one.x, other.x);
  const y = Math.max(one.y, other.y);
  return {
    x,
    y,
    width: Math.max(0, Math.min(one.x + one.width, other.x + other.width) - x),
    height: Math.max(0, Math.min(one.y + one.height, other.y + other.height) - y),
  };
}

export type Corners = Partial<Record<"topLeft" | "topRight" | "bottomLeft" | "bottomRight", number>>;

/** A box as strips that follow its rounded corners, so that no black shows where nothing blends. */
export function stripsOf({ x, y, width, height }: Rectangle, radii: Corners): Rectangle[] {
  const inset = (radius: number | undefined, fromEdge: number): number =>
    !radius || fromEdge >= radius ? 0 : Math.round(radius - Math.sqrt(radius ** 2 - (radius - fromEdge - 0.5) ** 2));
  const strips: Rectangle[] = [];
  for (let row = 0; row < height; row++) {
    const before = Math.max(inset(radii.topLeft, row), inset(radii.bottomLeft, height - 1 - row));
    const after = Math.max(inset(radii.topRight, row), inset(radii.bottomRight, height - 1 - row));
    const last = strips.at(-1);
    if (last?.x === x + before && last.width === width - before - after) last.height++;
    else strips.push({ x: x + before, y: y + row, width: width - before - after, height: 1 });
  }
  return strips;
}
