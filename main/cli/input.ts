// Reads standard input, and detects its encoding.

import { openSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { enforceLimit, readChunks } from "../../app/base/limits.ts";
import type { Content } from "../../app/platform/content.ts";
import { decodeText } from "../../userCommands/index.ts";
import { lacksConsoleInput, terminalDevice } from "../platform/index.ts";
import type { LineReader } from "./lineReader.ts";
import { nonBlockingInput, stdin } from "./stdio.ts";

export async function selectionFrom(input: AsyncIterable<Uint8Array>): Promise<Content> {
  const text = decodeText(Buffer.concat(await readChunks(input, "selection")));
  return text ? { text } : {};
}

/**
 * Reads piped input as the selection. Call this only when a command asks for the selection, so that other commands
 * neither block on standard input nor consume the input of an enclosing shell loop.
 */
export async function pipedSelection(): Promise<Content> {
  return isatty(0) || lacksConsoleInput() ? {} : selectionFrom(nonBlockingInput());
}

/** Yields each line of standard input as it arrives. UTF-16 input is first read to its end. */
export async function* pipedLines(): AsyncGenerator<string> {
  let buffered: Buffer[] = [];
  let size = 0;
  let isUtf16 = false;
  const linesIn = (bytes: Buffer): string[] =>
    decodeText(bytes)
      .replace(/\r?\n$|\r$/, "")
      .split(/\r\n?|\n/);
  for await (const chunk of stdin()) {
    isUtf16 ||= chunk.includes(0);
    const end = isUtf16 ? 0 : chunk.lastIndexOf("\n") + 1;
    if (end > 0) {
      yield* linesIn(Buffer.concat([...buffered, chunk.subarray(0, end)]));
      [buffered, size] = [[], 0];
    }
    buffered.push(chunk.subarray(end));
    size += chunk.length - end;
    enforceLimit("selection", size);
  }
  if (size > 0) yield* linesIn(Buffer.concat(buffered));
}

/** Reads from the terminal, even when standard input is a pipe. Undefined when there is no terminal. */
export async function ttyReader(): Promise<LineReader | undefined> {
  const { interactiveReader } = await import("./lineReader.ts");
  if (isatty(0)) return interactiveReader(stdin());
  try {
    return isatty(2) ? interactiveReader(new ReadStream(openSync(terminalDevice, "r"))) : undefined;
  } catch {
    return undefined;
  }
}
