// The overlay's bars, laid out and ready for either the page or an easel to draw. Lengths are in CSS pixels.

export interface Font {
  size: number;
  weight: number;
  /** Added after each letter. */
  spacing: number;
  italic: boolean;
}

/** One line of text, shaped as a whole. A `role`, here and below, says what a thing is and has no effect on its look. */
export interface Words {
  font: Font;
  runs: { role: string; text: string; colour: string }[];
}

/** The width of the words in the type of whoever will draw them. */
export type Measure = (words: Words) => number;

export interface WordsPiece extends Words {
  role: string;
  x: number;
  width: number;
  /** Words too long for the width lose their end to an ellipsis, or scroll so that their start fades out. */
  cut?: "end" | "start";
}

/** It is square. */
export interface ImagePiece {
  role: string;
  x: number;
  width: number;
  /** A data: URL. */
  image: string;
}

/** Every piece is centred between the top and the bottom of its bar. */
export type Piece = WordsPiece | ImagePiece | { role: "caret"; x: number; width: number; height: number; fill: string };

/** Bars start at the left, each below the one before. */
export interface Bar {
  role: string;
  width: number;
  height: number;
  fill: string;
  fillOpacity: number;
  /** The colour of a hairline down its right side. */
  edge?: string;
  /** Nothing is below it, so the hairline goes round a corner and along the bottom. */
  last: boolean;
  pieces: Piece[];
  piecesOpacity: number;
}

/** The radius of the last bar's corner. */
export const CORNER = 6;
/** The width over which a scrolled line fades in. */
export const FADE = 80;
/** The size of the main line, and so of the largest icon. */
export const LARGEST = 48;

export function heightOf(bars: Bar[]): number {
  return bars.reduce((sum, { height }) => sum + height, 0);
}
