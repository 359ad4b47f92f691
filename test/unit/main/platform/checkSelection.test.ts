import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { intentOfXkbKey } from "../../../../app/keyboard/intent.ts";
import { checkSelection } from "../../../../main/platform/clipboard/checkSelection.ts";
import { isPrivate, marksOf } from "../../../../main/platform/clipboard/marks.ts";

const sourceOf = (formats) => ({ targets: Object.keys(formats), get: async (name) => ({ data: formats[name] }) });

/** An editor whose document is a list of characters. `bare` is how it copies with nothing selected. */
function editor(characters, anchor, head, bare) {
  const state = { anchor, head };
  function copy() {
    const selected = characters.slice(Math.min(state.anchor, state.head), Math.max(state.anchor, state.head)).join("");
    if (selected || bare === "nothing") return selected || undefined;
    const start = state.head === 0 ? 0 : characters.lastIndexOf("\n", state.head - 1) + 1;
    const line = characters.slice(start).join("").split("\n")[0];
    return bare === "line and break" ? `${line}\n` : line || undefined;
  }
  async function copyAfter({ key }) {
    state.head = Math.max(0, Math.min(characters.length, state.head + (key === "Left" ? -1 : 1)));
    return copy();
  }
  return { state, copy, copyAfter };
}

test("with no witness, a bare line is never taken for a selection, nor a longer selection for nothing", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom("a", "b", "c", " ", "\n", "é", "👍🏽"), { maxLength: 12 }),
      fc.nat(12),
      fc.option(fc.nat(12), { freq: 2 }),
      fc.constantFrom("nothing", "line", "line and break"),
      async (characters, first, second, bare) => {
        const [anchor, head] = [first, second ?? first].map((at) => Math.min(at, characters.length));
        const { state, copy, copyAfter } = editor(characters, anchor, head, bare);
        const text = copy();
        const copied = text && { content: { text }, marks: { isFromPage: bare !== "line and break" } };
        const found = await checkSelection(copied, { copyAfter });
        const length = Math.abs(anchor - head);
        if (length === 0) expect(found.text === undefined || found.isDoubtful).toBe(true);
        else if (text.replaceAll("\n", "").length > 0) expect(found.text).toBe(text);
        if (/[abc]{4}/.test(text)) expect(found.isDoubtful).toBeUndefined();
        // An ordinary field, however short its selection.
        if (bare === "nothing" && !text?.includes("\n")) expect(found.isDoubtful).toBeUndefined();
        if (!found.isDoubtful) expect(state).toEqual({ anchor, head });
      },
    ),
    { seed: 26, numRuns: 5000 },
  ));

test("a stale highlight settles a selection of two characters, with no further key", async () => {
  const { copyAfter } = editor([..."em"], 0, 2, "line");
  const copied = { content: { text: "em" }, marks: { isFromPage: true } };
  expect(await checkSelection(copied, { highlight: "stale", copyAfter })).toEqual({ text: "em" });
});

describe("the marks on a copy", () => {
  const monaco = (pieces, isFromEmptySelection = false) => {
    const json = JSON.stringify({ version: 1, isFromEmptySelection, multicursorText: pieces, mode: "plaintext" });
    return marksOf(sourceOf({ "chromium/x-web-custom-data": Buffer.from(`\0\0vscode-editor-data${json}`, "utf16le") }));
  };

  test("VS Code's say how many places are selected, whatever their text", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.string({ unit: fc.constantFrom(...'a"\\,[]{}n ') }), { minLength: 2 }),
        async (pieces) => {
          expect((await monaco(pieces)).selections).toBe(pieces.length);
          expect((await monaco(pieces.map((piece) => `${piece}\n`))).selections).toBe(0);
          expect([(await monaco(null)).selections, (await monaco(null, true)).selections]).toEqual([1, 0]);
        },
      ),
      { seed: 26, numRuns: 500 },
    ));

  test("JetBrains' counts only when its flag is set", async () => {
    const format = "JAVA_DATAFLAVOR:application/x-java-serialized-object; class=a.B$CopyPasteOptionsTransferableData";
    const marks = (flag) => marksOf(sourceOf({ [format]: Buffer.from(`Z\0\x1aisCopiedFromEmptySelectionxp${flag}`) }));
    expect([(await marks("\0")).selections, (await marks("\x01")).selections]).toEqual([1, 0]);
  });

  test.each([
    ["chromium/x-source-url", Buffer.from("chrome-extension://nngceckbapebfimnlniiiahkandclblb/popup.html"), true],
    ["text/x-moz-url-priv", Buffer.from("moz-extension://0f1e/popup.html", "utf16le"), true],
    ["chromium/x-source-url", Buffer.from("chrome-extension://mhjfbmdgcfjbbpaeojofohoefgiehjai/index.html"), false],
    ["chromium/x-source-url", Buffer.from("https://example.org/"), false],
  ])("a browser extension's copy stays out of the history: %s %s", async (format, address, expected) => {
    expect(await isPrivate(sourceOf({ [format]: address }))).toBe(expected);
  });
});

test.each([
  ["Ctrl+V", 0x76, 55, 4, "paste"],
  ["Ctrl+Shift+V", 0x56, 55, 5, "paste"],
  ["Ctrl+V under Dvorak", 0x76, 60, 4, "paste"],
  ["Ctrl+K under Dvorak, in V's place", 0x6b, 55, 4, "other"],
  ["Ctrl+V under Russian", 0x6cd, 55, 4, "paste"],
  ["Shift+Insert", 0xff63, 118, 1, "paste"],
  ["Ctrl+Insert", 0xff63, 118, 4, "copy"],
  ["a Russian letter", 0x6c6, 38, 0, "typing"],
  ["Enter", 0xff0d, 36, 0, "other"],
])("the intent of %s", (_, keysym, code, mask, intent) => expect(intentOfXkbKey(keysym, code, mask)).toBe(intent));
