// `enso run` and `enso send`.

import { ignore } from "../../app/base/async.ts";
import type { Catalogue, Stage } from "../../app/commands/catalogue.ts";
import { actionOf } from "../../app/commands/resolve.ts";
import type { ExitStatus, RunResult, Session, Terminal } from "../../app/ipc/terminal.ts";
import type { Content } from "../../app/platform/content.ts";
import { BUILT_IN_LIST, readBuiltInList } from "../../userCommands/index.ts";
import type { AppConnection } from "../control/client.ts";
import { bundledFile } from "../paths.ts";
import { TerminalSession } from "../run/terminalSession.ts";
import { recordBuiltInNames } from "./builtInNames.ts";
import { pipedSelection, ttyReader } from "./input.ts";
import type { LineReader } from "./lineReader.ts";
import { printMessage } from "./output.ts";
import { dropListenersAddedBy, launchOnSameThread, selectionOnSameThread } from "./sameThreadHost.ts";
import { startStandalone } from "./standalone.ts";
import { preloadStdin } from "./stdio.ts";
import { createTerminal } from "./terminal.ts";

/** The first Ctrl+C fires the command's `signal`. A second ends the program. */
export async function runInterruptibly(session: Session, line: string): Promise<RunResult> {
  const interrupt = (): void => void session.interrupt().catch(ignore);
  process.once("SIGINT", interrupt);
  try {
    return await session.run(line);
  } finally {
    process.off("SIGINT", interrupt);
  }
}

export async function requireApp(terminal?: Terminal): Promise<AppConnection> {
  const app = await (await import("../control/client.ts")).connectToApp(terminal);
  if (!app) throw new Error("Enso is not running. “enso start” starts it.");
  return app;
}

function pipeTerminal(readSelection = pipedSelection): Terminal {
  let lines: Promise<LineReader | undefined> | undefined;
  let selection: Promise<Content> | undefined;
  return createTerminal(
    () => {
      lines ??= ttyReader();
      return lines;
    },
    () => {
      selection ??= readSelection();
      return selection;
    },
  );
}

function runsUserCode(line: string, catalogue: Catalogue): boolean {
  const action = actionOf(line, catalogue);
  const isBuiltIn = ({ command }: Stage): boolean =>
    catalogue.commands.some(({ summary }) => summary.name === command && summary.builtIn);
  return action.type === "run" && !action.invocation.stages.every(isBuiltIn);
}

/** `sameThread` is for a line that is expected to have only built-in commands. */
export async function runStandalone(line: string, sameThread = false): Promise<ExitStatus> {
  let loadsCleanly = true;
  function onLoaded(problems: string[]): void {
    loadsCleanly &&= problems.length === 0;
    problems.forEach(printMessage);
  }
  // This thread has time to spare while a worker starts.
  if (!sameThread) preloadStdin();
  const standalone = await (sameThread
    ? dropListenersAddedBy(() => startStandalone({ onLoaded, launchFirst: launchOnSameThread }))
    : startStandalone({ onLoaded, builtIns: readBuiltInList(bundledFile(BUILT_IN_LIST)) }));
  const { files, catalogue } = standalone;
  // Only a worker thread can time out a file that hangs, and plugins' listeners run along with any command.
  const alwaysNeedsWorker = !loadsCleanly || files.hasPlugins();
  recordBuiltInNames(catalogue(), alwaysNeedsWorker ? undefined : files.stamps());
  const staysHere = sameThread && !files.hasPlugins() && !runsUserCode(line, catalogue());
  // A reload starts a new host, on a worker thread.
  if (sameThread && !staysHere) await files.reload();

  const terminal = pipeTerminal(staysHere ? selectionOnSameThread : pipedSelection);
  const { status } = await runInterruptibly(new TerminalSession(standalone, terminal), line);
  await standalone.finish();
  return status;
}

export async function sendToApp(line: string): Promise<ExitStatus> {
  return (await runInterruptibly((await requireApp(pipeTerminal())).remote, line)).status;
}
