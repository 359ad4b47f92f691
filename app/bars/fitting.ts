// Puts pieces side by side in the room that there is.
import type { Piece, WordsPiece } from "./bar.ts";

/** A piece that has not been placed yet, as wide as it would like to be. */
export interface Entry {
  piece: Piece;
  /** The space before it, unless it is the first. */
  gap: number;
  /** How it gives way. With nothing, it is the last to. */
  cut?: WordsPiece["cut"];
}

export function widthOf(entries: Entry[]): number {
  return entries.reduce((sum, { piece, gap }, index) => sum + piece.width + (index > 0 ? gap : 0), 0);
}

export function cutTo(entry: Entry, most: number): Entry {
  const { piece, cut } = entry;
  const width = Math.max(0, Math.floor(most));
  return piece.width <= width || !cut || !("runs" in piece) ? entry : { ...entry, piece: { ...piece, width, cut } };
}

/** The longest are all cut to one width, so that short ones stay whole. What still does not fit is left out. */
export function fitted(entries: Entry[], left: number, room: number): Piece[] {
  const widths = entries.flatMap(({ piece, cut }) => (cut ? [piece.width] : [])).sort((one, other) => other - one);
  let shared = room - widthOf(entries);
  let most = Number.POSITIVE_INFINITY;
  for (const [index, width] of widths.entries()) {
    shared += width;
    most = shared / (index + 1);
    if (most >= (widths[index + 1] ?? 0)) break;
  }

  const pieces: Piece[] = [];
  let x = left;
  for (const entry of entries) {
    const { piece, gap } = cutTo(entry, most);
    if (pieces.length > 0) x += gap;
    if (x + piece.width > left + room) break;
    pieces.push({ ...piece, x });
    x += piece.width;
  }
  return pieces;
}
