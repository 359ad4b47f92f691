// Cells that are copied from a spreadsheet, such as LibreOffice Calc or Gnumeric.
import type { Source } from "../../clipboard/driver.ts";

const CELLS = /^application\/x-(openoffice-sylk|gnumeric)/;
/** The copied cells as a whole OpenDocument file, which is a zip archive. */
const DOCUMENT = "application/x-openoffice-embed-source-xml";

export function holdsCells({ targets }: Source): boolean {
  return targets.some((target) => CELLS.test(target));
}

/** Whether a cell would get another value if the text that it shows were typed into it. */
function isLossy(attributes: string, body: string): boolean {
  const shown = body.replace(/<[^<>]*>/g, "").trim();
  if (attributes.includes('office:value-type="string"')) return /^[-+=(]|^[\d\s.,:/%-]+$/.test(shown);
  return shown !== "" && /office:value="([^"]*)"/.exec(attributes)?.[1] !== shown;
}

/** What pasting text over the cells would lose, as a question for the user. Undefined if that is nothing. */
export async function questionBeforeReplacingCells(source: Source): Promise<string | undefined> {
  const archive = await source.get(
    source.targets.find((target) => target.startsWith(DOCUMENT)) ?? DOCUMENT,
    "clipboard",
  );
  if (!archive) return "Replace these cells, and any formulas in them, with text?";
  const { unzipSync } = await import("fflate");
  const files = unzipSync(archive.data, { filter: ({ name }) => name === "content.xml" });
  const xml = Buffer.from(files["content.xml"] ?? []).toString();
  if (xml.includes(" table:formula=")) return "These cells hold formulas. Replace them with their values?";
  const cells = xml.matchAll(/<table:table-cell\b([^<>]*[^<>/])>(.*?)<\/table:table-cell>/gs);
  return [...cells].some(([, attributes = "", body = ""]) => isLossy(attributes, body))
    ? "Some of these cells hold more than they show. Replace them with what they show?"
    : undefined;
}
