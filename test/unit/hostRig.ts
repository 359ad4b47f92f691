// Runs real host processes from the build, under plain Node, in a run environment that only records what is done.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { buildCatalogue } from "../../app/commands/catalogue.ts";
import { resultOf } from "../../app/reader/output.ts";
import { nounUsage, RankedCatalogue, usageHistoryFormat } from "../../main/run/rankedCatalogue.ts";
import { storageFormat, storageIn } from "../../main/stores/commandStorage.ts";
import { Store } from "../../main/stores/store.ts";
import { compile } from "../../userCommands/loader/compile.ts";
import { childProcessLauncher } from "../../userCommands/supervisor/launch.ts";
import { HostSupervisor } from "../../userCommands/supervisor/supervisor.ts";
import { scratch } from "./scratch.ts";

export const eventually = (probe) => expect.poll(probe, { timeout: 15_000, interval: 10 });

const recorded =
  "trash reveal writeClipboard launchApplication actOnWindow actOnSystem setVolume setCapsLock clearClipboardHistory clearLineHistory showHelp showSettings editCommands usePackage subscribe removePlugin writeScript launch repeat quit".split(
    " ",
  );

export async function hostsWith(source, files = {}) {
  const path = scratch({ "main.ts": source, ...files });
  const rig = {
    path,
    selection: {},
    certain: true,
    messages: [],
    progress: [],
    pasted: [],
    output: [],
    opened: [],
    asked: [],
    answers: [],
    failures: [],
    acts: [],
    clipboard: {},
    applications: [{ id: "firefox.desktop", name: "Firefox", keywords: [] }],
    windows: [{ id: 1, title: "News", application: "Firefox", focused: true }],
    commands: [],
    catalogue: buildCatalogue([]),
  };
  const usageStore = new Store(path("history.json"), usageHistoryFormat, expect.unreachable);
  const rankedCatalogue = new RankedCatalogue(usageStore, rig);
  rig.environment = {
    ...storageIn(new Store(path("storage.json"), storageFormat, expect.unreachable)),
    displayMessage: ({ text }) => void rig.messages.push(text),
    writeOutput: async (update) => void rig.output.push(update),
    commands: () => rig.commands.map(({ summary }) => summary),
    progress: (text) => void rig.progress.push(text),
    getSelection: async () => rig.selection,
    peekSelection: async () => ({ content: rig.selection, certain: rig.certain }),
    setSelection: async (content) => void rig.pasted.push(content),
    open: async (target) => void rig.opened.push(target),
    usageWeights: (label) => rankedCatalogue.usageWeights(label),
    learn: (label, text) => rankedCatalogue.recordUsage(nounUsage(label, text)),
    applications: async () => rig.applications,
    folders: async () => [{ name: "Home", path: path() }],
    windows: async () => rig.windows,
    readClipboard: async () => rig.clipboard,
    clipboardHistory: () => [{ text: "a note" }, { text: "Invoice 12" }],
    applicationsStamp: async () => undefined,
    searchScope: () => ({ roots: [path()] }),
    isTerminal: () => false,
    describeModel: () => rig.modelAnswer && { name: "test", host: "localhost", context: 4096 },
    routeModelRequest: () => ({ answer: rig.modelAnswer }),
    plugins: () => [
      { kind: "package", name: "enso-dice" },
      { kind: "subscription", name: "https://example.org/commands.ts" },
    ],
    lastResult: () => undefined,
    waitingResult: () => undefined,
    stop: async () => [],
    ...Object.fromEntries(recorded.map((method) => [method, async (...args) => void rig.acts.push([method, ...args])])),
    resolve: (line) => rankedCatalogue.resolve(line),
    async ask(question) {
      rig.asked.push(question);
      if (rig.answers.length === 0) throw new Error("The question was cancelled.");
      return rig.answers.shift();
    },
  };
  rig.hosts = new HostSupervisor({
    launch: childProcessLauncher({ script: resolve("dist/host.js"), folder: path() }),
    onDesktop: true,
    background: () => rig.environment,
    catalogue(commands) {
      rig.commands = commands;
      rig.catalogue = buildCatalogue(commands);
    },
    failed: (what, { cause }) => rig.failures.push(`${what}: ${cause}`),
  });
  onTestFinished(async () => {
    rig.hosts.close();
    await usageStore.flushed();
  });
  rig.info = (name) => rig.commands.find(({ summary }) => summary.name === name);
  rig.load = () =>
    rig.hosts.load(
      compile(path("main.ts"), pathToFileURL("dist/enso.js").href).then(({ fault, value }) => [
        fault ?? { bundle: value },
      ]),
    );

  /** Starts a new session, as an opening of the overlay does. */
  rig.reopen = () => {
    rig.session = { environment: rig.environment };
  };
  rig.reopen();

  /** Resolves to `{ value }` with the returned text, or to `{ fault }`. */
  rig.run = async (line, { signal = new AbortController().signal, pick, typed = true } = {}) => {
    const outcome = await rig.hosts.run(
      { ...rankedCatalogue.resolve(line), pick },
      rig.environment,
      signal,
      typed ? rig.session : undefined,
    );
    return outcome.fault ? outcome : { value: outcome.value?.text };
  };
  /** Resolves to what the user would see: the result, or the error message. */
  rig.result = async (line, options) => {
    Object.assign(rig, { pasted: [], output: [] });
    const { value, fault } = await rig.run(line, options);
    return fault?.cause ?? rig.pasted.at(-1)?.text ?? (resultOf(rig.output.flatMap(({ pieces }) => pieces)) || value);
  };

  /** Starts the analysis of a line. Returns an object that collects the host's reports as they arrive. */
  rig.type = (line) => {
    const collected = { all: [] };
    rig.hosts.analyseLine(rig.session, line ? rankedCatalogue.resolve(line) : { stages: [] }, (analysis) =>
      Object.assign(collected, analysis).all.push(analysis),
    );
    return collected;
  };
  /** Resolves to the host's complete analysis of a line. */
  rig.analyseLine = async (line) => {
    const collected = rig.type(line);
    await eventually(() => collected.preview ?? collected.offers).toBeDefined();
    return collected;
  };
  rig.report = await rig.load();
  return rig;
}
