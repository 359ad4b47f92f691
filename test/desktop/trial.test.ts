// `enso doctor --try`, on a working Enso and on copies of it in which one part is broken.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { gtkEditor } from "../rig/applications.ts";
import { CAPS_LOCK } from "../rig/desktop.ts";
import { strokes } from "../rig/keys.ts";
import { programIn, sharedCache } from "../rig/program.ts";
import { until } from "../rig/until.ts";
import { expectTrialPassed } from "../trialContract.ts";
import { useDesktop } from "./fixture.ts";

const world = useDesktop();
const program = (command, home = mkdtempSync(join(world.desktop.folder, "home-"))) =>
  programIn(home, { ...world.desktop.env, ...sharedCache }, command);

/** A copy of the built program with a piece of its code replaced. It is inside the project, where its packages are. */
function broken(pattern, replacement) {
  mkdirSync("test-output", { recursive: true });
  const folder = mkdtempSync(resolve("test-output/broken-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync("dist", folder, { recursive: true });
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".js"))
    .map((name) => join(folder, name));
  const matching = files.filter((file) => pattern.test(readFileSync(file, "utf8")));
  expect(matching, `code that matches ${pattern}`).not.toEqual([]);
  for (const file of matching) writeFileSync(file, readFileSync(file, "utf8").replace(pattern, replacement));
  return join(folder, "cli.cjs");
}

test("it passes, and leaves the other window, the clipboard and the lock alone", async () => {
  const { desktop } = world;
  const editor = await world.open(gtkEditor(desktop, "mine"));
  await editor.selectAll();
  await desktop.offer({ UTF8_STRING: "OLD", "text/html": "<b>OLD</b>" });
  const { out, status } = await program()("doctor --try");
  expectTrialPassed(out);
  expect([status, out]).toEqual([0, expect.stringContaining("it is back, in 2 formats")]);
  await desktop.waitForFocus();
  expect([await editor.text(), await desktop.clipboard("text/html"), (await desktop.locks()).caps]).toEqual([
    "mine",
    "<b>OLD</b>",
    false,
  ]);
});

test("it tries the user's own trigger", async () => {
  const home = mkdtempSync(join(world.desktop.folder, "home-"));
  writeFileSync(join(home, ".ensorc.ts"), 'export default { trigger: "Ctrl+F12" };');
  const { out } = await program(undefined, home)("doctor --try");
  expectTrialPassed(out);
  expect(out).toMatch(/Ctrl\+F12 opens Enso/);
});

test("with --manual it asks for each key, and sends none", async () => {
  const { desktop } = world;
  const { seen, ended } = program().start("doctor --try --manual");
  const asks = (pattern) =>
    until(
      () => `${pattern} in:\n${seen.out}`,
      () => pattern.test(seen.out),
      60_000,
    );
  await asks(/press the A key/);
  await desktop.keys(...strokes("a"));
  await asks(/run the line “qqq ok”/);
  await desktop.keys(CAPS_LOCK, ...strokes("qqq ok"), -CAPS_LOCK);
  await asks(/press the A key.*press the A key/s);
  await desktop.keys(...strokes("a"));
  expectTrialPassed((await ended).out);
});

test("it refuses while Enso runs, and names a trigger that another program holds", async () => {
  const enso = await world.start();
  expect(await program(undefined, enso.home)("doctor --try")).toMatchObject({
    status: 1,
    err: expect.stringMatching(/Run “enso quit” first/),
  });
  expect(await program()("doctor --try")).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^✗ Start .*holds the trigger/s),
  });
});

test.each([
  ["Trigger", /function pressTrigger\(\w+,\w+\)\{/, "$&return{state:{phase:'idle'},effect:'pass'};"],
  ["Typed line", /keyOf\((keysym\w*),\w+,\w+\)\{/, "$&if($1===111)return;"],
  ["Selection", /async read\(\{pasteKeys,agreed\}\)\{(?=const app\w*=await this\.#focusedApp)/, "$&return{};"],
  ["Replacement", /async replace\(paste\w*\)\{(?=this\.#finalOutcome)/, "$&return'pasted';"],
  ["Clipboard", /await (driver\w*)\.save\(\)/, "await $1.encode({text:'lost'})"],
  ["Reload", /function nextChange\(\w+,\w+\)\{/, "$&return new Promise(()=>{});"],
])("it fails at “%s” when that part is broken", async (step, pattern, replacement) => {
  const { desktop } = world;
  await desktop.copy("OLD");
  const { out, status } = await program(broken(pattern, replacement))("doctor --try");
  expect([status, out.match(/^✗ (\w+(?: line| Lock)?)/gm)], out).toEqual([1, [`✗ ${step}`]]);
  await expect.poll(() => desktop.keyboardIsFree()).toBe(true);
});

test("it fails at “Caps Lock” when the lock changes", async () => {
  const { seen, ended } = program().start("doctor --try");
  await until("the replacement", () => seen.out.includes("✓ Replacement"), 60_000);
  await world.desktop.setLocks({ caps: true });
  expect(await ended).toMatchObject({ status: 1, out: expect.stringMatching(/^✗ Caps Lock/m) });
});
