import { basename, dirname } from "node:path";
import { type Content, command, type Enso, html, noun, nouns } from "enso";
import { sizeInWords } from "./fileDescriptions.ts";
import { icons } from "./icons.ts";
import { unaccented } from "./textChanges.ts";

type Entry = Awaited<ReturnType<Enso["clipboard"]["entries"]>>[number];

const NOTHING_FITS = "Nothing that you have copied fits.";

function folded(text: string): string {
  return unaccented(text).toUpperCase().normalize();
}

function sizeOf(text: string): string | undefined {
  const lines = text.trim().split("\n").length;
  if (lines > 1) return `${lines} lines`;
  return text.length > 60 ? `${text.length} characters` : undefined;
}

function describe({ text = "", files, image }: Entry): { title: string; detail?: string; icon?: string } {
  if (image)
    return {
      title: `Picture ${image.width} × ${image.height}`,
      detail: sizeInWords(image.size),
      icon: image.thumbnail ?? icons.picture,
    };
  if (files)
    return { title: files.map((path) => basename(path)).join(", "), detail: dirname(files[0] ?? ""), icon: icons.file };
  return { title: text.trim(), detail: sizeOf(text) };
}

async function entriesWith(enso: Enso, words = ""): Promise<Entry[]> {
  const wanted = folded(words).split(/\s+/).filter(Boolean);
  const all = await enso.clipboard.entries();
  const holdsAll = (text: string): boolean => wanted.every((word) => text.includes(word));
  const textOf = (entry: Entry): string =>
    entry.image ? `image ${describe(entry).title}` : (entry.files?.join("\n") ?? entry.text ?? "");
  return wanted.length === 0 ? all : all.filter((entry) => holdsAll(folded(textOf(entry))));
}

async function contentOf(enso: Enso, { text, files, image }: Entry): Promise<Content> {
  if (image) return { image: await enso.clipboard.image(image.id) };
  return files ? { files } : { text };
}

/**
 * Pastes something that you copied earlier: a text, a picture or files.
 *
 * Type words from it to narrow the list. Letting go pastes the first, or the one that you moved to.
 */
export const cmd_paste = command({
  args: { words: { noun: nouns.text, optional: true, literal: true } },
  keywords: ["clipboard"],
  async preview(enso, { words }) {
    const found = await entriesWith(enso, words);
    if (found.length === 0) return NOTHING_FITS;
    return found.map((entry) => {
      const thumbnail = entry.image?.thumbnail;
      return {
        ...describe(entry),
        value: entry,
        subject: () => contentOf(enso, entry),
        preview: thumbnail
          ? () => html`<img src="${thumbnail}" alt="" style="display: block; max-height: 180px">`
          : undefined,
      };
    });
  },
  async run(enso, { words }, chosen) {
    const entry = chosen ?? (await entriesWith(enso, words))[0];
    if (!entry) throw new Error(NOTHING_FITS);
    await enso.setSelection(await contentOf(enso, entry));
  },
  examples: [{ line: "paste invoice" }],
});

/**
 * Copies the selection, or with none the last result.
 *
 * As an action it copies the row's text, picture or file.
 */
export const cmd_copy = command({
  accepts: ["text", "files", "image"],
  secondary: true,
  async run(enso) {
    const selection = await enso.getSelection();
    const content = Object.keys(selection).length > 0 ? selection : await enso.launcher.lastResult();
    if (!content) throw new Error("Nothing is selected, and there is no result yet.");
    await enso.clipboard.write(content);
    enso.displayMessage("Copied.");
  },
  examples: [{ line: "copy", selection: "some words" }],
});

const insertable = noun<Content>({
  label: "text",
  suggest: (text) => [{ text, value: { text } }],
  fromSubject: ({ text, files, image }) =>
    text || files || image ? [{ text: "", value: { text, files, image } }] : [],
});

/**
 * Inserts the text that you type at the caret.
 *
 * As an action it inserts the row's text, picture or file, such as an answer.
 */
export const cmd_insert = command({
  args: { text: { noun: insertable, literal: true } },
  secondary: true,
  run: (enso, { text }) => enso.setSelection(text),
  examples: [{ line: "insert some words", result: "some words" }],
});

/** Forgets the lines that you have run, and everything that `paste` lists. */
export const cmd_clear_history = command({
  confirm: "abbreviated",
  async run(enso) {
    await enso.launcher.clearHistory();
    await enso.clipboard.clearHistory();
    return "Your earlier lines and the clipboard's history are cleared.";
  },
  examples: [{ line: "clear history", result: "Your earlier lines and the clipboard's history are cleared." }],
});
