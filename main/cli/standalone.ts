// Loads and runs the user's commands inside the `enso` program, without the desktop app.

import { join } from "node:path";
import { ignore } from "../../app/base/async.ts";
import { type Catalogue, type CommandInfo, summariesOf } from "../../app/commands/catalogue.ts";
import type { RunEnvironment } from "../../app/commands/environment.ts";
import { modelAccess } from "../../app/commands/model.ts";
import { resolveLine } from "../../app/commands/resolve.ts";
import type { HeadlessDesktop } from "../../app/platform/platform.ts";
import { textOfPiece } from "../../app/reader/output.ts";
import {
  type HostLauncher,
  HostSupervisor,
  type LoadedFiles,
  loadUserFiles,
  type UserFiles,
  workerThreadLauncher,
} from "../../userCommands/index.ts";
import { paths, searchScopeOf, tildePath } from "../paths.ts";
import { headlessDesktop } from "../platform/index.ts";
import { InstalledPlugins, installedPluginsFormat } from "../plugins/installedPlugins.ts";
import { failureLine, reportLines } from "../run/faultMessages.ts";
import type { SessionDeps } from "../run/terminalSession.ts";
import { writeScript } from "../run/writeScript.ts";
import { SettingsState, windowSettingsFormat } from "../settings/settingsState.ts";
import { storageFormat, storageIn } from "../stores/commandStorage.ts";
import { replHistoryFormat } from "../stores/replHistory.ts";
import { Store, type StoreFormat } from "../stores/store.ts";
import { hostThread } from "./hostThread.ts";
import { printMessage, writeStderr } from "./output.ts";

export interface StandaloneOptions {
  /** Files to load instead of the user's own set-up. */
  only?: Pick<UserFiles, "commands" | "settings" | "scripts" | "added">;
  /** Called after each load with its problems, if any. By default they are printed to standard error. */
  onLoaded?(problems: string[], file: string): void;
  /** Replaces the real run environment for background code, such as plugins' listeners. */
  background?(): RunEnvironment;
  /** Starts the first host. Later ones are worker threads, as is the first by default. */
  launchFirst?: HostLauncher;
  /** From `readBuiltInList`, for a quicker load. Not for a program that completes lines. */
  builtIns?: CommandInfo[];
  watchUntil?: AbortSignal;
  quit?(): void;
}

export interface Standalone extends SessionDeps {
  settings: Pick<SettingsState, "resolved" | "model">;
  files: Pick<LoadedFiles, "reload" | "stamps" | "hasPlugins">;
  /** Waits for plugins' listeners to finish and for `enso.storage` to be written to disk. */
  finish(): Promise<void>;
}

export function openStore<Data>(name: string, format: StoreFormat<Data>): Store<Data> {
  return new Store(join(paths.data, name), format, printMessage);
}

function desktopOnly(what: string): () => never {
  return () => {
    throw new Error(`${what} only in the desktop app. “enso send” runs a line there.`);
  };
}

function headlessMethods<Name extends keyof HeadlessDesktop>(...names: Name[]): Pick<HeadlessDesktop, Name> {
  const method =
    (name: Name) =>
    async (...args: unknown[]): Promise<unknown> =>
      ((await headlessDesktop())[name] as (...given: unknown[]) => unknown)(...args);
  return Object.fromEntries(names.map((name) => [name, method(name)])) as Pick<HeadlessDesktop, Name>;
}

export async function startStandalone({
  only,
  onLoaded,
  background,
  launchFirst,
  builtIns,
  watchUntil,
  quit,
}: StandaloneOptions = {}): Promise<Standalone> {
  const settingsState = new SettingsState(only ? {} : openStore("settings.json", windowSettingsFormat).data);
  const current = (): Catalogue => settingsState.catalogue;
  const launchThread = workerThreadLauncher(hostThread, writeStderr);
  let nextLauncher = launchFirst ?? launchThread;
  const launch: HostLauncher = (ended) => {
    const launcher = nextLauncher;
    nextLauncher = launchThread;
    return launcher(ended);
  };
  const hosts = new HostSupervisor({
    launch,
    onDesktop: false,
    builtIns,
    background: background ?? (() => environment),
    catalogue: (commands) => settingsState.update({ commands }),
    failed: (what, fault) => printMessage(failureLine(what, fault)),
  });
  const storage = openStore("storage.json", storageFormat);
  const installedPlugins = new InstalledPlugins(openStore("plugins.json", installedPluginsFormat), () =>
    files.reload(),
  );
  const cannotAsk = (): Promise<never> => Promise.reject(new Error("Only a command that was run can ask a question."));

  const environment: RunEnvironment = {
    ...storageIn(storage),
    ...installedPlugins.actions({ confirm: cannotAsk, review: cannotAsk }),
    ...headlessMethods("open", "launch", "applications", "launchApplication", "folders", "actOnSystem", "setVolume"),
    ...headlessMethods("applicationsStamp", "trash", "reveal"),
    ...modelAccess(() => settingsState.model),
    searchScope: () => searchScopeOf(settingsState.resolved.findIn),
    writeScript,
    thumbnail: async () => undefined,
    isTerminal: () => true,
    displayMessage: ({ text }) => printMessage(text),
    writeOutput: async ({ pieces }) => writeStderr(pieces.map(textOfPiece).join("")),
    progress: ignore,
    getSelection: async () => ({}),
    peekSelection: async () => ({ content: {}, certain: true }),
    setSelection: async () => {},
    ask: cannotAsk,
    readClipboard: desktopOnly("The clipboard can be read"),
    writeClipboard: desktopOnly("The clipboard can be written"),
    clipboardHistory: desktopOnly("The clipboard has a history"),
    clipboardImage: desktopOnly("The clipboard has a history"),
    clearClipboardHistory: desktopOnly("The clipboard has a history"),
    async clearLineHistory() {
      if (!(await openStore("repl.json", replHistoryFormat).update(() => [])))
        throw new Error("The REPL's lines could not be cleared.");
      // A running app would write the overlay's lines again from its memory.
      desktopOnly("The REPL's lines are cleared. The rest can be cleared")();
    },
    windows: desktopOnly("Windows can be listed"),
    actOnWindow: desktopOnly("Windows can be moved"),
    setCapsLock: desktopOnly("Caps Lock can be set"),
    stop: desktopOnly("Commands can be stopped"),
    quit: quit ?? desktopOnly("There is something to quit"),
    usageWeights: () => [],
    learn: ignore,
    commands: () => summariesOf(current()),
    resolve: (line) => resolveLine(line, current()),
    lastResult: () => undefined,
    waitingResult: () => undefined,
    repeat: () => false,
    showHelp: ignore,
    showSettings: desktopOnly("The settings have a window"),
    editCommands: async () => (await import("./edit.ts")).editCommands(),
  };

  const where = only ?? { ...paths, added: installedPlugins };
  const reportProblems = onLoaded ?? ((problems) => problems.forEach(printMessage));
  const files = loadUserFiles({
    ...where,
    launch,
    hosts,
    watchUntil,
    apply: (fromFile) => settingsState.update({ fromFile }),
    report(which, report) {
      const file = where[which] ?? "";
      const namingProblems =
        which === "commands" ? settingsState.problems.map((cause) => `${tildePath(paths.settings)}: ${cause}`) : [];
      reportProblems([...reportLines(file, report), ...namingProblems], file);
    },
  });
  await files.loaded;
  // A plugin may register commands in its `ready` listener.
  if (files.hasPlugins()) await hosts.settle();

  return {
    hosts,
    installedPlugins,
    catalogue: current,
    withEnvironment: (_, work) => work(environment),
    settings: settingsState,
    files,
    async finish() {
      await hosts.settle();
      await storage.flushed();
    },
  };
}
