import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { replacementFor } from "../../../../main/run/formatting/index.ts";
import { inspectOpenDocument } from "../../../../main/run/formatting/openDocument.ts";
import { hasRtfFormatting } from "../../../../main/run/formatting/rtf.ts";

const soup = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((all) => all.join(""));

describe("RTF", () => {
  const header = String.raw`{\rtf1\ansi{\fonttbl{\f0 Serif;}{\f1 Sans;}}{\stylesheet{\s2\b\fs64 Title;}}{\*\other\i x}`;
  const isFormatted = (body) => hasRtfFormatting(`${header}${body}}\0`);

  test.each([
    [
      "Impress's other scripts",
      String.raw`\s1\f5\fs36\b0\ulnone {\f5\b0 gr\'f6\'dfe }{\f1\b0 \u26085\'3f }\par`,
      false,
    ],
    ["AbiWord's plain text", String.raw`{\f0\fs24\lang1024{\*\listtag0}\abinodiroverride\ltrch a \{b\} \\i}`, false],
    ["a bold blank", String.raw`a{\b  }b`, false],
    ["a bold word", String.raw`{\f0\fs24 one }{\f0\fs24\b\lang1024{\*\listtag0}bold}`, true],
    ["an underlined Cyrillic letter", String.raw`a \ul\u1078?`, true],
    ["two sizes", String.raw`\fs24 a{\fs40 b}`, true],
    ["two fonts", String.raw`\f0 a\f1 b`, true],
    ["a centred paragraph among others", String.raw`\pard\ql a\par\pard\qc b`, true],
    ["a link", String.raw`{\field{\*\fldinst HYPERLINK "x"}{\fldrslt a}}`, true],
  ])("%s", (_, body, expected) => expect(isFormatted(body)).toBe(expected));

  test("text is formatted exactly when a word of it is bold, however the groups nest", () => {
    const runs = fc.array(fc.tuple(fc.boolean(), fc.nat(3), fc.constantFrom("a", "\\{", "\\\\b", "\\'e9")));
    const written = ([isBold, depth, text]) =>
      `{\\b ${"{".repeat(depth)}${isBold ? "" : "\\b0 "}${text}${"}".repeat(depth)}}`;
    fc.assert(fc.property(runs, (all) => isFormatted(all.map(written).join("")) === all.some(([isBold]) => isBold)));
  });

  test("broken RTF is no error", () => {
    const broken = soup("{", "}", "\\", "\\'", "\\*", "\\u-", "\\fs", "9", "a", " ");
    fc.assert(fc.property(broken, (rtf) => typeof hasRtfFormatting(rtf) === "boolean"));
  });
});

describe("OpenDocument", () => {
  const style = (name, properties, parent = "") =>
    `<style:style style:name="${name}" ${parent}><style:text-properties ${properties}/></style:style>`;
  const styles = [
    style("Bold", 'fo:font-weight="bold"'),
    style("Typed", 'officeooo:rsid="0012" fo:language="de"'),
    style("Derived", "", 'style:parent-style-name="Product"'),
  ].join("");
  const span = (name, text) => `<text:span text:style-name="${name}">${text}</text:span>`;
  const mark = (name, text) =>
    `<text:bookmark-start text:name="${name}"/>${text}<text:bookmark-end text:name="${name}"/>`;
  const document = (line) => `<office:document-content>${styles}<text:p>${line}</text:p></office:document-content>`;

  test.each([
    [`a<text:s/>${span("Typed", "b")}`, false, []],
    [span("Bold", "a"), false, []],
    [`a ${span("Bold", "b")}`, true, []],
    [`a ${span("Emphasis", "b")}`, true, []],
    [`a ${span("Derived", "b")}`, true, ["character styles"]],
    [`a ${mark("__RefHeading__1", "b")}`, false, []],
    [`${mark("m", "a")} b`, false, ["bookmarks"]],
    ['a<text:reference-mark text:name="r"/><text:bookmark-ref>1</text:bookmark-ref>', false, ["bookmarks", "fields"]],
  ])("%s", (line, isFormatted, unkept) => {
    expect(inspectOpenDocument(document(line))).toMatchObject({ isFormatted, unkept });
  });

  test("a bookmark around the whole selection is asked about only before a paste of HTML", async () => {
    const details = { openDocument: document(mark("m", "ab")) };
    const question = async (html) => (await replacementFor({ text: "ab", html, details }, { text: "AB" }, {})).question;
    expect(await question("<p>ab</p>")).toBeUndefined();
    expect(await question("<p>a<b>b</b></p>")).toMatch(/bookmarks cannot be kept/);
  });

  test("stripping the formatting on purpose needs no question", async () => {
    const details = { openDocument: document(`a${span("Derived", "b")}`) };
    expect(await replacementFor({ text: "ab", details }, { text: "ab" }, {})).toEqual({ content: { text: "ab" } });
  });

  test("a field is found whatever broken XML comes after it", () => {
    const broken = soup("<text:p>", "</text:p>", "<style:style>", "<text:span", ">", "</", "a", "&", '"');
    const findsField = (rest) => inspectOpenDocument(`<text:p><text:date/>${rest}`).unkept.includes("fields");
    fc.assert(fc.property(broken, findsField));
  });
});

test.each([
  ['<p data-pm-slice="1 1 []">b</p><p>a</p>', "b\n\na", "\na\nb", "a\n\nb"],
  ['<p style="-webkit-text-stroke-width: 0px">b</p>'.repeat(2), "b\n\nb\n\n", "\n\nb\nb\n", "b\nb\n"],
  ["<p>b</p><p></p><p>a</p>", "b\n\na\n\n\n", "B\n\nA\n\n\n", "B\n\nA\n\n\n"],
  ["<p>b</p><p><br></p><p>a</p>", "b\n\na", "B\n\n\nA", "B\n\n\nA"],
])(
  "a blank line is dropped only if it stands for the gap between paragraphs: %s",
  async (html, text, result, pasted) => {
    expect(await replacementFor({ text, html }, { text: result }, {})).toEqual({ content: { text: pasted } });
  },
);

test("a result is padded to fill Gnumeric's cells, and one that is too large is asked about", async () => {
  const details = { cells: { area: { top: 1, left: 1, rows: 4, columns: 3 } } };
  const replacement = (text) => replacementFor({ text: "a\na", details }, { text }, {});
  expect(await replacement("a")).toEqual({ content: { text: "\t\t\n\ta\n\n\n" } });
  expect((await replacement("a\tb\tc")).question).toMatch(/larger than the selection/);
});
