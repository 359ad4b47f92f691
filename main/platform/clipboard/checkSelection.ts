// A copy is not yet a selection: with nothing selected, many editors copy the caret's line. This decides which it is,
// from the editor's own mark, from the highlight that it announced, or else by moving the selection's end and back.
import { type Chord, parseChord } from "../../../app/keyboard/chord.ts";
import type { Content } from "../../../app/platform/content.ts";
import type { CopyDetails } from "../../../app/platform/copyDetails.ts";
import type { SelectedContent } from "../../../app/platform/platform.ts";
import type { Marks } from "./marks.ts";

export interface Copied {
  content: Content;
  marks: Marks;
  details?: CopyDetails;
}

export interface Witnesses {
  /** Present if the application announced this very text as its highlight. A "stale" one may have gone since. */
  highlight?: "fresh" | "stale";
  /** Presses the key, and resolves to the text that the application then copies. */
  copyAfter(key: Chord): Promise<string | undefined>;
}

const [LEFT, RIGHT] = [parseChord("Shift+Left"), parseChord("Shift+Right")];
/** Longer than any character, even an emoji with its modifiers. */
const MAX_CHARACTER_LENGTH = 32;

function isOneCharacter(text: string): boolean {
  return text.length <= MAX_CHARACTER_LENGTH && [...new Intl.Segmenter().segment(text)].length === 1;
}

/** Whether one text is the other with one more character at its start or end. */
export function differsByOneCharacter(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  return (
    (long.startsWith(short) && isOneCharacter(long.slice(short.length))) ||
    (long.endsWith(short) && isOneCharacter(long.slice(0, long.length - short.length)))
  );
}

/** Desktop editors copy a bare line with its line break. In a page, a script can copy anything. */
function mayBeBareLine({ content: { text = "", html, files }, marks, details }: Copied): boolean {
  if (details?.cells) return false;
  if (marks.selections !== undefined) return marks.selections === 1 && marks.isFromPage && text.endsWith("\n");
  return html === undefined && !files && (marks.isFromPage || text.indexOf("\n") === text.length - 1);
}

/**
 * How many places were selected, given the copy after Shift and an arrow. That key changes a selection by a character,
 * and with no selection it selects one. Undefined if both fit, or neither.
 */
function selectionsGiven(text: string, moved: string): number | undefined {
  const [lines, movedLines] = [text.split("\n"), moved.split("\n")];
  const fitsSeveral =
    lines.length === movedLines.length && lines.every((line, at) => differsByOneCharacter(line, movedLines[at] ?? ""));
  const count = differsByOneCharacter(text, moved) ? 1 : fitsSeveral ? lines.length : 0;
  const fitsNone = isOneCharacter(moved) || movedLines.every((line) => line === "" || isOneCharacter(line));
  return fitsNone === (count === 0) ? count : undefined;
}

/** What a second press of the key shows. It empties a selection of two characters, and adds to one that the first press made. */
function selectionsAfterTwoSteps(text: string, moved: string, further: string | undefined): number | undefined {
  if (further === undefined) return 1;
  if (further === text) return undefined;
  if (further === moved) return 0;
  if (!differsByOneCharacter(further, moved)) return 1;
  // Text from outside the copy may be the line before it, or the rest of the line that the selection was in.
  return `\n${text}\n`.includes(further) ? 0 : undefined;
}

async function countSelections(text: string, { highlight, copyAfter }: Witnesses): Promise<number | undefined> {
  for (const [out, back] of [
    [LEFT, RIGHT],
    [RIGHT, LEFT],
  ] as const) {
    const moved = await copyAfter(out);
    // The selection's end is at the edge of the document.
    if (moved === text) continue;
    // The key has emptied a selection of one character, so the application copies nothing, or the whole line.
    const isEmptied = moved === undefined || (isOneCharacter(text) && !isOneCharacter(moved));
    let count = isEmptied ? 1 : selectionsGiven(text, moved);
    // One character is left of two, or has been selected in a line of two. A highlight of this text settles which.
    const isOneLeft = count === undefined && moved !== undefined && isOneCharacter(moved);
    if (isOneLeft && highlight) count = 1;
    else if (isOneLeft) {
      const further = await copyAfter(out);
      if (further !== moved) await copyAfter(back);
      count = selectionsAfterTwoSteps(text, moved, further);
    }
    return (await copyAfter(back)) === text ? count : undefined;
  }
  return undefined;
}

export async function checkSelection(copied: Copied | undefined, witnesses: Witnesses): Promise<SelectedContent> {
  if (!copied || copied.marks.selections === 0) return {};
  const { marks, details } = copied;
  const content = { ...copied.content, ...(details && { details }) };
  const needsCheck = content.text && mayBeBareLine(copied) && witnesses.highlight !== "fresh";
  if (needsCheck && /^\r?\n$/.test(content.text as string)) return {};
  const places = needsCheck ? await countSelections(content.text as string, witnesses) : (marks.selections ?? 1);
  if (places === undefined) return { ...content, isDoubtful: true };
  return places === 0 ? {} : { ...content, ...(places > 1 && { places }) };
}
