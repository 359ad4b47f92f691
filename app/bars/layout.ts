// The look of the overlay above its preview: which bars a view has, and what is in each.
import type { Palette } from "../themes.ts";
import { BLENDED, type OverlayView, type Span } from "../view.ts";
import { type Bar, type Font, LARGEST, type Measure, type Words } from "./bar.ts";
import { cutTo, type Entry, fitted, widthOf } from "./fitting.ts";

export interface Setting {
  palette: Palette;
  translucent: boolean;
  /** The window's. */
  width: number;
  measure: Measure;
}

type Inks = Record<Span["style"], string>;
type Row = Pick<OverlayView["suggestions"][number], "spans" | "icon" | "detail">;

const MARGIN = 20;
/** The main line's large type needs more air at its end. */
const LINE_END = 24;
const SMALLEST_LINE = 24;
const WIDEST_DETAIL = 520;
/** More characters than this do not fit any window, and would only be slow to measure. */
const LONGEST = 600;

function font(size: number, weight = 400, spacing = 0): Font {
  return { size, weight, spacing: spacing * size, italic: false };
}

/** The runs up to the longest that could be seen, each on one line. */
function inSight(runs: Words["runs"], cut: Entry["cut"]): Words["runs"] {
  let left = LONGEST;
  const fromEnd = cut === "start";
  const kept = (fromEnd ? [...runs].reverse() : runs).map((run) => {
    const text = fromEnd ? run.text.slice(Math.max(0, run.text.length - left)) : run.text.slice(0, left);
    left -= text.length;
    return { ...run, text: text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ") };
  });
  return (fromEnd ? kept.reverse() : kept).filter(({ text }) => text !== "");
}

function entryOf({ measure }: Setting, role: string, given: Words, gap: number, cut?: Entry["cut"]): Entry {
  const words = { font: given.font, runs: inSight(given.runs, cut) };
  return { piece: { ...words, role, x: 0, width: Math.ceil(measure(words)) }, gap, cut };
}

function plain(text: string, type: Font, colour: string): Words {
  return { font: type, runs: [{ role: "", text, colour }] };
}

function iconOf(setting: Setting, icon: string, size: number, colour: string): Entry {
  if (icon.startsWith("data:image/")) return { piece: { role: "icon", x: 0, width: size, image: icon }, gap: 0 };
  const { piece } = entryOf(setting, "icon", plain(icon, font(size), colour), 0);
  // An emoji is wider than its size, and spills into the gap so that all rows' text starts at one place.
  return { piece: { ...piece, width: size }, gap: 0 };
}

/** The detail gives way to the text, down to a quarter of the room. */
function rowOf(setting: Setting, row: Row, type: Font, inks: Inks, room: number, cut: Entry["cut"]): Entry[] {
  const runs = row.spans.map(({ text, style }) => ({ role: style, text, colour: inks[style] }));
  const entries = [
    ...(row.icon ? [iconOf(setting, row.icon, type.size, inks.typed)] : []),
    entryOf(setting, "text", { font: type, runs }, Math.round(type.size * 0.45), cut),
  ];
  if (!row.detail) return entries;
  const detail = entryOf(setting, "detail", plain(row.detail, font(15), inks.hint), 16, "end");
  const most = Math.min(WIDEST_DETAIL, Math.max(room - widthOf(entries) - detail.gap, room / 4));
  return [...entries, cutTo(detail, most)];
}

function roomIn({ width }: Setting, end = MARGIN): number {
  return width - MARGIN - end;
}

function barOf(setting: Setting, role: string, height: number, entries: Entry[], end = MARGIN): Bar {
  const { palette, translucent } = setting;
  const pieces = fitted(entries, MARGIN, roomIn(setting, end));
  const last = pieces.at(-1);
  return {
    role,
    width: Math.min(setting.width, (last ? last.x + last.width : MARGIN) + end),
    height,
    fill: palette.ground,
    fillOpacity: translucent ? BLENDED : 1,
    edge: palette.edge,
    last: false,
    pieces,
    piecesOpacity: 1,
  };
}

function inksOf({ typed, completed, dim }: Palette): Inks {
  return { typed, completed, hint: dim };
}

function descriptionBar(setting: Setting, { description, sticky }: OverlayView): Bar {
  const { accent, onAccent, softOnAccent } = setting.palette;
  const entries = [entryOf(setting, "text", plain(description, font(17, 500), onAccent), 0, "end")];
  if (sticky) entries.push(entryOf(setting, "keys", plain("Enter · Esc", font(13, 500), softOnAccent), 24));
  return { ...barOf(setting, "description", 34, entries), fill: accent, fillOpacity: 1, edge: undefined };
}

/** A long line shrinks, then scrolls. */
function lineBar(setting: Setting, { line, icon, detail, suggestions }: OverlayView): Bar {
  const { palette } = setting;
  const room = roomIn(setting, LINE_END);
  const at = (size: number): Entry[] =>
    rowOf(setting, { spans: line, icon, detail }, font(size, 450, -0.02), inksOf(palette), room, "start");
  let size = LARGEST;
  let entries = at(size);
  while (widthOf(entries) > room && size > SMALLEST_LINE) {
    // Only even sizes, since each is a font to load.
    size = Math.max(SMALLEST_LINE, 2 * Math.floor((size * room) / widthOf(entries) / 2));
    entries = at(size);
  }
  const caret: Entry = { piece: { role: "caret", x: 0, width: 3, height: 44, fill: palette.completed }, gap: 0 };
  const bar =
    line.length > 0
      ? barOf(setting, "line", 74, entries, LINE_END)
      : barOf(setting, "line", 74, [caret, ...entries], 2 * LINE_END);
  return { ...bar, piecesOpacity: suggestions.some(({ highlighted }) => highlighted) ? 0.45 : 1 };
}

function readingBars(setting: Setting, { parts, problem }: OverlayView): Bar[] {
  const { typed, completed, soft, dim, warning } = setting.palette;
  const entries = parts.flatMap(({ label, text, origin }) => [
    entryOf(setting, "label", plain(label, font(13), completed), 22),
    entryOf(setting, "value", plain(text, font(16), origin === "default" ? soft : typed), 7, "end"),
    ...(origin === "typed" ? [] : [entryOf(setting, "origin", plain(origin, { ...font(13), italic: true }, dim), 7)]),
  ]);
  const objection = problem && entryOf(setting, "text", plain(problem, font(16), warning), 0, "end");
  return [
    ...(entries.length > 0 ? [barOf(setting, "parts", 36, entries)] : []),
    ...(objection ? [barOf(setting, "objection", 36, [objection])] : []),
  ];
}

function suggestionBar(setting: Setting, row: OverlayView["suggestions"][number]): Bar {
  const { accent, onAccent, dimOnAccent } = setting.palette;
  const inks = row.highlighted ? { typed: onAccent, completed: onAccent, hint: dimOnAccent } : inksOf(setting.palette);
  const bar = barOf(setting, "suggestion", 40, rowOf(setting, row, font(24, 400, -0.01), inks, roomIn(setting), "end"));
  return row.highlighted ? { ...bar, role: "suggestion highlighted", fill: accent, fillOpacity: 1 } : bar;
}

/** Their height is always a multiple of four, so that the preview joins them on a whole pixel at 125% too. */
export function barsOf(view: OverlayView, setting: Setting): Bar[] {
  const bars = [
    descriptionBar(setting, view),
    lineBar(setting, view),
    ...readingBars(setting, view),
    ...view.suggestions.map((row) => suggestionBar(setting, row)),
  ];
  return bars.map((bar, index) => (index === bars.length - 1 && !view.preview ? { ...bar, last: true } : bar));
}
