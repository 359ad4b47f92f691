// LibreOffice Writer, Calc and Impress, each on a flat OpenDocument file that is read back by saving it.

import { once } from "node:events";
import { mkdtempSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { DOMParser } from "linkedom";
import { busyTimeOf } from "../../main/platform/linux/procfs.ts";
import { opened } from "./applications.ts";
import { until } from "./until.ts";

const settings = [
  ["Office.Common/Misc", "FirstRun", false],
  ["Office.Common/Misc", "ShowTipOfTheDay", false],
  ["Office.Common/Misc", "UseLocking", false],
  ["Office.Common/Save/Document", "WarnAlienFormat", false],
  ["Office.Common/Save/Document", "CreateBackup", false],
  ["Office.Recovery/RecoveryInfo", "Enabled", false],
  ["Office.Recovery/AutoSave", "Enabled", false],
  ["Office.Linguistic/SpellChecking", "IsSpellAuto", false],
  ["Office.Writer/AutoFunction/Completion", "Enable", false],
  ["Office.Calc/Formula/Load", "ODFRecalcMode", 0],
  ["Setup/Office", "ooSetupInstCompleted", true],
  // A version above any real one, so that there are no release notes to show.
  ["Setup/Product", "ooSetupLastVersion", "99.9"],
]
  .map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.${path}"><prop oor:name="${name}" oor:op="fuse"><value>${value}</value></prop></item>`,
  )
  .join("");

const namespaces = Object.entries({
  office: "urn:oasis:names:tc:opendocument:xmlns:office:1.0",
  style: "urn:oasis:names:tc:opendocument:xmlns:style:1.0",
  text: "urn:oasis:names:tc:opendocument:xmlns:text:1.0",
  table: "urn:oasis:names:tc:opendocument:xmlns:table:1.0",
  draw: "urn:oasis:names:tc:opendocument:xmlns:drawing:1.0",
  fo: "urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0",
  svg: "urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0",
  of: "urn:oasis:names:tc:opendocument:xmlns:of:1.2",
  xlink: "http://www.w3.org/1999/xlink",
  dc: "http://purl.org/dc/elements/1.1/",
})
  .map(([prefix, name]) => `xmlns:${prefix}="${name}"`)
  .join(" ");

const escaped = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const paragraphs = (text) =>
  text
    .split("\n")
    .map((line) =>
      escaped(line)
        .replace(/(?<=^| ) /g, "<text:s/>")
        .replaceAll("\t", "<text:tab/>"),
    )
    .map((line) => `<text:p>${line}</text:p>`)
    .join("");

function textOf(node) {
  if (node.nodeType === node.TEXT_NODE) return node.data;
  if (node.tagName === "text:s") return " ".repeat(Number(node.getAttribute("text:c") ?? 1));
  if (node.tagName === "text:tab") return "\t";
  if (node.tagName === "text:line-break") return "\n";
  return [...node.childNodes].map(textOf).join("");
}

function linesOf(element) {
  if (["text:p", "text:h"].includes(element.tagName)) return [textOf(element)];
  return [...element.children].flatMap(linesOf);
}

async function office(desktop, kind, extension, body, styles) {
  const file = desktop.file(
    `document-*.${extension}`,
    `<?xml version="1.0" encoding="UTF-8"?>
<office:document ${namespaces} office:version="1.3" office:mimetype="application/vnd.oasis.opendocument.${kind}">
<office:styles/><office:automatic-styles>${styles}</office:automatic-styles>
<office:body><office:${kind}>${body}</office:${kind}></office:body></office:document>`,
  );
  const profile = mkdtempSync(join(desktop.folder, "office-"));
  desktop.file(
    `${basename(profile)}/user/registrymodifications.xcu`,
    `<?xml version="1.0" encoding="UTF-8"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">${settings}</oor:items>`,
  );
  // `soffice` only starts this program, which would outlive it.
  const launcher = (await desktop.run("sh", ["-c", "command -v soffice"])).trim();
  const program = join(dirname(realpathSync(launcher)), "soffice.bin");
  const flags = [`-env:UserInstallation=${pathToFileURL(profile)}`, "--norestore", "--nologo"];
  const env = { SAL_USE_VCLPLUGIN: "gtk3", SAL_DISABLE_OPENCL: "1", TMPDIR: profile };
  // The first start only fills the new profile, and exits to be started again.
  await once(desktop.spawn(program, [...flags, "--headless", "--terminate_after_init"], { env }), "exit");
  const application = await opened(desktop, desktop.spawn(program, [...flags, file], { env }), basename(file));

  /** Saves the document and returns its XML. Ctrl+S is repeated, since LibreOffice ignores it while it is busy. */
  async function xml() {
    const before = statSync(file).mtimeMs;
    let askedAt = 0;
    const contents = await until(
      "the document to be saved",
      async () => {
        if (statSync(file).mtimeMs !== before) {
          const saved = readFileSync(file, "utf8");
          return saved.trimEnd().endsWith("</office:document>") && saved;
        }
        if (Date.now() - askedAt < 3000) return false;
        askedAt = Date.now();
        await desktop.xdotool("key", "ctrl+s");
      },
      60_000,
    );
    // After a save it redraws its toolbars, and meanwhile delays or drops shortcuts.
    await until("LibreOffice to be idle", async () => {
      const busy = busyTimeOf(application.process.pid);
      await sleep(100);
      return busyTimeOf(application.process.pid) - busy < 20;
    });
    return contents;
  }
  // The window shows before it takes keys. A save proves that it does.
  await xml();

  /** Presses keys and waits until they have acted. LibreOffice queues its shortcuts, so typed text can overtake them. */
  async function press(...keys) {
    await desktop.xdotool("key", ...keys);
    await xml();
  }
  return {
    ...application,
    xml,
    press,
    /** Saves the document and returns its `office:text`, `office:spreadsheet` or `office:presentation` element. */
    body: async () =>
      new DOMParser().parseFromString(await xml(), "text/xml").getElementsByTagName(`office:${kind}`)[0],
    selectAll: () => press("ctrl+a"),
  };
}

/** Writer, with the cursor at the start. `content` is plain text or a flat ODT body, which may use automatic `styles`. */
export async function writer(desktop, content = "", styles = "") {
  const body = /^\s*<(text|table):/.test(content) ? content : paragraphs(content);
  const application = await office(desktop, "text", "fodt", body, styles);
  return { ...application, text: async () => linesOf(await application.body()).join("\n") };
}

/** Impress, editing the one text box of a slide. `content` is plain text or paragraphs, which may use automatic `styles`. */
export async function impress(desktop, content = "", styles = "") {
  const box = `<draw:text-box>${content.startsWith("<text:") ? content : paragraphs(content)}</draw:text-box>`;
  const frame = `<draw:frame svg:x="2cm" svg:y="2cm" svg:width="20cm" svg:height="8cm">${box}</draw:frame>`;
  const application = await office(desktop, "presentation", "fodp", `<draw:page>${frame}</draw:page>`, styles);
  // Tab selects the box, and F2 opens it. Keys that come while it opens are lost.
  await application.press("Tab", "F2");
  const body = async () => (await application.body()).getElementsByTagName("draw:text-box")[0];
  return { ...application, body, text: async () => linesOf(await body()).join("\n") };
}

function cellXml(cell) {
  if (typeof cell === "number") return `<table:table-cell office:value-type="float" office:value="${cell}"/>`;
  if (cell === "") return "<table:table-cell/>";
  if (cell.startsWith("<table:")) return cell;
  if (cell.startsWith("=")) return `<table:table-cell table:formula="of:${escaped(cell)}"/>`;
  return `<table:table-cell office:value-type="string">${paragraphs(cell)}</table:table-cell>`;
}

/** Undoes the run-length coding of rows or cells, and drops the empty ones at the end. */
function expanded(elements, attribute, read, isEmpty) {
  const runs = [...elements].map((element) => [read(element), Number(element.getAttribute(attribute) ?? 1)]);
  while (runs.length > 0 && isEmpty(runs.at(-1)[0])) runs.pop();
  return runs.flatMap(([value, count]) => Array(count).fill(value));
}

/**
 * Calc, with the cursor in A1. A cell is a string, a number, a `table:table-cell` element's XML, or a formula in
 * OpenFormula's syntax: "=1+1", "=[.A1]*2".
 */
export async function calc(desktop, rows = [[""]], styles = "") {
  const table = rows.map((row) => `<table:table-row>${row.map(cellXml).join("")}</table:table-row>`).join("");
  const application = await office(desktop, "spreadsheet", "fods", `<table:table>${table}</table:table>`, styles);
  async function grid(read) {
    const rowOf = (row) => expanded(row.children, "table:number-columns-repeated", read, (cell) => cell === "");
    const saved = (await application.body()).getElementsByTagName("table:table-row");
    return expanded(saved, "table:number-rows-repeated", rowOf, (row) => row.length === 0);
  }
  const shown = (cell) => linesOf(cell).join("\n");
  const number = (cell) => (cell.hasAttribute("office:value") ? Number(cell.getAttribute("office:value")) : undefined);
  return {
    ...application,
    /** The rows as `calc` takes them: formulas, numbers and strings. */
    cells: () => grid((cell) => cell.getAttribute("table:formula")?.replace(/^of:/, "") ?? number(cell) ?? shown(cell)),
    /** The text that each cell shows. */
    values: () => grid(shown),
    text: async () => (await grid(shown)).map((row) => row.join("\t")).join("\n"),
  };
}
