// Starts commands on the desktop, supplies their run environment, and shows each one's result or error.

import { errorMessage, quote } from "../../app/base/text.ts";
import { type Invocation, invocationName } from "../../app/commands/catalogue.ts";
import type { RunEnvironment } from "../../app/commands/environment.ts";
import { modelAccess } from "../../app/commands/model.ts";
import { actionOf } from "../../app/commands/resolve.ts";
import type { UsageRecord } from "../../app/commands/usageHistory.ts";
import { confirmBy } from "../../app/overlay/question.ts";
import type { Tile } from "../../app/overlay/view.ts";
import { type Content, isEmpty, type ReplaceOptions } from "../../app/platform/content.ts";
import type { Platform } from "../../app/platform/platform.ts";
import { needsReader } from "../../app/reader/output.ts";
import type { HostSupervisor, LineSession } from "../../userCommands/index.ts";
import type { Lifecycle } from "../lifecycle.ts";
import type { MainWindowController } from "../mainWindow/controller.ts";
import { searchScopeOf } from "../paths.ts";
import type { InstalledPlugins } from "../plugins/installedPlugins.ts";
import type { SettingsState } from "../settings/settingsState.ts";
import type { ClipboardHistory } from "../stores/clipboardHistory.ts";
import type { Store } from "../stores/store.ts";
import type { Messages } from "../ui/messages.ts";
import type { Popups } from "../ui/popups.ts";
import type { ProblemReporter } from "../ui/problemReporter.ts";
import { nounUsage, type RankedCatalogue, type Usage } from "./rankedCatalogue.ts";
import { Readers } from "./readers.ts";
import { Results } from "./results.ts";
import { Run, type RunDeps } from "./run.ts";
import type { Job } from "./terminalSession.ts";
import { writeScript } from "./writeScript.ts";

export interface RunnerDeps extends Omit<RunDeps, "selection" | "capabilities"> {
  platform: Platform;
  settings: Pick<SettingsState, "resolved" | "model">;
  hosts: Pick<HostSupervisor, "run" | "stopBackground">;
  catalogue: RankedCatalogue;
  storage: Pick<RunEnvironment, "readStored" | "writeStored">;
  clipboardHistory: ClipboardHistory;
  replHistory: Store<string[]>;
  installedPlugins: InstalledPlugins;
  popups: Pick<Popups, "drawTiles" | "thumbnailOfFile" | "createReader">;
  messages: Messages;
  problemReporter: ProblemReporter;
  mainWindow: MainWindowController;
  lifecycle: Pick<Lifecycle, "quit">;
}

interface StartOptions {
  /** The session in which the line was typed. */
  session?: LineSession;
  /** What to store of the line, unless it fails or is declined. */
  usageRecord?: UsageRecord;
  /** The commands whose `repeat` calls led to this run. They are not repeated in turn, which would loop. */
  repeatedBy?: string[];
}

/** A first run may be slow because it loads a library. After two, the user's keys are not held for the command. */
const SLOW_RUNS_TO_EXPECT_MORE = 2;

/** Only the name is logged: arguments, results and errors can all hold the user's text. */
function logRun(name: string, how: string, startedAt: number): void {
  console.log(`${quote(name)} ${how} ${Math.round(performance.now() - startedAt)} ms`);
}

export class Runner {
  readonly #deps: RunnerDeps;
  readonly #running = new Set<Job & { tile?: Tile }>();
  /** By the name of the command or the pipe. */
  readonly #slowRunsInARow = new Map<string, number>();
  /** The commands and pipes whose latest run the user did not decline or stop. */
  readonly #completed = new Set<string>();
  /** What each run will add to the usage history. A line that fails may be a password, so none is stored sooner. */
  readonly #pendingUsage = new Map<Run, Usage[]>();
  #lastId = 0;
  #background: RunEnvironment | undefined;
  readonly #readers: Readers;
  readonly #results: Results;

  constructor(deps: RunnerDeps) {
    this.#deps = deps;
    this.#results = new Results(deps, () => this.#drawTiles());
    this.#readers = new Readers({
      ...deps,
      results: this.#results,
      paste: async (content, window) => {
        const [{ pasteKeys }, startedAt] = [deps.settings.resolved, performance.now()];
        this.#results.keep(() => content);
        const outcome = await deps.inputMonitor.ignoreKeysDuring(
          deps.platform.selection.replace({ content, window, pasteKeys }),
        );
        this.#results.reportPaste(typeof outcome === "string" ? outcome : "unasked", "The reader");
        logRun("insert from the reader", "ran in", startedAt);
      },
    });
  }

  /** Resolves as `start` does. */
  async startHotkey(name: string): Promise<void> {
    const { mainWindow, settings, catalogue, messages } = this.#deps;
    if (mainWindow.takesHotkey(name)) return;
    const action = actionOf(settings.resolved.hotkeys[name] ?? "", catalogue.current);
    if (action.type === "run") await this.start({ ...action.invocation, withoutOverlay: true });
    else messages.show("hotkey", { text: action.text, caption: `The hotkey ${name}` });
  }

  /** Resolves when the keys that the user types next may go on, which for a slow command is before it ends. */
  start(invocation: Invocation, options: StartOptions = {}): Promise<void> {
    const { platform } = this.#deps;
    const deps = { ...this.#deps, selection: platform.selection, capabilities: platform.capabilities };
    const run = new Run(++this.#lastId, invocationName(invocation), deps, () => this.#drawTiles());
    const keysReleased = run.holdKeys({
      expectSlow: (this.#slowRunsInARow.get(run.name) ?? 0) >= SLOW_RUNS_TO_EXPECT_MORE,
    });
    void this.#execute(run, invocation, options);
    return keysReleased;
  }

  #drawTiles(): void {
    this.#deps.popups.drawTiles([...this.#running, this.#results].flatMap(({ tile }) => tile ?? []));
  }

  async #execute(
    run: Run,
    invocation: Invocation,
    { session, usageRecord, repeatedBy = [] }: StartOptions,
  ): Promise<void> {
    const { hosts, catalogue, messages, problemReporter, mainWindow } = this.#deps;
    let repeated: Promise<void> | undefined;
    const startedAt = performance.now();
    let pasted = false;
    let selected = false;
    const usage: Usage[] = usageRecord ? [usageRecord] : [];
    this.#pendingUsage.set(run, usage);
    this.#completed.delete(run.name);
    this.#running.add(run);

    const base = this.#environment(run);
    const environment: RunEnvironment = {
      ...base,
      learn: (label, text) => void usage.push(nounUsage(label, text)),
      async getSelection() {
        run.prepareToSendKeys();
        const selection = await run.target.read(confirmBy((asked) => run.ask(asked)));
        selected ||= !isEmpty(selection);
        return selection;
      },
      setSelection: (content, options) => {
        run.prepareToSendKeys();
        pasted = true;
        return this.#paste(content, run, options);
      },
      // A later stage of a pipe, and an action, are given their text.
      waitingResult: () => (invocation.stages.length > 1 || invocation.subject ? undefined : this.#results.waiting),
      repeat: () => {
        const excluded = [...repeatedBy, ...invocation.stages.map(({ command }) => command)];
        const latest = catalogue.latest(excluded, this.#completed, invocation.stages.at(-1)?.abbreviation);
        if (!latest) return false;
        run.prepareToSendKeys();
        repeated = this.start(latest, { repeatedBy: excluded });
        return true;
      },
    };
    const outcome = await hosts
      .run(invocation, environment, run.stop.signal, session)
      .catch((error) => ({ fault: { cause: errorMessage(error) } }));
    if (outcome.fault) this.#pendingUsage.delete(run);
    else this.#storeUsage(run);

    const returned = outcome.fault ? undefined : outcome.value;
    const isLong = returned && returned.html === undefined && !pasted && needsReader(returned.text);
    if (isLong) await this.#readers.write({ id: 0, markdown: false, pieces: [returned.text], end: {} }, run);
    // The user's next keys follow the repeated line's paste too.
    await repeated;
    if (run.wasSlow) this.#slowRunsInARow.set(run.name, (this.#slowRunsInARow.get(run.name) ?? 0) + 1);
    else this.#slowRunsInARow.delete(run.name);
    run.end();
    this.#running.delete(run);
    const failureIsShown = this.#readers.runEnded(run, outcome.fault?.cause);
    if (outcome.fault && failureIsShown) problemReporter.record(quote(run.name), outcome.fault);
    else if (outcome.fault) problemReporter.failed(`outcome ${run.id}`, quote(run.name), outcome.fault);
    else if (!isLong && (returned?.text || returned?.html)) {
      if (!pasted) this.#results.keep(() => returned);
      messages.show(`run ${run.id}`, returned);
    }
    if (!outcome.fault && !run.stop.signal.aborted && !run.isDeclined) {
      this.#completed.add(run.name);
      mainWindow.recordRun(invocation, selected && pasted);
    }
    const how = run.stop.signal.aborted ? "was stopped after" : outcome.fault ? "failed after" : "ran in";
    logRun(run.name, how, startedAt);
  }

  #storeUsage(run: Run): void {
    const pending = run.isDeclined ? undefined : this.#pendingUsage.get(run);
    this.#pendingUsage.delete(run);
    for (const usage of pending ?? []) this.#deps.catalogue.recordUsage(usage);
  }

  /** For when Enso quits. The lines that are still running, such as `quit` itself, have not failed. */
  storeRunningLines(): void {
    for (const run of this.#pendingUsage.keys()) this.#storeUsage(run);
  }

  /** The environment for code that the user has not just run, such as a preview. It sends the application no key. */
  background(): RunEnvironment {
    // Made once. A host asks for it twice at each opening, and lets go of it only when it collects its garbage.
    this.#background ??= this.#environment(undefined);
    return this.#background;
  }

  /** Gives `work` an environment for a line from a terminal. Meanwhile `stop` can end the `job` like any other run. */
  async withEnvironment<Result>(
    job: Job | undefined,
    work: (environment: RunEnvironment) => Promise<Result>,
  ): Promise<Result> {
    if (job) this.#running.add(job);
    try {
      return await work({ ...this.background(), stop: () => this.#stopAllBut(job) });
    } finally {
      if (job) this.#running.delete(job);
    }
  }

  #environment(run: Run | undefined): RunEnvironment {
    const { platform, catalogue, storage, clipboardHistory, installedPlugins, messages, mainWindow, lifecycle } =
      this.#deps;
    const ask: RunEnvironment["ask"] = (question) =>
      run?.ask(question) ?? Promise.reject(new Error("Only a command that was run can ask a question."));
    return {
      ...storage,
      ...installedPlugins.actions(
        { confirm: confirmBy(ask), review: (shown) => mainWindow.review(shown, run?.stop.signal) },
        run?.stop.signal,
      ),
      ...platform.desktop,
      ...modelAccess(() => this.#deps.settings.model),
      usageWeights: (label) => catalogue.usageWeights(label),
      learn: (label, text) => catalogue.recordUsage(nounUsage(label, text)),
      displayMessage: (message, caption) => messages.show(`run ${run?.id}`, { ...message, caption }),
      writeOutput: (update) => this.#readers.write(update, run),
      progress: (text, fraction) => run?.progress(text, fraction),
      ask,
      peekSelection: platform.selection.peek,
      getSelection: async () => (await platform.selection.peek()).content,
      setSelection: (content) => this.#paste(content, undefined),
      readClipboard: platform.clipboard.read,
      writeClipboard: platform.clipboard.write,
      open: platform.system.open,
      launch: platform.system.launch,
      writeScript,
      setCapsLock: platform.keyboard.setCapsLock,
      commands: () => catalogue.summaries(),
      resolve: (line) => catalogue.resolve(line),
      lastResult: () => this.#results.last,
      waitingResult: () => undefined,
      repeat: () => false,
      stop: () => this.#stopAllBut(run),
      clipboardHistory: () => clipboardHistory.list(),
      clipboardImage: (id) => clipboardHistory.image(id),
      searchScope: () => searchScopeOf(this.#deps.settings.resolved.findIn),
      thumbnail: (path) => this.#deps.popups.thumbnailOfFile(path),
      isTerminal: () => false,
      clearClipboardHistory: () => clipboardHistory.clear(),
      clearLineHistory: async () => {
        const saved = await Promise.all([catalogue.clearLines(), this.#deps.replHistory.update(() => [])]);
        if (saved.includes(false)) throw new Error("The lines on the disk could not be cleared.");
      },
      showHelp: (command) => void mainWindow.show({ page: "commands", command }),
      showSettings: () => void mainWindow.show({ page: "settings" }),
      editCommands: () => mainWindow.editCommands(),
      quit: () => lifecycle.quit(),
    };
  }

  async #paste(content: Content, run: Run | undefined, options: ReplaceOptions = {}): Promise<void> {
    this.#results.keep(() => content);
    const outcome =
      (await run?.target.replace(
        content,
        options,
        confirmBy((asked) => run.ask(asked)),
      )) ?? "moved";
    if (outcome !== "declined" && outcome !== "unchanged") this.#results.reportPaste(outcome, run?.name ?? "Enso");
  }

  async #stopAllBut(caller: Job | undefined): Promise<string[]> {
    const others = [...this.#running].filter((run) => run !== caller && !run.stop.signal.aborted);
    for (const run of others) run.stop.abort();
    const names = others.map(({ name }) => name);
    return (await this.#deps.hosts.stopBackground()) ? [...names, "the command file's background code"] : names;
  }
}
