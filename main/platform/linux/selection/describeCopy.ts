// Collects what an application's other clipboard formats show of its selection, so that Enso can ask before a paste
// loses it.
import type { CopyDetails } from "../../../../app/platform/copyDetails.ts";
import type { Source } from "../../clipboard/driver.ts";
import { openDocumentOf } from "./openDocument.ts";
import { describeCells, holdsCells } from "./spreadsheet.ts";

/** What is known of the application that copied. */
export interface CopyOrigin {
  isDrawingProgram: boolean;
  /** What it had highlighted before the copy. */
  highlightedText?: string;
}

const GTK_RICH_TEXT = "application/x-gtk-text-buffer-rich-text";
/** An application makes each format when it is asked, and for a longer text it might not answer in time. */
const MAX_TEXT_LENGTH = 500_000;

async function read(source: Source, ...targets: string[]): Promise<string | undefined> {
  const target = targets.find((name) => source.targets.includes(name));
  return target && (await source.get(target, "clipboard"))?.data.toString();
}

/** Syntax colours and the marks of a search or a spelling checker are tags too, but an editor puts those back itself. */
function hasGtkFormatting(markup: string): boolean {
  const namedStyles = [...markup.matchAll(/<tag name="([^"<>]*)"[^<>]*>\s*<attr /g)];
  return markup.includes("<pixbuf ") || namedStyles.some(([, name = ""]) => !/spell|^gtksourceview:/i.test(name));
}

/**
 * A drawing program such as Inkscape copies the formatted text on its canvas as plain text. Unlike the fields in its
 * toolbars, the canvas announces no highlight.
 */
function isFromCanvas(text: string, { isDrawingProgram, highlightedText }: CopyOrigin): boolean {
  return isDrawingProgram && highlightedText !== text;
}

/** `source` is the application's copy, or its highlight if the selection is read from that. `text` is its plain text. */
export async function describeCopy(source: Source, text: string | undefined, origin: CopyOrigin): Promise<CopyDetails> {
  if (holdsCells(source)) return { cells: await describeCells(source, text ?? "") };
  if (!text || text.length > MAX_TEXT_LENGTH) return {};
  const openDocument = await openDocumentOf(source);
  if (openDocument) return { openDocument };
  const rtf = await read(source, "text/rtf", "application/rtf");
  if (rtf) return { rtf };
  const gtk = await read(source, GTK_RICH_TEXT);
  if (gtk) return hasGtkFormatting(gtk) ? { formatting: "present" } : {};
  return !source.targets.includes("text/html") && isFromCanvas(text, origin) ? { formatting: "unknown" } : {};
}
