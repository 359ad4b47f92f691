// The built-in commands' names and descriptions, which the build writes to a file. Main adds them to the user's
// commands, so a host need not load their code unless one of them runs.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import type { CommandInfo } from "../../app/commands/catalogue.ts";
import { foldWords } from "../../app/matching/fold.ts";

/** It is in V8's serialization format, which unlike JSON keeps patterns and typed arrays. */
export const BUILT_IN_LIST = "built-in-list.bin";

/** Undefined if the file cannot be read, as when a newer Node has written it. The host then lists the commands itself. */
export function readBuiltInList(file: string): CommandInfo[] | undefined {
  try {
    return deserialize(readFileSync(file));
  } catch {
    return undefined;
  }
}

/** The user's commands replace the built-in ones of the same name, as they do in a host. */
export function withBuiltIns(own: CommandInfo[], builtIns: CommandInfo[]): CommandInfo[] {
  return [...new Map([...builtIns, ...own].map((command) => [foldWords(command.summary.name), command])).values()];
}
