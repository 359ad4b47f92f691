import { expect, test } from "vitest";
import { computeUsageWeights, emptyUsageHistory } from "../../../../app/commands/usageHistory.ts";
import { rowsOf } from "../../../../app/overlay/rows.ts";
import { lineOf } from "../../../../app/parser/line.ts";
import { hostsWith } from "../../hostRig.ts";

const [NO, YES] = [0, 1];

/** The model is a stand-in that only claims to be at `host`. */
async function withSelection(host = "models.example") {
  const rig = await hostsWith(`import { alias, command } from "enso";
    export const cmd_shout = async (enso) => enso.model.ask((await enso.getSelection()).text.toUpperCase());
    export const cmd_wrapper = (enso) => enso.execute("de");
    export const cmd_lookup = alias("define");
    export const cmd_peek = command({ preview: (enso) => enso.confirmSending("a", "b").then(() => "sent"), run() {} });`);
  const sent = [];
  Object.assign(rig.environment, {
    describeModel: () => ({ name: "test", host, context: 4096 }),
    routeModelRequest: ({ prompt }) => sent.push(prompt) && { answer: "An answer." },
  });
  /** Runs the line as the overlay would, and resolves to the questions that it asked. */
  async function enter(line, ...answers) {
    Object.assign(rig, { answers, asked: [] });
    const [{ action }] = rowsOf(lineOf(line), rig.catalogue, computeUsageWeights(emptyUsageHistory, 0));
    const outcome = await rig.hosts.run(action.invocation, rig.environment, new AbortController().signal);
    expect(outcome.fault).toBeUndefined();
    return rig.asked.map(({ question }) => question);
  }
  return Object.assign(rig, { selection: { text: "my diary" }, sent, enter });
}

test("an abbreviation asks before the selection goes to a model on another machine, and only a yes is remembered", async () => {
  const rig = await withSelection();
  for (const line of ["summ", "fix gr", "rewr shorter", "transl to french", "shou", "trim | summ", "summ"])
    expect(await rig.enter(line, NO)).toEqual(["Send the selection to models.example?"]);
  expect([rig.sent, rig.pasted]).toEqual([[], []]);
  expect(await rig.enter("summ", YES)).toHaveLength(1);
  expect(await rig.enter("SUMM")).toEqual([]);
  expect(await rig.enter("rewrite shorter")).toEqual([]);
  expect(rig.sent).toEqual(Array(3).fill("my diary"));
});

test.each(["localhost:11434", "127.0.0.1", "[::1]:8080"])("a model at %s needs no question", async (host) => {
  const rig = await withSelection(host);
  expect([await rig.enter("summ"), rig.sent]).toEqual([[], ["my diary"]]);
});

test("typed text is sent with no question, even by a command that has looked at the selection", async () => {
  const rig = await withSelection();
  expect(await rig.enter("transl to french hello", 0)).toEqual([expect.stringMatching(/^Replace the selection/)]);
  expect(rig.sent).toEqual(["hello"]);
});

test("one letter is confirmed as such, and an alias of a search asks as the search does", async () => {
  const rig = await withSelection();
  expect(await rig.enter("y", 0, NO)).toEqual(["Run “youtube”?", "Send the selection to www.youtube.com?"]);
  expect(await rig.enter("looku", NO)).toEqual(["Send the selection to en.wiktionary.org?"]);
  expect(rig.opened).toEqual([]);
});

test("a line from a script or from `execute` is not asked about", async () => {
  const rig = await withSelection();
  await rig.run("de");
  expect(rig.asked).toEqual([]);
  expect(await rig.enter("wrapp")).toEqual([]);
  expect(rig.opened).toHaveLength(2);
});

test("a preview is never told that it may send", async () => {
  const rig = await withSelection();
  expect((await rig.analyseLine("peek")).preview.note).toMatch(/^A preview may only read/);
});
