// Editors of formatted text and cells, other than LibreOffice.
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import { build } from "esbuild";
import { DOMParser } from "linkedom";
import { PNG } from "pngjs";
import { browserPage, opened } from "./applications.ts";
import { until } from "./until.ts";

const proseMirrorSource = `
import { DOMParser } from "prosemirror-model";
import { schema } from "prosemirror-schema-basic";
import { EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
const mount = document.body.firstElementChild;
const view = new EditorView({ mount }, { state: EditorState.create({ schema }) });
window.fill = (innerHTML) => {
  const doc = DOMParser.fromSchema(schema).parse(Object.assign(document.createElement("div"), { innerHTML }));
  view.updateState(EditorState.create({ doc }));
  view.focus();
};`;

/** An empty ProseMirror editor in Chromium. */
export async function proseMirror(desktop) {
  const stdin = { contents: proseMirrorSource, resolveDir: process.cwd() };
  const script = desktop.file("editor-*.js", (await build({ stdin, bundle: true, write: false })).outputFiles[0].text);
  const page = await browserPage(
    desktop,
    `<div style="white-space: pre-wrap"></div>.<script src="${script}"></script>`,
  );
  await until("the editor", () => page.evaluate(() => "fill" in window));
  return {
    ...page,
    fill: (html) => page.evaluate(`() => fill(${JSON.stringify(html)})`),
    html: () => page.evaluate(() => document.body.firstElementChild.innerHTML),
  };
}

/** Opens a file that is read back by saving it. `end` matches the end of a complete file. */
async function editing(desktop, program, file, end) {
  const application = await opened(desktop, desktop.spawn(program, [file]), basename(file));
  function contents() {
    const bytes = readFileSync(file);
    try {
      return String(gunzipSync(bytes));
    } catch {
      return String(bytes);
    }
  }
  async function saved() {
    const before = statSync(file).mtimeMs;
    await desktop.xdotool("key", "ctrl+s");
    await until("the file to be saved", () => statSync(file).mtimeMs !== before && end.test(contents()));
    return contents();
  }
  return { ...application, saved };
}

/** Gnumeric, with the cursor in A1. A cell is a string, a number or a formula. Column C shows two decimals. */
export async function gnumeric(desktop, rows) {
  const typeOf = (cell) => (typeof cell === "number" ? 'ValueType="40"' : cell.startsWith("=") ? "" : 'ValueType="60"');
  const cells = rows.flatMap((row, y) =>
    row.map((cell, x) => (cell === "" ? "" : `<gnm:Cell Row="${y}" Col="${x}" ${typeOf(cell)}>${cell}</gnm:Cell>`)),
  );
  const file = desktop.file(
    "sheet-*.gnumeric",
    `<?xml version="1.0" encoding="UTF-8"?><gnm:Workbook xmlns:gnm="http://www.gnumeric.org/v10.dtd">
<gnm:SheetNameIndex><gnm:SheetName>S</gnm:SheetName></gnm:SheetNameIndex><gnm:Sheets><gnm:Sheet><gnm:Name>S</gnm:Name>
<gnm:Styles><gnm:StyleRegion startCol="2" startRow="0" endCol="2" endRow="9"><gnm:Style Format="0.00"/></gnm:StyleRegion></gnm:Styles>
<gnm:Cells>${cells.join("")}</gnm:Cells></gnm:Sheet></gnm:Sheets></gnm:Workbook>`,
  );
  const application = await editing(desktop, "gnumeric", file, /<\/gnm:Workbook>/);
  return {
    ...application,
    /** The cells that are not empty, as in `{ A1: "fig" }`. */
    async cells() {
      const saved = new DOMParser().parseFromString(await application.saved(), "text/xml");
      return Object.fromEntries(
        [...saved.getElementsByTagName("gnm:Cell")].map((cell) => [
          "ABCDEF"[cell.getAttribute("Col")] + (Number(cell.getAttribute("Row")) + 1),
          cell.getAttribute("ValueType") === "40" ? Number(cell.textContent) : cell.textContent,
        ]),
      );
    },
  };
}

/** AbiWord, with the cursor at the start of a document whose body is `rtf`. */
export const abiWord = (desktop, rtf) =>
  editing(desktop, "abiword", desktop.file("letter-*.rtf", `{\\rtf1\\ansi ${rtf}}`), /\}\s*$/);

/** Inkscape, with the text tool in a line whose SVG is `line`, and all of that line selected. */
export async function inkscape(desktop, line) {
  const file = desktop.file(
    "drawing-*.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200"><text y="130" font-size="99">${line}</text></svg>`,
  );
  const application = await editing(desktop, "inkscape", file, /<\/svg>/);
  // The window shows before it takes keys, and only a copy tells what the canvas has selected.
  await desktop.copy("");
  await until(
    "the line to be selected",
    async () => {
      const { x, y, width, height } = await desktop.boundsOf(application.window);
      await desktop.xdotool("mousemove", x + width / 2, y + height / 2, "key", "F8", "click", 1);
      await desktop.xdotool("key", "End", "shift+Home", "ctrl+Insert");
      return (await desktop.clipboard()) === line.replace(/<[^<>]*>/g, "");
    },
    60_000,
  );
  return application;
}

/** GIMP, with the text tool in the middle of writing `text`. Reading the text selects and copies it. */
export async function gimpText(desktop, text) {
  const picture = desktop.file("picture-*.png", PNG.sync.write(new PNG({ width: 600, height: 400 })));
  const env = { GIMP2_DIRECTORY: `${picture}.d` };
  const process = desktop.spawn("gimp", ["--new-instance", "--no-splash", "--no-data", picture], { env });
  const application = await opened(desktop, process, `${basename(picture, ".png")}.*GIMP`);
  async function copyAll() {
    await desktop.copy("-");
    await desktop.xdotool("key", "ctrl+a", "ctrl+c");
    return until("the copy", async () => (await desktop.clipboard())?.replace(/^-$/, ""));
  }
  const { x, y, width, height } = await desktop.boundsOf(application.window);
  await desktop.xdotool("mousemove", x + width / 2, y + height / 2, "key", "t", "sleep", 1, "click", 1, "sleep", 1);
  await desktop.type(text);
  await until("the text", async () => (await copyAll()) === text);
  return { ...application, text: copyAll };
}
