// Converts between Enso's content and the clipboard formats that Linux applications offer and request.
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Limit } from "../../../../app/base/limits.ts";
import { type Content, hasTextForm, isEmpty, plainText, withoutEmptyParts } from "../../../../app/platform/content.ts";
import type { Read, Source } from "../../clipboard/driver.ts";
import { EMPTY_PAGE_DATA, PAGE_DATA, SECRET_HINT } from "../../clipboard/marks.ts";
import { GNUMERIC, toGnumeric } from "./gnumeric.ts";

/** Klipper offers this with what it puts back after an application has quit. KWin then refuses to replace other content. */
export const KLIPPER_RESTORE = "application/x-kde-onlyReplaceEmpty";

const notContents =
  /^(TARGETS|MULTIPLE|TIMESTAMP|SAVE_TARGETS|DELETE|INSERT_(SELECTION|PROPERTY)|PIXMAP|BITMAP|DRAWABLE|COLORMAP|GTK_TEXT_BUFFER_CONTENTS|application\/x-libreoffice-internal-id-\d+|application\/x-openoffice-link\b.*)$/;

/**
 * False for targets that are requests rather than contents, or that name resources which die with their owner. Merely asking
 * Writer for its link adds a bookmark to the document.
 */
export function isContentFormat(target: string): boolean {
  return !notContents.test(target) && target !== KLIPPER_RESTORE;
}

const PNG = "image/png";
const textTargets = ["UTF8_STRING", "text/plain;charset=utf-8", "text/plain", "STRING"];

function decodeText(data: Buffer, target: string): string {
  // Some Firefox versions offer HTML as UTF-16, and some programs include the terminating NUL.
  const utf16 = data[0] === 0xff && data[1] === 0xfe;
  const text = utf16 ? data.toString("utf16le", 2) : data.toString(target === "STRING" ? "latin1" : "utf8");
  return text.endsWith("\0") ? text.slice(0, -1) : text;
}

function pathsIn(uriList: string): string[] {
  return uriList.split(/\r?\n/).flatMap((uri) => {
    try {
      return [fileURLToPath(uri)];
    } catch {
      // A comment, or something that is not a local file.
      return [];
    }
  });
}

async function firstOf(source: Source, targets: string[], limit: Limit): Promise<string | undefined> {
  for (const target of targets.filter((wanted) => source.targets.includes(wanted))) {
    const value = await source.get(target, limit);
    if (value) return decodeText(value.data, target);
  }
  return undefined;
}

export function plainTextOf(source: Source, limit: Limit = "selection"): Promise<string | undefined> {
  return firstOf(source, textTargets, limit);
}

export async function contentOf(source: Source, limit: Limit = "selection"): Promise<Content> {
  const text = await plainTextOf(source, limit);
  const html = await firstOf(source, ["text/html"], limit);
  const files = pathsIn((await firstOf(source, ["text/uri-list"], limit)) ?? "");
  return withoutEmptyParts({ text, html, files });
}

export async function imageOf(source: Source): Promise<Uint8Array | undefined> {
  return source.targets.includes(PNG) ? (await source.get(PNG, "picture"))?.data : undefined;
}

/** Encodes the content in each format. `temporary` content is marked as a secret. */
export function formatsOf(content: Content, temporary: boolean): Map<string, Buffer> {
  const formats = new Map<string, Buffer>();
  if (isEmpty(content)) return formats;
  if (temporary) formats.set(SECRET_HINT, Buffer.from("secret"));
  if (content.image) formats.set(PNG, Buffer.from(content.image));
  if (!hasTextForm(content)) return formats;
  if (content.files?.length) {
    const uris = content.files.map((path) => pathToFileURL(path).href);
    formats.set("text/uri-list", Buffer.from(`${uris.join("\r\n")}\r\n`));
    formats.set("x-special/gnome-copied-files", Buffer.from(`copy\n${uris.join("\n")}`));
  }
  if (content.html !== undefined) {
    // Without a declaration, several toolkits read HTML as Latin-1. XHTML is UTF-8, and nothing may come before it.
    const declaration = '<meta http-equiv="content-type" content="text/html; charset=utf-8">';
    formats.set("text/html", Buffer.from(content.html.startsWith("<?xml") ? content.html : declaration + content.html));
  }
  const text = plainText(content);
  const utf8 = Buffer.from(text);
  for (const target of ["UTF8_STRING", "text/plain;charset=utf-8", "text/plain", "TEXT"]) formats.set(target, utf8);
  if (!/[^\0-\xff]/.test(text)) formats.set("STRING", Buffer.from(text, "latin1"));
  // Calc and Gnumeric take rows in these formats as they are. For plain text with several lines they open a dialog.
  if (temporary && content.html === undefined && /[\t\n]/.test(text)) {
    formats.set("application/x-libreoffice-tsvc", utf8);
    const cells = toGnumeric(text);
    if (cells) formats.set(GNUMERIC, Buffer.from(cells));
  }
  return formats;
}

/** The formats for `ClipboardDriver.encode`. */
export function encodeFormats(content: Content, { isLoan = false, withPageData = false } = {}): Map<string, Buffer> {
  const formats = formatsOf(content, isLoan);
  return withPageData ? formats.set(PAGE_DATA, EMPTY_PAGE_DATA) : formats;
}

/** What a request for this format is after. Klipper reads the hint, and nothing else. */
export function wantedBy(target: string): Read["wants"] {
  if (target === PAGE_DATA) return "pageData";
  return isContentFormat(target) && target !== SECRET_HINT ? "content" : "types";
}

/** A source for formats that Enso holds itself. */
export function sourceOfFormats(formats: Map<string, Uint8Array>): Source {
  return {
    targets: [...formats.keys()],
    async get(target) {
      const bytes = formats.get(target);
      return bytes && { data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) };
    },
  };
}
