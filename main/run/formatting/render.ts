// Writes the selection's HTML with its new text, in a form that the application pastes back unchanged.
import type { Markup, Span, TextRun } from "./markup.ts";

type Part = Span & { html: string };

/** Writer continues the formatting that comes before the selection, unless the pasted text turns it off. */
const resets = { b: "font-weight:normal", i: "font-style:normal", u: "text-decoration:none" };

/** Blanks at an end, or after another blank, are written as references, which Writer does not merge. */
function escaped(text: string): string {
  return text.replace(/[&<>]|^ | $|(?<= ) /g, (character) => `&#${character.charCodeAt(0)};`);
}

function isInside(run: TextRun, element: string): boolean {
  return run.inline.some(({ name }) => name === element);
}

function isFromWriter(html: string): boolean {
  return /<meta name="generator" content="(Libre|Open)Office/.test(html);
}

/** The kinds of a run's formats for which Writer takes no reset. It has none for an automatic colour, for example. */
function lastingFormats({ inline }: TextRun): string[] {
  return inline.flatMap(({ name, tag }) => {
    if (name === "font" || name === "span") return tag.match(/\b(color|size|face|background)(?=[=:])/g) ?? [];
    return name in resets || name === "a" ? [] : [name];
  });
}

/** Whether a format of the first run would spread to the others, if the selection begins inside that format. */
export function continuesFirstLook(html: string, [first, ...others]: TextRun[]): boolean {
  const lasting = first && isFromWriter(html) ? [...new Set(lastingFormats(first))] : [];
  return lasting.some((format) => others.some((run) => !lastingFormats(run).includes(format)));
}

function partsForWriter(texts: Map<TextRun, string>): Part[] {
  let first: TextRun | undefined;
  let previous = " ";
  return [...texts].map(([run, text]) => {
    if (text === "") return { ...run, html: "" };
    first ??= run;
    // Writer drops one blank at the start of a paste, and after another blank.
    const html = escaped(text.startsWith(" ") && previous.endsWith(" ") ? ` ${text}` : text);
    previous = text;
    const off = Object.entries(resets).filter(([name]) => first && isInside(first, name) && !isInside(run, name));
    return {
      ...run,
      html: off.length > 0 ? `<span style="${off.map(([, css]) => css).join(";")}">${html}</span>` : html,
    };
  });
}

/** CherryTree pastes the blanks of a document's head as text. A head with no styles adds nothing to the body. */
function withoutEmptyHead(html: string): string {
  const [start, end] = [html.indexOf("<body>"), html.lastIndexOf("</body>")];
  return start < 0 || end < start || html.slice(0, start).includes("<style")
    ? html
    : html.slice(start + "<body>".length, end).trim();
}

export function render(
  html: string,
  { blockTags }: Markup,
  texts: Map<TextRun, string>,
  isWithinParagraph: boolean,
): string {
  const parts = isFromWriter(html)
    ? partsForWriter(texts)
    : [...texts].map(([run, text]) => ({ ...run, html: escaped(text) }));
  // Pasted with its paragraph's tags, a part of a paragraph would split the one that it lands in.
  const removed = isWithinParagraph ? blockTags.map((tag) => ({ ...tag, html: "" })) : [];
  let [result, at] = ["", 0];
  for (const part of [...parts, ...removed].sort((one, other) => one.start - other.start)) {
    result += html.slice(at, part.start) + part.html;
    at = part.end;
  }
  result += html.slice(at);
  return isFromWriter(html) ? result : withoutEmptyHead(result);
}
