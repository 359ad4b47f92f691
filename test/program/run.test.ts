import { readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { until } from "../rig/until.ts";
import { homeWith, printed } from "./homeFolder.ts";

const commands = `
import { command } from "enso";
export const cmd_echo = (enso, text) => "[" + text + "]";
export function cmd_fail() {
  throw new Error("no luck");
}
export const cmd_sized = command({ options: { size: { type: "number" }, help: { type: "boolean" } }, run: (enso, given) => JSON.stringify(given) });
export async function cmd_noisy(enso) {
  console.log("logged");
  enso.displayMessage("x".repeat(3000) + "\\x1b[2J");
  await enso.setSelection("first");
  await enso.setSelection("last");
  return "returned";
}
export const cmd_exit = () => process.exit(7);
export const cmd_linger = () => { setInterval(() => {}, 1000); return "done"; };
export const cmd_where = () => { process.chdir("/usr"); return process.cwd(); };
export const cmd_many = () => "line\\n".repeat(200000);
export const cmd_name = async (enso) => "Hi " + await enso.prompt("Name?", { default: "you", validate: (name) => name === "x" && "Too short." });
export const cmd_password = async (enso) => (await enso.prompt("Password?", { secret: true })).length + " letters";
export const cmd_fruit = (enso) => enso.choose("Which?", ["apple", { title: "pear", value: "a pear" }]);
export const cmd_sure = async (enso) => "sure: " + await enso.confirm("Sure?");
export async function cmd_wait(enso) {
  enso.displayMessage("waiting");
  await new Promise((resolve) => enso.signal.addEventListener("abort", resolve));
  enso.displayMessage("cleaned up");
}
export async function cmd_spin(enso) { console.log("spinning"); while (!enso.signal.aborted); }
export const cmd_keep = (enso, key) => enso.storage.shared("s").set(key, true);
export const cmd_kept = async (enso, keys) => String(await Promise.all(keys.split(" ").map((key) => enso.storage.shared("s").get(key))));
export const cmd_deploy = (enso, target) => target;
cmd_deploy.validArgs = async () => ["staging", "production"];
export const cmd_other = (enso, target) => target;
cmd_other.validArgs = () => { console.log("asked"); return []; };
export const startup_hello = () => console.log("started up");
`;

test.each([
  ["run upper case", "hi\n", "HI\n"],
  ["run upper case", "hi", "HI\n"],
  ["run sort lines | upper case", "b\r\na\r\n", "A\r\nB\r\n"],
  [["run", "echo", "a  b", "'c'"], "", "[a  b 'c']\n"],
  ["run echo", "piped", "[piped]\n"],
  ["run 2+2", "", "4\n"],
  ["run -3*2", "", "-6\n"],
  ["run sized --size 2 --help", "", '{"size":2,"help":true}\n'],
  ["run deploy prod", "", "production\n"],
  ["run linger", "", "done\n"],
  ["run where", "", "/usr\n"],
])("enso %s on %j prints %j, and nothing else", async (line, input, out) => {
  expect(await homeWith(commands).enso(line, input)).toEqual(printed(out));
});

test.each([
  ["UTF-8 with a BOM", Buffer.from("\ufeffé ß\n")],
  ["UTF-16", Buffer.from("\ufeffé ß\n", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\ufeffé ß\n", "utf16le").swap16()],
  ["UTF-16 with no BOM", Buffer.from("é ß\n", "utf16le")],
  ["Windows-1252", Buffer.from("é ß\n", "latin1")],
])("input in %s is decoded correctly", async (_, input) => {
  expect(await homeWith().enso("run upper case", input)).toEqual(printed("É SS\n"));
});

test.each([
  ["run fail", 1, /^Error in “fail”, at ~\/.ensocommands.ts:5: no luck$/m],
  ["run exit", 1, /process.exit\(7\)/],
  ["run name", 1, /It asks “Name\?”, and there is no terminal/],
  ["run shut down", 1, /no terminal/],
  ["run go x", 1, /only in the desktop app. “enso send”/],
  ["send echo a", 1, /Enso is not running/],
  ["show", 1, /Enso is not running/],
  ["start", 1, /no X11 display/],
  ["run uper case", 2, /“uper case” is not a command. Did you mean “upper case”/],
  ["run echo", 2, /needs its text/],
  ["run deploy mars", 2, /“mars” is not a known target/],
  ["run sized --colour", 2, /--colour/],
  ["run", 2, /missing required argument/],
  ["fly", 2, /unknown command 'fly'/],
  ["completion csh", 2, /bash, zsh, fish/],
])("enso %s exits with %i and prints the reason", async (line, status, err) => {
  expect(await homeWith(commands).enso(line)).toEqual({ out: "", status, err: expect.stringMatching(err) });
});

test("standard output has the result alone, and messages are printed in full with control characters escaped", async () => {
  expect(await homeWith(commands).enso("run noisy")).toEqual({
    out: "last\n",
    err: `logged\n${"x".repeat(3000)}\\u{1b}[2J\nreturned\n`,
    status: 0,
  });
});

test("a closed pipe ends the program quietly", async () => {
  expect(await homeWith(commands).enso.shell("enso run many | head -1")).toEqual(printed("line\n"));
});

test("a command that needs no selection leaves standard input alone", async () => {
  const script = "printf 'a\\nb\\n' | while read word; do enso run echo $word; done";
  expect(await homeWith(commands).enso.shell(script)).toEqual(printed("[a]\n[b]\n"));
});

test.each(["run upper case", "repl"])("input over the limit is refused, naming the limit: %s", async (line) => {
  const { err, status } = await homeWith().enso(line, Buffer.alloc(33 * 2 ** 20, "a"));
  expect([status, err]).toEqual([1, expect.stringMatching(/limit of 32 MB/)]);
});

test.each([
  ["wait", "waiting\ncleaned up\n"],
  ["spin", "spinning\n"],
])("Ctrl+C ends “%s”", async (name, err) => {
  const { child, seen, ended } = homeWith(commands).enso.start(`run ${name}`);
  await until("the command", () => seen.err);
  child.kill("SIGINT");
  expect(await ended).toEqual({ out: "", err, status: 130 });
});

test("programs that run at once lose none of one another's storage", async () => {
  const { enso } = homeWith(commands);
  const keys = [..."abcdef"];
  await Promise.all(keys.map((key) => enso(`run keep ${key}`)));
  expect(await enso(`run kept ${keys.join(" ")}`)).toEqual(printed(`${keys.map(() => true)}\n`));
});

test("the cache is not used for a file that has changed, and a damaged cache is rebuilt", async () => {
  const { enso, path } = homeWith('import { word } from "./word.ts"; export const cmd_word = () => word;', {
    "word.ts": 'export const word = "one";',
  });
  expect(await enso("run word")).toEqual(printed("one\n"));
  writeFileSync(path("word.ts"), 'export const word = "two";');
  expect(await enso("run word")).toEqual(printed("two\n"));
  expect(
    await enso.shell("for file in .local/share/enso-launcher/cache/*; do echo '{' > $file; done; enso run word"),
  ).toEqual(printed("two\n"));
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length / 2)],
  ["from another build", (bytes) => Buffer.from(bytes.toString("latin1").replace('"stamp":"', '"stamp":"1'), "latin1")],
])("Enso's compiled code is cached once, and again if the cache is %s", async (_, spoil) => {
  const { enso, path } = homeWith(commands);
  const files = ["run", "user-commands"].map((name) => path(`.local/share/enso-launcher/cache/${name}.v8`));
  async function inodesAfterRun() {
    // A declared command works only if the module "enso" is the host's own instance.
    expect(await enso("run sized --size 2")).toEqual(printed('{"size":2,"help":false}\n'));
    return files.map((file) => statSync(file).ino);
  }
  const first = await inodesAfterRun();
  expect(await inodesAfterRun()).toEqual(first);
  for (const file of files) writeFileSync(file, spoil(readFileSync(file)));
  const second = await inodesAfterRun();
  expect(second.map((inode, index) => inode === first[index])).toEqual([false, false]);
  expect(await inodesAfterRun()).toEqual(second);
});

test("the settings apply, and a broken command file is reported while the built-ins still work", async () => {
  const { enso } = homeWith("\nexport const = ;", {
    ".ensorc.ts": 'export default { aliases: { loud: "upper case" }, disabled: ["lower case"] };',
  });
  expect(await enso("run loud", "a")).toEqual({
    out: "A\n",
    status: 0,
    err: expect.stringMatching(/^~\/.ensocommands.ts:2: /),
  });
  expect((await enso("run lower case", "A")).status).toBe(2);
});

describe("on a terminal", () => {
  test("questions are asked, checked, masked and cancelled", async () => {
    const terminal = await homeWith(commands).enso.terminal();
    await terminal.enter("enso run name", /Name\? \[you\]$/);
    await terminal.enter("x", /Too short.\nName\? \[you\] x$/);
    await terminal.enter("ena", /Hi xena\n\$$/);
    await terminal.enter("echo piped | enso run password", /Password\?$/);
    await terminal.enter("hunter2", /Password\?\n7 letters\n\$$/);
    await terminal.enter("enso run fruit", /2 {2}pear\nName or number:$/);
    await terminal.enter("plum", /none of the choices.\nName or number:$/);
    await terminal.enter("2", /a pear\n\$$/);
    await terminal.enter("enso run sure", /Sure\? \[y\/N\]$/);
    await terminal.enter("", /sure: false\n\$$/);
    await terminal.enter("enso run name; echo status $?", /\[you\]$/);
    terminal.keys("Escape");
    await terminal.shows(/status 130\n\$$/);
    expect(terminal.screen()).not.toMatch(/hunter/);
  });

  test("the REPL completes, keeps a history, reloads, and survives Ctrl+C", async () => {
    const extra = `import { mode, nouns } from "enso";
      export const cmd_twice = mode({ prompt: "twice", run: (enso, line) => line + line });
      export const cmd_login = command({ args: { key: { noun: nouns.text, secret: true } }, run: () => "in" });`;
    const { enso, path } = homeWith(commands + extra);
    const terminal = await enso.terminal();
    await terminal.enter("enso repl", /enso>$/);
    terminal.keys("depl", "Tab");
    await terminal.shows(/enso> deploy$/);
    terminal.type(" st");
    await terminal.shows(/deploy st$/);
    terminal.keys("Tab");
    await terminal.shows(/deploy staging$/);
    await terminal.enter("", /\nstaging\nenso>$/);
    await terminal.enter(".select kiwi\rupper case\rencode base64", /KIWI\n.*\nS0lXSQ==\nenso>$/);
    await terminal.enter("twice", /twice>$/);
    await terminal.enter("ab", /abab\ntwice>$/);
    await terminal.enter("exit", /enso>$/);
    await terminal.enter("login hunter2", /in\nenso>$/);
    await terminal.enter("spin", /spinning$/);
    terminal.keys("C-c");
    await terminal.shows(/enso>$/);
    await terminal.enter("echo alive", /\[alive\]\nenso>$/);
    await terminal.enter("again", /again\n\[alive\]\nenso>$/);

    writeFileSync(path(".ensocommands.ts"), 'export const cmd_fresh = () => "new code";');
    await terminal.shows(/Loaded ~\/.ensocommands.ts\nenso>$/);
    writeFileSync(path(".ensocommands.ts"), "export const = ;");
    await terminal.shows(/ensocommands.ts:1: .*\nenso>$/);
    await terminal.enter("fresh", /new code\nenso>$/);
    terminal.keys("C-d");
    await terminal.shows(/\$$/);

    await terminal.enter("enso repl", /enso>$/);
    terminal.keys("Up");
    await terminal.shows(/enso> fresh$/);
    expect(readFileSync(path(".local/share/enso-launcher/repl.json"), "utf8")).not.toMatch(/hunter|"ab"/);
  });

  test("the REPL stores no line that failed or was declined, and “clear history” empties its file", async () => {
    const { enso, path } = homeWith(commands);
    const stored = () => JSON.parse(readFileSync(path(".local/share/enso-launcher/repl.json"), "utf8")).data;
    const terminal = await enso.terminal();
    await terminal.enter("enso repl", /enso>$/);
    await terminal.enter("echo kept", /\[kept\]\nenso>$/);
    await terminal.enter("sure", /Sure\?/);
    await terminal.enter("n", /sure: false\nenso>$/);
    await terminal.enter("zzqSecret", /not a command.*\nenso>$/s);
    await terminal.enter("8472Secret!x", /8472Secret!x\n.+\nenso>$/s);
    terminal.keys("Up");
    await terminal.shows(/enso> 8472Secret!x$/);
    expect(stored()).toEqual(["echo kept"]);

    terminal.keys("C-u");
    await terminal.enter("clear history", /lines are cleared.*\nenso>$/s);
    expect(stored()).toEqual([]);
    terminal.keys("Up");
    await terminal.shows(/enso> clear history$/);
    // Past the oldest line, Up gives an empty one.
    terminal.keys("Up");
    await terminal.shows(/enso>$/);
  });

  test.each([
    ["bash", "PS1='$ ' bash --norc", 'eval "$(enso completion bash)"'],
    ["zsh", "PS1='$ ' zsh -f", 'autoload compinit; compinit -u -D; eval "$(enso completion zsh)"'],
    [
      "fish",
      `fish -N -C 'function fish_prompt; echo "\\$ "; end; set fish_autosuggestion_enabled 0'`,
      "enso completion fish | source",
    ],
  ])("%s completes subcommands, names and arguments, as text", async (_, shell, setUp) => {
    const source = `export const cmd_deploy_site = (enso, target) => "[" + target + "]";
      cmd_deploy_site.validArgs = [...Array(20).keys()].map((n) => "s" + n).concat("x$(id)");`;
    const terminal = await homeWith(source).enso.terminal(shell);
    await terminal.enter(`${setUp}; echo set up`, /\nset up\n\$$/);
    for (const [typed, line] of [
      ["enso ru", /enso run$/],
      ["depl", /run deploy$/],
      ["", /deploy site$/],
      ["x", /site x.+$/],
    ]) {
      terminal.type(`${typed}\t`);
      await terminal.shows(line);
    }
    await terminal.enter("", /\[x\$\(id\)\]\n\$$/);
  });
});

test("a REPL that is piped a script answers questions from it, and ends with the last failure's status", async () => {
  const { enso } = homeWith(commands);
  expect(await enso("repl", Buffer.from("\ufeffecho a\r\nname\r\nAda\r\n", "utf16le"))).toEqual(
    printed("[a]\nHi Ada\n"),
  );
  expect(await enso("repl", "fail\ny\necho b\nquit\necho c")).toMatchObject({
    out: "[b]\n",
    err: expect.stringMatching(/Nothing was asked/),
    status: 1,
  });
});

test("“again” never repeats itself, or another command that repeats", async () => {
  const { enso } = homeWith(`${commands}
    export const cmd_redo = async (enso) => void (await enso.launcher.repeat());`);
  expect(await enso("repl", "again\nagain\nredo\nagain\n")).toEqual({
    out: "",
    err: "Nothing has been run yet.\n".repeat(3),
    status: 0,
  });
  expect(await enso("repl", "echo a\nagain\nredo\nagain\n")).toEqual(printed("[a]\n".repeat(4)));
});
