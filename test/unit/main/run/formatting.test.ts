import fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { editsBetween } from "../../../../main/run/formatting/edits.ts";
import { keepFormatting } from "../../../../main/run/formatting/html.ts";

const link = (text) => `<a href="https://example.org/a?b&amp;c">${text}</a>`;
const replaced = (html, text, changed) => keepFormatting({ html, text }, changed);

describe("the formatting is carried over", () => {
  test.each([
    [`<p>ß <b>b</b>o${link("c")}</p>`, "ß boc", "SS BOC", `SS&#32;<b>B</b>O${link("C")}`],
    ["é<i>t</i>é", "été", "ete", "e<i>t</i>e"],
    ["<b>a</b>-b", "a-b", "“a-b”", "<b>“a</b>-b”"],
    ["<b>a</b>&lt;&amp;😀", "a<&😀", "A<&😀", "<b>A</b>&#60;&#38;😀"],
    ["<b>a</b>,x", "a,x", "a,<script>", "<b>a</b>,&#60;script&#62;"],
    ["<b>a</b>&nbsp;b<br>c", "a b\nc", "A B\nC", "<b>A</b>\u00a0B<br>C"],
    [link("all of it"), "all of it", "other", link("other")],
    ["<html>\n <head>\n </head>\n<body>\n<p><b>a</b>b</p>\n</body></html>", "ab", "AB", "<b>A</b>B"],
    ["<style>b{x:y}</style><i>a</i>b", "ab", "AB", "<style>b{x:y}</style><i>A</i>B"],
  ])("%s", (html, text, changed, expected) => {
    expect(replaced(html, text, changed)).toEqual({ content: { text: changed, html: expected } });
  });
});

test.each([
  ["a sentence in one style", '<span style="color: red">a b</span>'],
  ["paragraphs that are alike", "<p>a</p><p>b</p>"],
  ["an editor's syntax colours", '<div style="white-space: pre;"><span style="color: red">a</span> <b>b</b></div>'],
])("%s is replaced with plain text, and no question", (_, html) => {
  expect(replaced(html, "a b", "b a")).toEqual({ content: { text: "b a" } });
});

test.each([
  ["words that move", `${link("b")},a`, "b,a", "a,b"],
  ["a translation", "the <b>red</b> car", "the red car", "la voiture rouge"],
  ["joined lines", "<b>a</b><br>b", "a\nb", "a b"],
  ["markup with more text than was selected", "<b>a</b> b<div>note</div>", "a b", "A B"],
  ["a sorted list", "<ol><li>b</li><li>a</li></ol>", "  1. b\n  2. a", "  2. a\n  1. b"],
])("for %s, Enso asks before it pastes plain text", (_, html, text, changed) => {
  expect(replaced(html, text, changed)).toEqual({
    content: { text: changed },
    question: expect.stringMatching(/cannot be kept/),
  });
});

test.each([
  ["<h1>a</h1><p>b</p>", "a\nb", "<h1>A</h1><p>B</p>"],
  ["<ol><li>a</li><li>b</li></ol>", "    i. a\n    ii. b", "<ol><li>A</li><li>B</li></ol>"],
  ['a<img src="x">b', "ab", 'A<img src="x">B'],
])("for %s, Enso asks before it pastes markup", (html, text, expected) => {
  expect(replaced(html, text, text.toUpperCase())).toMatchObject({
    content: { html: expected },
    question: expect.stringMatching(/may shift/),
  });
});

test("for a table, the question names its formulas", () => {
  expect(replaced("<table><tr><td>a</td><td>2</td></tr></table>", "a\t2", "A\t2").question).toMatch(/formulas/);
});

const words = fc.string({ unit: fc.constantFrom(..."abßÉ😀<&. "), maxLength: 12 });

test("the edits turn the old text into the new", () => {
  fc.assert(
    fc.property(words, words, (old, text) => {
      const edits = editsBetween(old, text);
      fc.pre(edits !== undefined);
      const backwards = edits.toSorted((one, other) => other.start - one.start || other.end - one.end);
      const result = backwards.reduce(
        (sofar, edit) => sofar.slice(0, edit.start) + edit.text + sofar.slice(edit.end),
        old,
      );
      expect(result).toBe(text);
    }),
  );
});

test("whatever markup is pasted holds exactly the new text, and every element", () => {
  const runs = fc.array(fc.tuple(fc.constantFrom("b", "i", "span"), words), { minLength: 1, maxLength: 4 });
  const change = fc.oneof(
    fc.constant((text) => text.toUpperCase()),
    fc.tuple(words, words).map(
      ([old, text]) =>
        (given) =>
          old ? given.replaceAll(old, () => text) : text + given,
    ),
    words.map((text) => (given) => given + text),
  );
  fc.assert(
    fc.property(runs, change, (pieces, changed) => {
      const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      const html = pieces.map(([name, text]) => `<${name}>${escaped(text)}</${name}>`).join("");
      const text = pieces.map(([, piece]) => piece).join("");
      const { content } = replaced(html, text, changed(text));
      fc.pre(content.html !== undefined);
      const { body } = parseHTML(`<html><body>${content.html}</body></html>`).document;
      expect(body.textContent).toBe(changed(text));
      expect([...body.children].map(({ localName }) => localName)).toEqual(pieces.map(([name]) => name));
    }),
    { numRuns: 500 },
  );
});
