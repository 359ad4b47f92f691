// `enso run` loads the built-in commands' code only when it is needed. The user's commands must not notice.
import { expect, test } from "vitest";
import { homeWith, printed } from "./homeFolder.ts";

const commands = `
import { createRequire } from "node:module";
import { command, nouns } from "enso";
const isLoaded = () => Object.keys(createRequire(process.execPath).cache).some((file) => file.endsWith("built-ins.cjs"));

export const cmd_loads = async (enso) => [isLoaded(), await enso.execute("calculate 6*7"), isLoaded()].join(" ");
export const cmd_both = async (enso) =>
  (await Promise.all([enso.execute("calculate 1+1"), enso.execute("inner"), enso.execute("calculate 2+2")])).join(" ");
export const cmd_inner = (enso) => enso.execute("calculate 3+3");
export const cmd_lower_case = () => "own";
export const cmd_overridden = async (enso) => enso.execute("calculate 1+1 | lower case");
export const cmd_which = command({ args: { name: nouns.command }, run: (_, { name }) => \`\${name} \${isLoaded()}\` });
export const cmd_all = async (enso) => JSON.stringify(await enso.launcher.commands());
`;

test.each([
  ["loads", "false 42 true"],
  ["both", "2 6 4"],
  ["lower case", "own"],
  ["overridden", "own"],
  ["lower case | upper case", "OWN"],
  ["which sort li", "sort lines false"],
  ["which lower case", "lower case false"],
  ["loud", "OWN"],
])("“%s” gives %s, with a cold cache and a warm one", async (line, result) => {
  const { enso } = homeWith(commands, {
    ".ensorc.ts": 'export default { aliases: { loud: "lower case | upper case" } };',
  });
  expect(await enso(["run", line])).toEqual(printed(`${result}\n`));
  expect(await enso(["run", line])).toEqual(printed(`${result}\n`));
});

test("an alias in the command file finds a built-in command", async () => {
  const { enso } = homeWith('import { alias } from "enso"; export const cmd_loud = alias("upper case");');
  expect(await enso("run loud", "a")).toEqual(printed("A\n"));
});

test("a built-in command that a plugin removes stays removed", async () => {
  const { enso } = homeWith(undefined, {
    ".ensorc.ts": 'export default { plugins: ["./plugin.ts"] };',
    "plugin.ts": 'export const load = (host) => console.log(host.unregister("upper case"));',
  });
  expect(await enso("run upper case", "a")).toMatchObject({
    out: "",
    err: expect.stringMatching(/^true\n/),
    status: 2,
  });
});

test.each(["C.UTF-8", "de_DE.UTF-8", "tr_TR.UTF-8"])(
  "the list from the build is the one that a host makes, in the locale %s",
  async (locale) => {
    const { enso } = homeWith(commands, {}, { LC_ALL: locale });
    const [fromBuild, fromHost] = [await enso("run all"), await enso("list --json")].map(({ out }) => JSON.parse(out));
    expect(fromBuild.length).toBeGreaterThan(50);
    expect(fromBuild).toEqual(fromHost);
  },
);

test.each([
  ["in pieces", "(printf a; sleep 0.5; printf b) | enso run echo", "ab\n"],
  ["late", "(sleep 1; printf ab) | enso run echo", "ab\n"],
  ["from a file", "printf ab > in; enso run echo < in", "ab\n"],
  ["from a device", "enso run echo < /dev/null", "nothing\n"],
  ["in bulk", "seq 500000 > in; cat in | enso run echo | cmp - in && echo same", "same\n"],
  ["past a command that needs none", "printf ab | (enso run quiet; cat)", "quiet\nab"],
])("text reaches the user's command %s", async (_, script, out) => {
  const { enso } = homeWith(`export const cmd_echo = async (enso) => (await enso.getSelection()).text ?? "nothing";
    export const cmd_quiet = () => "quiet";`);
  expect(await enso.shell(script)).toEqual(printed(out));
});

test("Ctrl+C reaches a command that waits for the rest of its input", async () => {
  const { enso } = homeWith(`export function cmd_wait(enso) {
    enso.signal.addEventListener("abort", () => console.log("stopped"));
    return enso.getSelection();
  }`);
  const { child, ended } = enso.start("run wait");
  // More than a pipe holds, so the program has begun to read.
  await new Promise((done) => child.stdin.write("x".repeat(1_000_000), done));
  child.kill("SIGINT");
  expect(await ended).toEqual({ out: "", err: "stopped\n", status: 130 });
});
