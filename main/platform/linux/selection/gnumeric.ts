// Reads and writes the XML in which Gnumeric copies cells.

import { plainText } from "../../../../app/platform/content.ts";
import type { CellArea } from "../../../../app/platform/copyDetails.ts";

export const GNUMERIC = "application/x-gnumeric";

export interface GnumericCell {
  row: number;
  column: number;
  type: "formula" | "number" | "string" | "other";
  value: string;
  /** Parts of its text have formats of their own. */
  isRich: boolean;
}

const [NUMBER, STRING] = [40, 60];
/** The XML is up to thirty times as long as the text, and is built for every paste. */
const MAX_TEXT_LENGTH = 200_000;

function numberIn(tag: string, attribute: string): number {
  return Number(tag.split(` ${attribute}="`, 2)[1]?.split('"', 1)[0]);
}

export function parseGnumeric(xml: string): { cells: GnumericCell[]; area: CellArea } {
  const [firstRow, firstColumn] = [numberIn(xml, "BaseRow"), numberIn(xml, "BaseCol")];
  const cells = [...xml.matchAll(/<gnm:Cell( [^<>]*)>([^<]*)/g)].map(([, tag = "", html]): GnumericCell => {
    const type = numberIn(tag, "ValueType");
    return {
      row: numberIn(tag, "Row") - firstRow,
      column: numberIn(tag, "Col") - firstColumn,
      type: tag.includes(" ExprID=") ? "formula" : type === NUMBER ? "number" : type === STRING ? "string" : "other",
      value: plainText({ html }),
      isRich: tag.includes(' ValueFormat="@['),
    };
  });
  const [rows, columns] = [numberIn(xml, "Rows"), numberIn(xml, "Cols")];
  const top = cells.reduce((least, { row }) => Math.min(least, row), rows);
  const left = cells.reduce((least, { column }) => Math.min(least, column), columns);
  return { cells, area: { top, left, rows, columns } };
}

/** Lines with tabs as cells that have no formats. Undefined if the text is too long, or XML cannot hold it. */
export function toGnumeric(text: string): string | undefined {
  if (text.length > MAX_TEXT_LENGTH || /[^\P{Cc}\t\r\n]/u.test(text)) return undefined;
  const rows = text.replace(/\r?\n$/, "").split(/\r?\n/);
  let [cells, columns] = ["", 1];
  for (const [row, line] of rows.entries()) {
    for (const [column, value] of line.split("\t").entries()) {
      columns = Math.max(columns, column + 1);
      if (value === "") continue;
      const type = /\d/.test(value) && String(Number(value)) === value ? NUMBER : STRING;
      const escaped = value.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
      cells += `<gnm:Cell Row="${row}" Col="${column}" ValueType="${type}">${escaped}</gnm:Cell>`;
    }
  }
  const range = `xmlns:gnm="http://www.gnumeric.org/v10.dtd" Cols="${columns}" Rows="${rows.length}" BaseCol="0" BaseRow="0"`;
  return `<?xml version="1.0" encoding="UTF-8"?><gnm:ClipboardRange ${range}><gnm:Cells>${cells}</gnm:Cells></gnm:ClipboardRange>`;
}
