import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { familyOf, memoryOf } from "../bench/idle.ts";
import { useDesktop } from "../desktop/fixture.ts";
import { terminal } from "../rig/applications.ts";
import { CAPS_LOCK } from "../rig/desktop.ts";
import { Key, strokes, tap } from "../rig/keys.ts";
import { procFile, signalLiving } from "../rig/processes.ts";
import { until } from "../rig/until.ts";
import { commands, gesture, some, timeout, whole, word } from "./measure.ts";

const world = useDesktop();

test("reloads leave processes, handles, watchers and memory flat", { timeout }, async () => {
  const enso = await world.start({ commands, inspect: false });
  const { pid } = enso.process;
  const reload = (text) => enso.saveCommands(`${commands} setInterval(() => "${text}", 1000); // ${Math.random()}`);
  function usage() {
    const handles = readdirSync(`/proc/${pid}/fdinfo`).map((name) => procFile(`${pid}/fdinfo/${name}`));
    const watches = handles.flatMap((info) => info.match(/^inotify/gm) ?? []).length;
    return { processes: familyOf(pid).length, handles: handles.length, watches };
  }
  for (const text of ["one", "two", "three"]) await reload(text);
  const before = usage();
  const memory = [];
  for (const [count, text] of some(500, word).entries()) {
    await reload(text);
    if (count % 50 === 0) memory.push(Math.round(memoryOf([pid])));
  }
  // A leak of one for each reload would show even in the short run.
  const room = { processes: 2, handles: 6, watches: 3 };
  await expect
    .poll(() => Object.entries(room).filter(([what, more]) => usage()[what] > before[what] + more))
    .toEqual([]);
  console.log(`Main's memory at every 50th reload, in MB: ${memory.join(", ")}`);
  if (!whole) return;
  // esbuild's process goes two minutes after the last save, and comes back for the next.
  await expect.poll(() => enso.processes(/esbuild|^$/), { timeout: 150_000 }).toEqual([]);
  expect(enso.processes(/host\.js/)).toHaveLength(2);
  await reload("rested");
});

test("ever new rows and icons are painted, long after the easel has had to forget some", { timeout }, async () => {
  const { desktop } = world;
  const enso = await world.start({
    commands: `import { command, noun } from "enso";
      const svg = (id) => '<svg xmlns="http://www.w3.org/2000/svg" id="' + id + '" style="background: red"/>';
      const itemOf = (text) => ({ text, icon: "data:image/svg+xml," + encodeURIComponent(svg(text)) });
      const thing = noun({ label: "thing", suggest: (text) => [..."abcdefgh"].map((end) => itemOf(text + end)) });
      export const cmd_zoo = command({ args: { thing }, run() {} });`,
  });
  const memory = [];
  for (const [count, text] of some(1000, fc.stringMatching(/^[a-z]{8}$/)).entries()) {
    await desktop.keys(CAPS_LOCK, ...strokes(`zoo ${text}`));
    await expect.poll(async () => (await enso.overlay())?.suggestions).toContain(`zoo ${text}h`);
    await expect.poll(() => desktop.colourAt(32, 404)).toBe("#ff0000");
    await desktop.keys(...tap(Key.escape), -CAPS_LOCK);
    if (count % 100 === 0)
      memory.push([enso.process.pid, desktop.server.pid].map((pid) => Math.round(memoryOf([pid]))).join(" + "));
  }
  console.log(`Main's and the X server's memory at every 100th line, in MB: ${memory.join(", ")}`);
});

test("whatever is killed or frozen, at whatever moment, the keyboard is freed and Enso recovers", {
  timeout,
}, async () => {
  const { desktop } = world;
  const shell = await world.open(terminal(desktop));
  const victims = { host: /host\.js/, renderer: /type=renderer/, main: undefined };
  const moments = {
    held: { opening: [CAPS_LOCK], before: strokes("idle a"), after: [-CAPS_LOCK] },
    sticky: { opening: tap(CAPS_LOCK, CAPS_LOCK), before: strokes("idle a"), after: tap(Key.escape) },
    pasting: { opening: [CAPS_LOCK], before: [...strokes("say a"), -CAPS_LOCK], after: [] },
  };
  const kinds = [Object.keys(victims), ["SIGKILL", "SIGSTOP"], Object.keys(moments)].map((names) =>
    fc.constantFrom(...names),
  );
  let enso = await world.start({ commands });
  for (const [victim, signal, moment, delay] of some(40, fc.tuple(...kinds, fc.nat(60)))) {
    const what = `${signal} to ${victim} while ${moment}`;
    const owner = enso.process;
    const pids = victims[victim] ? enso.processes(victims[victim]) : [owner.pid];
    const { opening, before, after } = moments[moment];
    await desktop.keys(...opening);
    // A trigger that comes when main is already stopped or gone is rightly a plain Caps Lock.
    await until("the overlay", async () => (await enso.overlay())?.sticky === (moment === "sticky"));
    await desktop.keys(...before);
    await new Promise((done) => setTimeout(done, delay));
    signalLiving(signal, ...pids);
    await world.open({ close: () => victim === "main" && owner.kill("SIGCONT") });
    await desktop.keys(...after);
    await until(`a free keyboard after ${what}`, () => desktop.keyboardIsFree());
    const typed = shell.text().length;
    await desktop.keys(...strokes("z"));
    await until(`a letter in its case after ${what}`, () => shell.text().slice(typed).includes("z"));

    if (signal === "SIGSTOP") signalLiving("SIGCONT", ...pids);
    else if (victim === "main") enso = await world.start({ home: enso.home });
    const pasted = shell.text().length;
    await until(`a command to work after ${what}`, async () => {
      await desktop.keys(...gesture("say ok"));
      return until("it", () => shell.text().slice(pasted).includes("<ok>"), 3000).catch(() => false);
    });
  }
});
