// Decides what to paste when a plain string replaces text that was copied as HTML. Within a paragraph the formatting is
// carried over to the new text. Where something would or might be lost, the user is asked first.
import { formatOf, type Markup, parseMarkup, type TextRun } from "./markup.ts";
import { continuesFirstLook, render } from "./render.ts";
import { FORMATTING_IS_LOST, MAX_MARKUP_LENGTH, type Replacement } from "./replacement.ts";
import { rewriteRuns } from "./rewrite.ts";

const FORMULAS_ARE_LOST = "Replace these cells, and any formulas in them, with text?";
const LAYOUT_MAY_CHANGE =
  "Formatting and links will stay, but paragraphs and pictures may shift. Replace the selection?";
const LOOK_MAY_SPREAD = "The first word’s colour, size or style may spread to the rest. Replace the selection?";

/** ProseMirror adds this to the first block of every copy. */
const COPY_MARKER = / data-pm-slice="[^"]*"/;

/** Whether a plain paste, which takes the format of the place where it lands, would look the same. */
function isPlain(markup: Markup, visible: TextRun[], ignored: RegExp | "" = ""): boolean {
  const looks = new Set(visible.map((run) => (run.block?.tag.replace(ignored, "") ?? "<div>") + formatOf(run)));
  const isMarked = visible.some(({ inline }) => inline.some(({ name }) => name !== "span" && name !== "font"));
  const items = new Set(visible.map(({ block }) => block).filter((block) => /^(li|td|th)$/.test(block?.name ?? "")));
  return markup.isCode || !(markup.hasObjects || isMarked || looks.size > 1 || items.size > 1);
}

/**
 * Browsers copy a blank line between two paragraphs, which a command takes for a line of the text. If every blank line
 * of the selection is of that kind, this returns the new text with one paragraph for each line that is not blank.
 */
function asParagraphs(selected: { text: string; html: string }, visible: TextRun[], text: string): string | undefined {
  const body = selected.text.replace(/\n\n?$/, "");
  const count = new Set(visible.map(({ block }) => block)).size;
  const lines = body.split("\n");
  const isSpaced = lines.length === 2 * count - 1 && lines.every((line, index) => (line === "") === (index % 2 === 1));
  if (count < 2 || !isSpaced || /<br(?! class="Apple-interchange-newline")/.test(selected.html)) return undefined;
  // Chromium's own editing, whose copies spell out every style, makes an empty paragraph of a pasted blank line.
  const separator = selected.html.includes("-webkit-text-stroke-width") ? "\n" : "\n\n";
  return text.split("\n").filter(Boolean).join(separator) + (body === selected.text ? "" : separator);
}

export function keepFormatting(selected: { text: string; html: string }, text: string): Replacement {
  const plain = { content: { text } };
  if (selected.html.length > MAX_MARKUP_LENGTH) return { ...plain, question: FORMATTING_IS_LOST };
  const markup = parseMarkup(selected.html);
  const visible = markup.runs.filter((run) => run.text.trim() !== "");
  const paragraphs = markup.isCode ? undefined : asParagraphs(selected, visible, text);
  if (paragraphs && isPlain(markup, visible, COPY_MARKER)) return { content: { text: paragraphs } };
  if (isPlain(markup, visible)) return plain;
  const texts = rewriteRuns(markup, selected.text, text);
  if (!texts) return { ...plain, question: FORMATTING_IS_LOST };

  const isOneBlock = new Set(visible.map(({ block }) => block)).size === 1;
  const isWithinParagraph = isOneBlock && !selected.text.endsWith("\n");
  const content = { text, html: render(selected.html, markup, texts, isWithinParagraph) };
  // Chromium copies a triple-clicked paragraph like this, and pastes it back exactly.
  const isWholeParagraph = isOneBlock && /<\/(p|div)><br class="Apple-interchange-newline">/.test(selected.html);
  if ((isWithinParagraph || isWholeParagraph) && !markup.hasObjects)
    return continuesFirstLook(selected.html, visible) ? { content, question: LOOK_MAY_SPREAD } : { content };
  return {
    content,
    question: visible.every(({ block }) => /^t[dh]$/.test(block?.name ?? "")) ? FORMULAS_ARE_LOST : LAYOUT_MAY_CHANGE,
  };
}
