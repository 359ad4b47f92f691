import { command, type Enso } from "enso";

type Summary = Awaited<ReturnType<Enso["launcher"]["commands"]>>[number];

function code(text: string): string {
  const fence = "`".repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)));
  return `${fence} ${text.replaceAll("\n", "⏎")} ${fence}`;
}

function helpPage({ description, help, synonyms, examples, author, homepage, plugin, at }: Summary): string {
  const exampleLines = examples.map(({ line, selection, result }) =>
    [`- ${code(line)}`, selection && `on ${code(selection)}`, result && `gives ${code(result)}`]
      .filter(Boolean)
      .join(" "),
  );
  const source = plugin ?? at?.file;
  return [
    description || "It has no description.",
    help,
    synonyms.length > 0 && `Also called: ${synonyms.join(", ")}`,
    examples.length > 0 && `### Examples\n\n${exampleLines.join("\n")}`,
    [author && `By ${author}`, homepage, source && `From ${code(source)}`].filter(Boolean).join(" · "),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/**
 * Shows every command with its help.
 *
 * With a command's name, as in `help put`, it shows that command's help in the reader.
 */
export async function cmd_help(enso: Enso, command?: string): Promise<void> {
  const named = (await enso.launcher.commands()).find(({ name }) => name.toLowerCase() === command?.toLowerCase());
  if (!named || (await enso.launcher.isTerminal())) return enso.launcher.showHelp(command);
  await enso.displayText(helpPage(named), { title: named.usage, markdown: true });
}
cmd_help.examples = [{ line: "help put" }];

/**
 * Opens your command file in the editor.
 *
 * Every function that `~/.ensocommands.ts` exports as `cmd_…` is a command as soon as you save.
 */
export function cmd_edit_commands(enso: Enso): Promise<void> {
  return enso.launcher.editCommands();
}
cmd_edit_commands.examples = [{ line: "edit commands" }];

/** Opens Enso's settings. */
export function cmd_settings(enso: Enso): Promise<void> {
  return enso.launcher.showSettings();
}
cmd_settings.synonyms = ["preferences"];
cmd_settings.examples = [{ line: "settings" }];

/**
 * Inserts the last command's result.
 *
 * A slow command does not paste once you have gone on to something else. Its result waits here.
 */
export async function cmd_put(enso: Enso): Promise<void> {
  const result = await enso.launcher.lastResult();
  if (result) await enso.setSelection(result);
  else enso.displayMessage("There is no result to put yet.");
}
cmd_put.examples = [{ line: "put" }];

/**
 * Shows the selection in the reader, or with none the last result.
 *
 * While a tile says that a result is ready, it shows that result.
 */
export const cmd_read = command({
  accepts: ["text"],
  secondary: true,
  async run(enso) {
    const waiting = await enso.launcher.waitingResult();
    const text = (waiting ?? (await enso.getSelection())).text ?? (await enso.launcher.lastResult())?.text;
    if (!text) throw new Error("Nothing is selected, and there is no result yet.");
    await enso.displayText(text);
  },
  examples: [{ line: "read", selection: "some words", result: "some words" }],
});

/**
 * Runs the last command again.
 *
 * It acts on what is selected now.
 */
export async function cmd_again(enso: Enso): Promise<void> {
  if (!(await enso.launcher.repeat())) enso.displayMessage("Nothing has been run yet.");
}
cmd_again.confirm = "letter";
cmd_again.examples = [{ line: "again" }];

/**
 * Stops every running command.
 *
 * A command gets half a second to act on its `signal`, and is then ended by force.
 */
export async function cmd_stop(enso: Enso): Promise<void> {
  const names = await enso.launcher.stop();
  enso.displayMessage(names.length > 0 ? `Stopped ${names.join(", ")}.` : "Nothing is running.");
}
cmd_stop.confirm = "abbreviated";
cmd_stop.examples = [{ line: "stop" }];

/** Quits Enso, and gives Caps Lock back. */
export function cmd_quit(enso: Enso): Promise<void> {
  return enso.launcher.quit();
}
cmd_quit.examples = [{ line: "quit" }];
cmd_quit.keywords = ["exit"];
cmd_quit.confirm = "abbreviated";
