// Measures idle Enso beside an Electron with no window, and how quickly it is back.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureElectron, ONE_ZYGOTE_FLAG } from "../../main/platform/setup/electron.ts";
import { ensureSystemPackages } from "../../main/platform/setup/systemPackages.ts";
import { toBench } from "../../scripts/needs.ts";
import { gtkEditor } from "../rig/applications.ts";
import { CAPS_LOCK, Desktop } from "../rig/desktop.ts";
import { Enso } from "../rig/enso.ts";
import { Key, strokes, tap } from "../rig/keys.ts";
import { end, startStream, words } from "../rig/modelServer.ts";
import { measureIdle } from "./idle.ts";
import { Keycode } from "./keys.ts";
import { printComparison, repeat, stopwatch } from "./stopwatch.ts";

/** Below the line, where a preview appears when no other row fits. */
const IN_PREVIEW = { x: 0, y: 115, width: 300, height: 30 };
const IN_MESSAGE = { x: 500, y: 340, width: 280, height: 120 };

/** Starts Enso, and uses each feature that loads code or starts a process. */
async function useEverything(desktop, editor, settings) {
  const server = createServer((_, response) => startStream(response).end(words("teh parcel") + end()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const model = { url: `http://127.0.0.1:${server.address().port}`, name: "quick" };
  const script = desktop.file("scripts/shout.sh", "tr a-z A-Z");
  const bookmarks = { roots: { bar: { children: [{ name: "Recipes", url: "https://example.org/" }] } } };
  desktop.file(".config/chromium/Default/Bookmarks", JSON.stringify(bookmarks));
  desktop.file("Pictures/report.png", readFileSync("assets/icon.png"));
  const commands = readFileSync("assets/starter.ts", "utf8");
  const enso = await Enso.start(desktop, {
    commands,
    settings: { model, scripts: [resolve(script, "..")], ...settings },
    inspect: false,
  });
  await desktop.copy(readFileSync("assets/icon.png"), { target: "image/png" });

  for (const line of ["recip", "find report", "6 feet in cm", "days until christmas", "paste ", "emoji smile", "go "]) {
    await enso.hold(line);
    await sleep(1500);
    await desktop.keys(...tap(Key.escape), -CAPS_LOCK);
  }
  for (const line of [
    "fix spelling",
    "translate to french",
    "shout",
    "upper case",
    "hello",
    "summarize",
    "shell ls",
    "settings",
  ]) {
    await editor.focus();
    await editor.selectAll();
    await enso.run(line);
    await sleep(1500);
    await desktop.xdotool("key", line === "settings" ? "ctrl+w" : "Escape");
    await sleep(300);
  }
  await enso.saveCommands(`${commands}\n// Saved again.`);
  for (const line of ["6 feet in cm", "days until christmas", "emoji smile"]) {
    await enso.hold(line);
    await sleep(1000);
    await desktop.keys(...tap(Key.escape), -CAPS_LOCK);
  }
  server.close();
  return enso;
}

const LONG_REST_MS = 180_000;
/** Enough for an Enso with `idleAfter: 3` to free its memory. */
const REST_MS = 5000;

function closeOverlay(desktop, trigger = CAPS_LOCK) {
  return desktop.keys(...tap(Key.escape), -trigger).then(() => sleep(500));
}

function byName(rounds) {
  return Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, rounds.map((round) => round[name])]));
}

/**
 * Times the overlay after a rest of three minutes, and again 1.5 seconds later. Twelve Ensos rest at once, each with a
 * function key as its trigger. Every second one keeps its memory, which tells the cost of freeing that from the
 * cost of the pause itself.
 */
async function timeAfterRest(desktop, time, rounds) {
  const programs = [];
  for (const [index, [trigger, key]] of Object.entries(Keycode).entries()) {
    const side = index % 2 === 0 ? "freeing" : "keeping";
    const settings = side === "freeing" ? { trigger } : { trigger, idleAfter: 3600 };
    programs.push({ side, key, enso: await Enso.start(desktop, { commands: "", settings, inspect: false }) });
  }
  async function timeOverlay(key) {
    const times = [await time([key]), await time(strokes("l"))];
    // `lower case` previews the selection, so there is a renderer to free.
    await desktop.keys(...strokes("ow"));
    await sleep(500);
    await closeOverlay(desktop, key);
    return times;
  }
  const samples = { freeing: [], keeping: [] };
  for (let round = 0; round <= rounds; round++) {
    for (const program of programs) {
      if (round > 0) await sleep(Math.max(0, program.lastUsed + LONG_REST_MS - Date.now()));
      const [triggerAfter, keystrokeAfter] = await timeOverlay(program.key);
      await sleep(1000);
      const [trigger, keystroke] = await timeOverlay(program.key);
      program.lastUsed = Date.now();
      if (round > 0) samples[program.side].push({ triggerAfter, keystrokeAfter, trigger, keystroke });
    }
  }
  for (const { enso } of programs) await enso.stop();
  return { freeing: byName(samples.freeing), keeping: byName(samples.keeping) };
}

/** Times what has to wait for the renderer, once Enso has ended that. */
async function timeRenderer(desktop, time, count) {
  const commands = `import { command } from "enso";
    export const cmd_qq = command({ preview: () => "A preview", run() {} });
    export const cmd_jj = () => "A message";`;
  const settings = { idleAfter: 3, hotkeys: { F9: "jj" } };
  const enso = await Enso.start(desktop, { commands, settings, inspect: false });
  const rounds = await repeat(count, async () => {
    await sleep(REST_MS);
    const preview = await time([CAPS_LOCK, ...strokes("qq")], IN_PREVIEW, 600);
    await closeOverlay(desktop);
    await sleep(REST_MS);
    await time([CAPS_LOCK]);
    await desktop.keys(...strokes("qq"));
    await sleep(60);
    const keystrokeMeanwhile = await time(strokes("z"));
    await closeOverlay(desktop);
    await sleep(REST_MS);
    const message = await time(tap(Keycode.F9), IN_MESSAGE, 600);
    await desktop.keys(...tap(Key.escape));
    return { keystrokeMeanwhile, preview, message };
  });
  await enso.stop();
  return byName(rounds);
}

export async function benchMemory() {
  ensureSystemPackages(toBench);
  const desktop = await Desktop.start();
  try {
    // The first program on a display uses some 30 MB more, when GTK probes the GL driver.
    const editor = await gtkEditor(desktop, "teh parcel");
    // One after the other, since two Electrons would share their libraries' memory.
    const { program, flags } = ensureElectron();
    const windowless = await Enso.start(desktop, {
      command: [program, ...flags.filter((flag) => flag !== ONE_ZYGOTE_FLAG), resolve("test/bench/windowless.cjs")],
      inspect: false,
    });
    const bare = await measureIdle(windowless.process.pid).finally(() => windowless.stop());
    const enso = await useEverything(desktop, editor);
    const idle = await measureIdle(enso.process.pid).finally(() => enso.stop());
    const time = await stopwatch(desktop);
    const { freeing, keeping } = await timeAfterRest(desktop, time, 4);
    const waking = await timeRenderer(desktop, time, 15);
    printComparison([
      ["Idle memory, MB", idle.memory, "no window", bare.memory],
      ["Idle CPU, % of a core", idle.cpu, "no window", bare.cpu],
      ["Trigger to overlay after a rest, ms", freeing.triggerAfter, "in use", freeing.trigger],
      ["The same", freeing.triggerAfter, "nothing freed", keeping.triggerAfter],
      ["The first keystroke after a rest, ms", freeing.keystrokeAfter, "in use", freeing.keystroke],
      ["The same", freeing.keystrokeAfter, "nothing freed", keeping.keystrokeAfter],
      ["Trigger and two letters at once, to the first preview, ms", waking.preview],
      ["A keystroke while the renderer starts for that preview, ms", waking.keystrokeMeanwhile],
      ["Hotkey to the first message, ms", waking.message],
    ]);
  } finally {
    await desktop.stop();
  }
}
