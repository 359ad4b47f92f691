// Applications mark what they copy with formats of their own. This reads the marks that say whether a copy is a secret,
// and whether it is a selection at all. Each pattern has the format's names on Linux, Windows and macOS.
import type { Source } from "./driver.ts";

/** Clipboard managers on Linux do not record content that offers this format. */
export const SECRET_HINT = "x-kde-passwordManagerHint";

const secretFormat = new RegExp(
  `^(${SECRET_HINT}|ExcludeClipboardContentFromMonitorProcessing|Clipboard Viewer Ignore|org\\.nspasteboard\\.ConcealedType)$`,
);
const pageAddressFormat =
  /^(chromium\/x-source-url|Chromium internal source URL|org\.chromium\.source-url|text\/x-moz-url-priv)$/;
const pageDataFormat =
  /^(chromium\/x-web-custom-data|Chromium Web Custom MIME Data Format|org\.chromium\.web-custom-data|application\/x-moz-custom-clipdata|org\.mozilla\.custom-clipdata)$/;
const jetBrainsFormat = /CopyPasteOptionsTransferableData/;
/** Visual Studio's, and that of editors that are built on Scintilla. */
const wholeLineFormat = /^(MSDEVLineSelect|VisualStudioEditorOperationsLineCutCopyClipboardTag)$/;
/** Chromium's PDF viewer is an extension too, with this id. */
const extensionAddress = /^(moz|chrome)-extension:\/\/(?!mhjfbmdgcfjbbpaeojofohoefgiehjai)/;

export interface Marks {
  /** A web page made the copy. Its script may have chosen the text. */
  isFromPage: boolean;
  /** What a code editor says of its own copy: that nothing was selected, or how many places were. */
  selections?: number;
}

async function dataOf({ targets, get }: Source, format: RegExp): Promise<Buffer | undefined> {
  const target = targets.find((name) => format.test(name));
  return target === undefined ? undefined : (await get(target, "clipboard"))?.data;
}

export function isSecret({ targets }: Pick<Source, "targets">): boolean {
  return targets.some((name) => secretFormat.test(name));
}

/** Whether a copy must stay out of the history. A password manager's browser extension cannot mark its copies. */
export async function isPrivate(source: Source): Promise<boolean> {
  if (isSecret(source) || source.targets.includes("org.nspasteboard.TransientType")) return true;
  if ((await dataOf(source, /^CanIncludeInClipboardHistory$/))?.[0] === 0) return true;
  // Firefox writes the address as UTF-16.
  return extensionAddress.test(
    (await dataOf(source, pageAddressFormat))?.toString("latin1").replaceAll("\0", "") ?? "",
  );
}

/** VS Code, and other editors that are built on Monaco, describe their copy in JSON among the page's own data. */
function selectionsInMonaco(data: Buffer): number | undefined {
  const start = data.indexOf(Buffer.from('"isFromEmptySelection":', "utf16le"));
  if (start < 0) return undefined;
  const json = data.toString("utf16le", start);
  if (json.startsWith('"isFromEmptySelection":true')) return 0;
  const nextPiece = /(?:^[^{}[]*"multicursorText":\[|,)("[^"\\]*(?:\\.[^"\\]*)*")(?=[,\]])/gy;
  const pieces = [...json.matchAll(nextPiece)].map(([, piece = ""]) => piece);
  // With several carets and nothing selected, each caret gives its whole line.
  return pieces.length > 1 && pieces.every((piece) => piece.endsWith('\\n"')) ? 0 : Math.max(1, pieces.length);
}

async function selectionsIn(source: Source): Promise<number | undefined> {
  if (source.targets.some((name) => wholeLineFormat.test(name))) return 0;
  // JetBrains' data is a serialised Java object, which ends with its one flag.
  const options = await dataOf(source, jetBrainsFormat);
  if (options?.includes("FromEmptySelection")) return options.at(-1) === 1 ? 0 : 1;
  const pageData = await dataOf(source, pageDataFormat);
  return pageData && selectionsInMonaco(pageData);
}

export async function marksOf(source: Source): Promise<Marks> {
  return {
    isFromPage: source.targets.some((name) => pageAddressFormat.test(name)),
    selections: await selectionsIn(source),
  };
}

/**
 * A page's own data, holding no entries. Chromium reads this format when a paste reaches the page and at no other time,
 * so offering it shows that moment. The bytes are a `base::Pickle`: its length, and the number of entries.
 */
export const EMPTY_PAGE_DATA: Buffer = Buffer.from([4, 0, 0, 0, 0, 0, 0, 0]);
export const PAGE_DATA = "chromium/x-web-custom-data";
