import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildCatalogue } from "../../../../app/commands/catalogue.ts";
import { actionOf } from "../../../../app/commands/resolve.ts";
import { computeUsageWeights, emptyUsageHistory, recordUsage } from "../../../../app/commands/usageHistory.ts";
import { packCandidates } from "../../../../app/matching/candidates.ts";
import { applyAnalysis, commit, invocationToAnalyse, open, press, refresh } from "../../../../app/overlay/quasimode.ts";
import { viewOf } from "../../../../app/overlay/quasimodeView.ts";
import { questionRows } from "../../../../app/overlay/question.ts";
import { rowsOf } from "../../../../app/overlay/rows.ts";
import { lineOf } from "../../../../app/parser/line.ts";

const plain = (name, argument, more = {}) => ({
  summary: { name, description: `About ${name}.`, synonyms: more.synonyms ?? [] },
  argument,
  ...more,
});
const commands = [
  ...["upper case", "lower case", "quit", "google options"].map((name) => plain(name)),
  ...["calculate", "open", "open with", "go", "unlearn"].map((name) => plain(name, { hint: "text" })),
  plain("deploy", { hint: "target", candidates: packCandidates(["staging", "Production EU"]) }),
  plain("whisper", undefined, { hidden: true }),
  plain("web", { hint: "query" }, { fallback: true, synonyms: ["browse"] }),
  plain("sign in", { hint: "password" }, { secret: true }),
];
const aliases = { b: "web", bb: "b big", shout: "go far | upper case" };
const contextOf = (all, usage = emptyUsageHistory) => ({
  rowsOf: (line) => rowsOf(line, buildCatalogue(all, { aliases }), computeUsageWeights(usage, 0)),
  history: ["open two", "go one"],
});
const context = contextOf(commands);
const runs = (state) =>
  commit(state)
    ?.invocation?.stages.map(({ command, text }) => (text ? `${command}(${text})` : command))
    .join(" | ");

/** Strings are typed, and arrays are editing keys. */
function after(...inputs) {
  const keys = inputs.flatMap((input) =>
    Array.isArray(input)
      ? input.map((edit) => ({ type: "edit", edit }))
      : [...input].map((text) => ({ type: "text", text })),
  );
  return keys.reduce((state, key) => press(state, key, context), open(context));
}
const textOf = (spans) => spans.map(({ text }) => text).join("");

test.each([
  ["upper", "upper case", ""],
  ["  UC ", "upper case", ""],
  ["u c", "upper case", ""],
  ["calc 2+2", "calculate", "2+2"],
  ["open Read  Me.TXT", "open", "Read  Me.TXT"],
  ["open w", "open with", ""],
  ["open wireshark", "open", "wireshark"],
  ["open with gimp", "open with", "gimp"],
  ["go o", "go", "o"],
  ["dep eu", "deploy", "Production EU"],
  ["deploy", "deploy", ""],
  ["deploy ging", "deploy", "ging"],
])("%j runs %s with %j", (line, command, text) => {
  expect(commit(after(line)).invocation.stages).toMatchObject([{ command, text }]);
});

test("an empty line does nothing", () => {
  expect(commit(after("  "))).toBeUndefined();
});

test.each(["uit", "qiut", "qt", "quit now"])("%j offers quit, but runs it only when chosen", (line) => {
  expect(commit(after(line))).toMatchObject({
    type: "refuse",
    caption: expect.stringContaining("“quit”"),
  });
  expect(runs(after(line, ["down"]))).toBe("quit");
});

test("the view distinguishes typed, completed and hinted text", () => {
  expect(viewOf(after("cal"))).toMatchObject({
    description: "About calculate.",
    line: [
      { text: "cal", style: "typed" },
      { text: "culate", style: "completed" },
      { text: " text", style: "hint" },
    ],
  });
});

test.each([
  [["cal", ["complete"]], "calculate "],
  [["dep s", ["complete"]], "deploy staging"],
  [["go 👩‍👩‍👧e\u0301", ["backspace", "backspace"]], "go "],
  [["go far away ", ["deleteWord"]], "go far "],
  [["go", ["deleteLine", "backspace"]], ""],
  [[["up", "up", "up"]], "go one"],
  [[["up", "up", "down"]], "open two"],
  [[["up", "down"]], ""],
  [["q", ["up"]], "q"],
])("%j leaves the line %j", (inputs, line) => {
  expect(after(...inputs).line.text).toBe(line);
});

test("a name is found by key position, and its argument keeps its own letters", () => {
  const state = [..."щзут мир"].reduce(
    (last, text, at) => press(last, { type: "text", text, latin: "open vbh"[at] }, context),
    open(context),
  );
  expect(runs(state)).toBe("open(мир)");
});

test("a new catalogue never moves the rows under a highlight that the user has placed", () => {
  const changed = contextOf([plain("o")]);
  expect(runs(refresh(after("o"), changed))).toBe("o");
  expect(commit(refresh(after("o", ["down"]), changed))).toEqual(commit(after("o", ["down"])));
});

test("whatever is pressed, what runs is what the highlighted row names", () => {
  const edits = fc
    .constantFrom("backspace", "deleteWord", "deleteLine", "complete", "up", "down")
    .map((edit) => [edit]);
  const inputs = fc.array(fc.oneof(edits, fc.constantFrom(..."oupen cdgw", "dep ", " | ", "É", "😀")), {
    maxLength: 20,
    size: "max",
  });
  fc.assert(
    fc.property(inputs, (keys) => {
      const state = after(...keys);
      const { line, suggestions } = viewOf(state);
      const { usageRecord } = commit(state) ?? {};
      const spans = suggestions.find(({ highlighted }) => highlighted)?.spans ?? line;
      expect(suggestions.length).toBeLessThanOrEqual(8);
      if (!usageRecord) return;
      expect(textOf(spans.filter(({ style }) => style !== "hint")).trim()).toBe(usageRecord.line);
      expect(runs(after(usageRecord.line))).toBe(runs(state));
    }),
  );
});

test.each([
  ["browse cats", "web(cats)"],
  ["b cats", "web(cats)"],
  ["bb cats", "web(big cats)"],
  ["shout", "go(far) | upper case"],
  ["whisper", "whisper"],
  ["whis", undefined],
  ["lc | uc | go  on ", "lower case | upper case | go(on)"],
  ["go a | zzz | uc", "go(a | zzz) | upper case"],
  ['go "a | uc"', 'go("a | uc")'],
  ["go a|uc", "go(a|uc)"],
  ["go a |", "go(a |)"],
  ["uc |", undefined],
  ["zzz | uc", undefined],
])("%j runs %s", (line, expected) => {
  expect(runs(after(line))).toBe(expected);
});

test.each([
  ["uc | zzz", "“zzz” is not a command."],
  ["uc | lc | zzz yyy", "“zzz yyy” is not a command."],
  ["uc | zzz | lc", "“zzz” is not a command."],
  ["zzz | uc", "“zzz” is not a command."],
  ["uc | | lc", "A command has to follow “|”."],
  ["uc |", "A command has to follow “|”."],
])("%j is refused for the stage that is at fault", (line, text) => {
  expect(commit(after(line))).toMatchObject({ type: "refuse", text });
});

test("a misspelt stage is offered its correction, within the pipe", () => {
  expect(textOf(viewOf(after("uc | lowr case")).line)).toBe("upper case | lowr case");
  expect(runs(after("uc | lowr case", ["down"]))).toBe("upper case | lower case");
});

test("a secret with a bar in it stays masked after a stage that is at fault", () => {
  expect(JSON.stringify(viewOf(after("uc | zzz | sign hunter | two")))).not.toMatch(/hunter|two/);
});

test("an alias that points at itself or at nothing is reported, and the others work", () => {
  const catalogue = buildCatalogue(commands, {
    aliases: { a: "b", b: "a x", go: "go far", c: "nothing", d: "quit" },
    disabled: ["nosuch"],
  });
  expect(catalogue.problems).toEqual([
    "The alias “a” points at itself.",
    "The alias “b” points at itself.",
    "The alias “go” points at itself.",
    "The alias “c” points at “nothing”, which is not a command.",
    "The setting “disabled” names “nosuch”, which is not a command.",
  ]);
  expect(["d", "go"].every((name) => catalogue.indexOf.has(name))).toBe(true);
});

test("a fallback is offered for a line that matches nothing, and runs only when chosen", () => {
  expect(runs(after("zzz yyy"))).toBeUndefined();
  expect(runs(after("zzz yyy", ["down"]))).toBe("web(zzz yyy)");
});

test("a secret is masked, and is left out of the usage record", () => {
  const state = after("uc | sign hunter");
  expect(runs(state)).toBe("upper case | sign in(hunter)");
  expect(JSON.stringify([viewOf(state), commit(state).usageRecord])).not.toMatch(/hunter/);
});

test.each(["si hunter", "sgin hunter"])(
  "%j shows no secret under another name, or as a line that is no command",
  (line) => {
    const wider = contextOf([...commands, plain("sit", { hint: "text" })]);
    const state = press(open(wider), { type: "text", text: line }, wider);
    expect(JSON.stringify([viewOf(state), commit(state).usageRecord, commit(state).text])).not.toMatch(/hunter/);
  },
);

test("text that may be another command's secret is given to no preview", () => {
  const wider = contextOf([...commands, plain("sit", { hint: "text" })]);
  const analysed = (text) => invocationToAnalyse(press(open(wider), { type: "text", text }, wider))?.stages[0].command;
  expect(["si hunter", "sit down", "sign hunter"].map(analysed)).toEqual([undefined, "sit", "sign in"]);
});

test("usage ranks equally good names and candidates, and old usage decays", () => {
  const used = (line, times, at, usage) =>
    Array(times)
      .fill(commit(after(line)).usageRecord)
      .reduce((all, usageRecord) => recordUsage(all, usageRecord, at), usage);
  const first = (line, usage) => contextOf(commands, usage).rowsOf(lineOf(line));
  const yearAgo = -365 * 24 * 3600 * 1000;
  const usage = used("deploy prod", 1, 0, used("upper", 2, 0, used("unlearn", 50, yearAgo, emptyUsageHistory)));
  expect(first("u", emptyUsageHistory)[0].completion).toBe("unlearn ");
  expect(first("u", usage)[0].completion).toBe("upper case");
  expect(first("deploy", usage)[1].completion).toBe("deploy Production EU");
  expect(usage.history).toEqual(["deploy Production EU", "upper case", "unlearn"]);
});

describe("the host's line analysis", () => {
  const list = (...titles) => ({
    type: "preview",
    preview: { items: titles.map((title) => ({ title, pick: title })) },
  });
  const step = (state, ...edits) => edits.reduce((last, edit) => press(last, { type: "edit", edit }, context), state);
  const completing = (...inserts) => ({
    type: "parsedArguments",
    parsedArguments: { parts: [], completion: "ur", hint: "to whom" },
    completions: inserts.map((insert, at) => ({ title: insert, insert, replaces: 2, pick: insert, current: at === 0 })),
  });

  test("never moves the rows under a highlight that the user has placed", () => {
    const state = step(applyAnalysis(after("go x"), list("a", "b")), "down", "down");
    const later = applyAnalysis(applyAnalysis(state, list("c", "d")), completing("four", "fox"));
    expect(commit(later).invocation.pick).toBe("b");
    expect(viewOf(later).suggestions).toEqual(viewOf(state).suggestions);
  });

  test("of an earlier line offers nothing that can still be chosen", () => {
    const state = step(applyAnalysis(after("go xy"), list("a")), "backspace", "down");
    expect(commit(state).invocation).toEqual({ stages: [{ command: "go", text: "x", abbreviated: false }] });
  });

  test.each([
    [["down"], "c"],
    [["down", "down"], "d"],
    [["down", "down", "down", "down"], "e"],
    [["down", "down", "up"], "c"],
    [["down", "up"], undefined],
    [["down", "backspace"], undefined],
  ])("takes %j, pressed before its new list came", (edits, pick) => {
    const waiting = step(applyAnalysis(after("go xyz"), list("a", "b")), "backspace", ...edits);
    const parsed = applyAnalysis(waiting, completing());
    expect(commit(applyAnalysis(parsed, list("c", "d", "e"))).invocation.pick).toBe(pick);
  });

  test("completes the argument on the main line, on Tab and in the rows", () => {
    const state = applyAnalysis(after("open a fo"), completing("four", "fox"));
    expect(textOf(viewOf(state).line)).toBe("open a four to whom");
    expect(step(state, "complete").line.text).toBe("open a four");
    expect(commit(step(state, "down")).invocation).toMatchObject({ stages: [{ text: "a fox" }], pick: "fox" });
  });

  test("shows no hint for an argument that has just been started, and repeats no error from the description", () => {
    const withParsed = (state, more) =>
      applyAnalysis(state, { type: "parsedArguments", parsedArguments: { parts: [], ...more }, completions: [] });
    const typed = (state, text) => press(state, { type: "text", text }, context);
    expect(textOf(viewOf(typed(withParsed(after("open "), { hint: "thing" }), "a")).line)).toBe("open a");

    const wrong = after("go x");
    const withProblem = withParsed(wrong, { problem: `${viewOf(wrong).description} Try another.` });
    expect([withProblem, typed(withProblem, "y")].map((state) => viewOf(state).problem)).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("scrolls a long list with the highlight", () => {
    const state = step(applyAnalysis(after("go x"), list(..."abcdefghijkl")), ...Array(10).fill("down"));
    expect(
      viewOf(state)
        .suggestions.map(({ spans, highlighted }) => textOf(spans) + (highlighted ? "!" : ""))
        .join(""),
    ).toBe("cdefghij!");
  });
});

test("a choice answers with the item that is typed, and refuses or falls back on anything else", () => {
  const answer = (text, otherwise) =>
    questionRows({ type: "choice", question: "?", items: [{ title: "yes" }, { title: "no" }], otherwise })(
      lineOf(text),
    )[0].action;
  expect([answer("").answer, answer("N").answer, answer("es").type, answer("stray typing", 1).answer]).toEqual([
    0,
    1,
    "refuse",
    1,
  ]);
});

test.each([
  ["sign in hunter", true],
  ["sgin hunter", true],
  ["uc | zzz | sign hunter", true],
  ["sign hunter | uc", true],
  ["zzz •", false],
  ["go a | uc", false],
])("%j is marked as secret or not, even if it does not run", (line, secret) => {
  expect(Boolean(actionOf(line, buildCatalogue(commands)).secret)).toBe(secret);
});
