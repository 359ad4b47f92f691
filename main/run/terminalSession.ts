// Runs a terminal's lines, in the `enso` program or, for `enso send`, in the desktop app.

import { ignore, serialQueue } from "../../app/base/async.ts";
import { errorMessage, quote } from "../../app/base/text.ts";
import { type Catalogue, type Invocation, invocationName, summariesOf } from "../../app/commands/catalogue.ts";
import type { RunEnvironment } from "../../app/commands/environment.ts";
import { actionOf } from "../../app/commands/resolve.ts";
import { ExitStatus, type RunResult, type Session, type Terminal } from "../../app/ipc/terminal.ts";
import { confirmBy, declines } from "../../app/overlay/question.ts";
import { type Content, plainText } from "../../app/platform/content.ts";
import { resultOf } from "../../app/reader/output.ts";
import type { Fault, HostSupervisor } from "../../userCommands/index.ts";
import type { InstalledPlugins } from "../plugins/installedPlugins.ts";
import { completeLine } from "./completeLine.ts";
import { failureLine } from "./faultMessages.ts";

/** A running task that `stop` can end. */
export interface Job {
  name: string;
  stop: AbortController;
}

export interface SessionDeps {
  hosts: HostSupervisor;
  installedPlugins: InstalledPlugins;
  catalogue(): Catalogue;
  failed?(what: string, fault: Fault): void;
  /** Gives `work` the base environment, which the terminal then extends. `job` is undefined for Tab completion. */
  withEnvironment<Result>(
    job: Job | undefined,
    work: (environment: RunEnvironment) => Promise<Result>,
  ): Promise<Result>;
}

export class TerminalSession implements Session {
  readonly #deps: SessionDeps;
  readonly #terminal: Terminal;
  #job: Job | undefined;
  #lastResult: Content | undefined;
  #lastLine: Invocation | undefined;

  constructor(deps: SessionDeps, terminal: Terminal) {
    this.#deps = deps;
    this.#terminal = terminal;
  }

  async interrupt(): Promise<void> {
    this.#job?.stop.abort();
  }

  complete(line: string): Promise<string[]> {
    const { catalogue, hosts, withEnvironment } = this.#deps;
    return withEnvironment(undefined, (environment) => completeLine(line, catalogue(), hosts, environment));
  }

  /** The command that a line such as `sort lines --help` asks about. A user's command may take those words as its text. */
  #helpWanted(line: string): string | undefined {
    const catalogue = this.#deps.catalogue();
    const action = line.endsWith(" --help") ? actionOf(line.replace(/ --help$/, ""), catalogue) : undefined;
    const [stage, ...others] = action?.type === "run" ? action.invocation.stages : [];
    const command = catalogue.commands.find(({ summary }) => summary.name === stage?.command);
    if (!command || stage?.text || others.length > 0) return undefined;
    const { name, usage, builtIn } = command.summary;
    return (builtIn || !command.argument || usage.includes("--")) && !/--help\b/.test(usage) ? name : undefined;
  }

  async run(line: string): Promise<RunResult> {
    const about = this.#helpWanted(line);
    if (about) {
      await this.#terminal.showHelp(summariesOf(this.#deps.catalogue()), about);
      return { status: ExitStatus.ok, recall: line, storable: true };
    }
    const action = actionOf(line, this.#deps.catalogue());
    if (action.type === "refuse") {
      await this.#terminal.say([action.text, action.caption].filter(Boolean).join(" "));
      return { status: ExitStatus.usage, recall: action.secret ? undefined : line };
    }
    const { invocation, usageRecord, secret } = action;
    return {
      ...(await this.#start({ ...invocation, withoutOverlay: true }, this.#lastLine)),
      recall: secret ? usageRecord.line : line,
    };
  }

  /** `previous` is what `again` would run. A repeated line gets none, so that repeating cannot loop. */
  async #start(invocation: Invocation, previous?: Invocation): Promise<RunResult> {
    const job = { name: invocationName(invocation), stop: new AbortController() };
    const output: RunOutput = { previous };
    this.#job = job;
    const outcome = await this.#deps
      .withEnvironment(job, (base) =>
        this.#deps.hosts.run(invocation, this.#environment(base, job, output), job.stop.signal),
      )
      .catch((error) => ({ fault: { cause: errorMessage(error) } }));
    if (job.stop.signal.aborted) return { status: ExitStatus.interrupted, storable: !output.declined };
    if (!output.repeats) this.#lastLine = invocation;
    else if (previous) return this.#start(previous);
    if (outcome.fault) {
      this.#deps.failed?.(quote(job.name), outcome.fault);
      await this.#terminal.say(failureLine(quote(job.name), outcome.fault));
      return { status: "refused" in outcome.fault && outcome.fault.refused ? ExitStatus.usage : ExitStatus.failed };
    }
    // If the command also pasted, its return value is a message, as on the desktop.
    if (output.unprinted && outcome.value?.text) await this.#terminal.say(outcome.value.text);
    await this.#print(output.unprinted ?? outcome.value);
    return { status: ExitStatus.ok, pasted: output.pasted, storable: !output.declined };
  }

  async #print(result: Content | undefined): Promise<void> {
    if (!result) return;
    this.#lastResult = result;
    await this.#terminal.print(plainText(result));
  }

  #environment(base: RunEnvironment, { stop }: Job, output: RunOutput): RunEnvironment {
    const terminal = this.#terminal;
    const enqueue = serialQueue();
    const ask: RunEnvironment["ask"] = (asked) =>
      enqueue(async () => {
        const inMode = asked.type === "text" && asked.repeats;
        // Each line of a mode has a result of its own.
        if (inMode) {
          await this.#print(
            output.unprinted ?? (asked.preview?.text === undefined ? undefined : { text: asked.preview.text }),
          );
          output.unprinted = undefined;
        }
        const answer = stop.signal.aborted ? undefined : await terminal.ask(asked);
        output.declined ||= declines(asked, answer);
        if (answer !== undefined) return answer;
        stop.abort();
        throw new Error("The question was cancelled.");
      });
    let lastCharacter = "\n";
    const getSelection = async (): Promise<Content> => output.pasted ?? terminal.selection();
    return {
      ...base,
      ...this.#deps.installedPlugins.actions(
        { confirm: confirmBy(ask), review: (review) => terminal.review(review) },
        stop.signal,
      ),
      displayMessage: ({ text }, caption) => terminal.say(caption ? `${text}\n${caption}` : text),
      async writeOutput({ pieces, end }) {
        for (const piece of pieces) await terminal.write(piece);
        lastCharacter = resultOf(pieces).at(-1) ?? lastCharacter;
        if (!end || lastCharacter === "\n") return;
        lastCharacter = "\n";
        await terminal.write("\n");
      },
      progress: (text, fraction) => void terminal.progress(text, fraction).catch(ignore),
      getSelection,
      peekSelection: async () => ({ content: await getSelection(), certain: true }),
      setSelection: async (content) => void Object.assign(output, { pasted: content, unprinted: content }),
      ask,
      // Lines from a terminal or a script do not affect the usage history.
      learn: ignore,
      isTerminal: () => true,
      showHelp: (about) => terminal.showHelp(summariesOf(this.#deps.catalogue()), about),
      lastResult: () => this.#lastResult ?? base.lastResult(),
      repeat: () => {
        output.repeats = true;
        return output.previous !== undefined;
      },
    };
  }
}

/** What a run has produced, to be handled when it ends. */
interface RunOutput {
  pasted?: Content;
  unprinted?: Content;
  previous?: Invocation;
  /** The user has declined or cancelled a question. */
  declined?: boolean;
  /** The command has asked for the `previous` line to run again. */
  repeats?: boolean;
}
