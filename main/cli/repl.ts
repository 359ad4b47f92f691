import { isatty } from "node:tty";
import { ExitStatus, type Session, type Terminal } from "../../app/ipc/terminal.ts";
import type { Content } from "../../app/platform/content.ts";
import { tildePath } from "../paths.ts";
import { lacksConsoleInput } from "../platform/index.ts";
import { TerminalSession } from "../run/terminalSession.ts";
import { replHistoryFormat } from "../stores/replHistory.ts";
import { pipedLines, ttyReader } from "./input.ts";
import { type LineReader, scriptReader } from "./lineReader.ts";
import { printMessage } from "./output.ts";
import { requireApp, runInterruptibly } from "./run.ts";
import { openStore, startStandalone } from "./standalone.ts";
import { createTerminal } from "./terminal.ts";

const MAX_HISTORY_LINES = 500;
const GREETING = "Tab completes, “help” lists the commands, “.select text” sets the selection, Ctrl+D leaves.";

interface Engine {
  session: Session;
  finish?(): Promise<void>;
}

/** The lines that Up recalls: those that are stored, and until the REPL ends also those that may not be. */
class LineHistory {
  readonly #store = openStore("repl.json", replHistoryFormat);
  #stored = this.#store.data;
  #recent: string[] = [];

  /** Latest first. */
  read(): string[] {
    const stored = this.#store.readLatest();
    // “clear history” has emptied the file, here or in another process.
    if (stored !== this.#stored && stored.length === 0) this.#recent = [];
    this.#stored = stored;
    return [...new Set([...this.#recent, ...stored])];
  }

  async add(line: string, storable = false): Promise<void> {
    const withLine = (earlier: string[]): string[] => [...new Set([line, ...earlier])].slice(0, MAX_HISTORY_LINES);
    this.#recent = withLine(this.read());
    if (storable) await this.#store.update(withLine);
  }
}

async function attached(terminal: Terminal, leave: () => void): Promise<Engine> {
  const { remote, closed } = await requireApp(terminal);
  void closed.then(() => {
    printMessage("Enso has quit.");
    leave();
  });
  return { session: remote };
}

async function standalone(
  terminal: Terminal,
  lines: LineReader,
  quit: () => void,
  watchUntil: AbortSignal,
): Promise<Engine> {
  let started = false;
  const onLoaded = (problems: string[], file: string): void =>
    lines.printAbove(() => {
      problems.forEach(printMessage);
      if (started && problems.length === 0) printMessage(`Loaded ${tildePath(file)}`);
    });
  const local = await startStandalone({ onLoaded: onLoaded, watchUntil, quit });
  started = true;
  return { session: new TerminalSession(local, terminal), finish: local.finish };
}

/** Runs `enso repl`. For a piped script, resolves to the status of the last line that failed. */
export async function repl(attach: boolean): Promise<ExitStatus> {
  const lines = ((isatty(0) || lacksConsoleInput()) && (await ttyReader())) || scriptReader(pipedLines());
  const history = new LineHistory();
  const leaving = new AbortController();
  const leave = (): void => {
    leaving.abort();
    lines.cancelRead();
  };
  let selection: Content = {};
  let status: ExitStatus = ExitStatus.ok;
  const terminal = createTerminal(
    async () => lines,
    async () => selection,
  );
  const { session, finish } = await (attach
    ? attached(terminal, leave)
    : standalone(terminal, lines, leave, leaving.signal));

  if (lines.interactive) printMessage(GREETING);
  while (!leaving.signal.aborted) {
    const input = await lines.read({
      prompt: "enso> ",
      history: history.read(),
      complete: (line) => session.complete(line),
    });
    if ("ended" in input && input.ended === "input") break;
    const line = "line" in input ? input.line.trim() : "";
    if (line === "exit" || line === ".exit") break;
    const selected = /^\.select(?:\s(.*))?$/.exec(line);
    if (selected) selection = selected[1] ? { text: selected[1] } : {};
    // Run as a line, a stray "y" or "no" would match the beginning of some command's name.
    const strayAnswer = /^(y|n|yes|no)$/i.test(line);
    if (strayAnswer) printMessage(`Nothing was asked, so “${line}” is passed over.`);
    if (selected || strayAnswer || !line) continue;

    const { recall, storable, pasted, status: outcome } = await runInterruptibly(session, line);
    // A command that was stopped may have left its question open.
    lines.cancelRead();
    if (selection.text !== undefined && pasted) selection = pasted;
    if (!lines.interactive) status = outcome || status;
    else if (recall) await history.add(recall, storable);
    if (!lines.interactive && outcome === ExitStatus.interrupted) break;
  }
  await finish?.();
  return status;
}
