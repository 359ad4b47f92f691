// Writes the manual's list of commands from the commands themselves.

import { writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { CommandSummary } from "../../app/commands/catalogue.ts";
import { hintOf } from "../../app/parser/usage.ts";
import { SetupError } from "../../main/platform/setup/programs.ts";
import { compile } from "../../userCommands/loader/compile.ts";
import { BUILT_IN_LIST, readBuiltInList } from "../../userCommands/supervisor/builtInList.ts";
import build from "./build.ts";

function code(text: string): string {
  return `\`${text.replaceAll("\n", "⏎").replaceAll("|", "\\|")}\``;
}

function rowOf({ usage, description, help, examples }: CommandSummary): string {
  const shown = examples
    .filter(({ line, selection }) => line !== usage || selection)
    .map(({ line, selection, result }) =>
      [line === usage ? "" : code(line), selection && `on ${code(selection)}`, result && `→ ${code(result)}`]
        .filter(Boolean)
        .join(" "),
    );
  return `| ${code(usage)} | ${`${description} ${help}`.trim().replace(/\s+/g, " ")} | ${shown.join("<br>")} |`;
}

export async function builtInsPage(): Promise<string> {
  const commands = readBuiltInList(resolve("dist", BUILT_IN_LIST));
  if (!commands) throw new SetupError("The list of built-in commands cannot be read. Delete dist/ and build again.");
  const compiled = await compile(resolve("userCommands/builtin/index.ts"), "enso");
  if (compiled.fault) throw new SetupError(compiled.fault.cause);

  // Each source file becomes a section, which lists its commands in source order.
  const families = new Map<string, string[]>();
  for (const [name, { at }] of Object.entries(compiled.value?.docComments ?? {})) {
    const summary = commands.find((command) => command.summary.name === hintOf(name.slice("cmd_".length)))?.summary;
    const words = hintOf(basename((at?.file ?? "").replace(/.index\.ts$/, ""), ".ts"));
    const family = words.replace(/^./, (first) => first.toUpperCase());
    if (summary) families.set(family, [...(families.get(family) ?? []), rowOf(summary)]);
  }
  const sections = [...families].map(
    ([family, rows]) => `## ${family}\n\n| Command | | Examples |\n|---|---|---|\n${rows.join("\n")}\n`,
  );
  return ["# Built-in commands\n\n`npm run docs` makes this page from `userCommands/builtin/`.\n", ...sections].join(
    "\n",
  );
}

export default async function docs(): Promise<void> {
  await build();
  writeFileSync("docs/built-ins.md", await builtInsPage());
}
