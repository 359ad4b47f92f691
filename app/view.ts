// What main sends to be drawn. Every string is shown as text, but for `html`, which the page sanitises.

import type { Preview, Shown, Understanding } from "./insight.ts";
import type { PageInput } from "./platform.ts";
import type { Theme } from "./themes.ts";

export interface Span {
  text: string;
  style: "typed" | "completed" | "hint";
}

export interface OverlayView {
  description: string;
  line: Span[];
  /** Of the command or the item on the main line. */
  icon?: string;
  detail?: string;
  /** How the line was understood. */
  parts: Understanding["parts"];
  problem?: string;
  suggestions: { spans: Span[]; detail?: string; icon?: string; highlighted: boolean }[];
  preview?: Omit<Preview, "items">;
  sticky: boolean;
}

export interface Message extends Shown {
  caption?: string;
  problem?: boolean;
}

export interface Tile {
  id: number;
  title: string;
  text?: string;
  fraction?: number;
  /** `text` is a question that waits for the trigger. */
  asks?: boolean;
}

/** An image's pixels, in a square: red, green, blue and alpha. */
export interface Icon {
  source: string;
  side: number;
  pixels: Uint8ClampedArray;
}

/** Each surface draws one of these. */
export interface Views {
  overlay: OverlayView & {
    /** Main has painted the bars on an easel, and wants these icons for them. The page shows only the preview. */
    painted?: { lacking: string[]; side: number };
  };
  messages: Message[];
  tiles: Tile[];
}

export interface Look {
  theme: Theme;
  /** Whether the desktop can blend windows. Where it cannot, bars are solid. */
  translucent: boolean;
}

/** The opacity of a translucent bar. */
export const BLENDED = 0.92;

/** Other processes hear of an opening or a line this much later, so that they take no core from its drawing. */
export const DRAWING_MS = 12;

export interface Frame<Name extends keyof Views> {
  serial: number;
  view: Views[Name];
  look: Look;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** All that a surface can do outside itself. */
export interface Bridge {
  onFrame<Name extends keyof Views>(draw: (frame: Frame<Name>) => void): void;
  /** Tells which parts of the window the frame covers. */
  drawn(serial: number, shape: Rectangle[]): void;
  decoded(icons: Icon[]): void;
  /** Heard only from an overlay that takes the focus. */
  input(input: PageInput): void;
}
