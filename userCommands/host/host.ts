// The entry point of a command host: the process or thread in which the user's code and the built-ins run.

import { setMaxListeners } from "node:events";
import { ignore, serialQueue } from "../../app/base/async.ts";
import { quote } from "../../app/base/text.ts";
import type { CommandInfo } from "../../app/commands/catalogue.ts";
import type { Invoke } from "../../app/commands/environment.ts";
import type { LineAnalysis } from "../../app/commands/lineAnalysis.ts";
import { connectRpc, type RpcConnection } from "../../app/ipc/rpc.ts";
import { parseSettings } from "../../app/settings/settings.ts";
import type { Enso } from "../library/api.ts";
import { Refusal } from "../library/internals.ts";
import type { Fault, HostEvents, HostMethods, Result } from "../protocol.ts";
import type { Script } from "../scriptCommands/scriptFile.ts";
import { refreshBareList } from "./bare.ts";
import { faultOf, importBundle } from "./bundle.ts";
import { type Command, infoOf, sameInfo, storageOf } from "./definitions/command.ts";
import { Registry } from "./definitions/registry.ts";
import { ensoObject, readOnly } from "./ensoObject.ts";
import { LineAnalyser } from "./lineAnalyser.ts";
import { channelToMain, hostKind } from "./mainChannel.ts";
import { Plugins } from "./plugins.ts";
import { createExecute, LIST_HAS_CHANGED, runInvocation, runToEnd } from "./run.ts";
import { asRun, clearTimersExcept, trackTimers } from "./timers.ts";
import { addUserModule } from "./userModules.ts";

let commands = new Map<string, Command>();
const userModules: { exports: Record<string, unknown>; plugin?: string }[] = [];
const problems: Fault[] = [];
let listed = false;
/** The `Invoke` for background code. Undefined until that code may run. */
let backgroundInvoke: Invoke | undefined;
/** One for each line that is being typed, in the overlay or in a terminal. */
const sessions = new Map<number, LineAnalyser>();
/** The `CommandInfo` that main last received for each command. */
const published = new Map<Command, CommandInfo>();
const running = new Map<number, AbortController>();
const background = new AbortController();
let afterRun = ignore;

export function onRunEnd(listener: () => void): void {
  afterRun = listener;
}

// A command's timers may use its `enso` object long after it has returned.
const unreachable = new FinalizationRegistry<number>((run) => main.remote.forget(run).catch(ignore));

function invokerFor(run: number): Invoke {
  const invoke = ((method, ...args) => main.remote.invoke(run, method, args)) as Invoke;
  unreachable.register(invoke, run);
  return invoke;
}

function backgroundEnso(invoke: Invoke, space: string): Enso {
  const { signal } = background;
  const execute = createExecute({ commands, invoke, signal, depth: 0 });
  return ensoObject(invoke, signal, space, { execute, confirmSending: async () => {} }).enso;
}

async function attempt<Value>(work: () => Promise<Value>): Promise<Result<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { fault: error instanceof Refusal ? { cause: error.message, refused: true } : faultOf(error) };
  }
}

function reportAs(what: string): (error: unknown) => void {
  return (error) => void main.remote.failed(what, faultOf(error)).catch(ignore);
}

function publish(command: Command): CommandInfo {
  const info = infoOf(command);
  published.set(command, info);
  return info;
}

function refreshAll(run: number, invoke: Invoke, isOpening: boolean): void {
  const refreshed = new Map<Command["definition"]["settled"], Promise<void>>();
  for (const command of commands.values()) {
    const { refresh, settled, details } = command.definition;
    const { when, bare } = details();
    if (!settled && !when && !bare) continue;
    asRun(run, async () => {
      // An alias shares its target's arguments, which are refreshed once for both.
      if (settled && !refreshed.has(settled))
        refreshed.set(settled, Promise.resolve(refresh?.(backgroundEnso(invoke, storageOf(command)), isOpening)));
      await refreshed.get(settled);
      const reader = (): Enso => ensoObject(readOnly(invoke), background.signal, storageOf(command)).enso;
      if (when) command.available = Boolean(await when(reader()));
      // A desktop that cannot list its windows says so when `go` is run, and not at every opening.
      if (bare) await refreshBareList(command, reader()).catch((error) => command.builtIn || Promise.reject(error));
      const previous = published.get(command);
      if (previous && !sameInfo(previous, infoOf(command))) await main.remote.changed(publish(command));
    }).catch(reportAs(quote(command.name)));
  }
}

const registry = new Registry();
const enqueue = serialQueue();
let changedSinceListed = false;

let builtInsAdded: Promise<void> | undefined;
let listedBuiltIns = false;

function addBuiltIns(): Promise<void> {
  builtInsAdded ??= Promise.all([import("../builtin/index.ts"), import("enso:built-in-doc-comments")]).then(
    ([exports, { default: docComments }]) => registry.addBuiltIns({ exports, docComments }),
  );
  return builtInsAdded;
}

function allCommands(): Promise<typeof commands> {
  return enqueue(async () => {
    if (!listedBuiltIns) await list();
    return commands;
  });
}

/** With `builtInNames`, leaves out the built-in commands, unless they are loaded already or an alias may need them. */
async function list(builtInNames?: string[]): Promise<CommandInfo[]> {
  changedSinceListed = false;
  listedBuiltIns = !builtInNames || builtInsAdded !== undefined || registry.hasAliases;
  if (listedBuiltIns) await addBuiltIns();
  const resolved = await registry.resolveAll(listedBuiltIns ? [] : builtInNames);
  commands = resolved.commands;
  problems.push(...resolved.problems);
  published.clear();
  return [...commands.values()].map(publish);
}

async function relist(): Promise<void> {
  if (!listed || !changedSinceListed) return;
  await main.remote.relisted(await list());
  for (const problem of problems.splice(0)) await main.remote.failed(problem.at ? "a command" : "a plugin", problem);
}

async function addScripts(scripts: Script[]): Promise<void> {
  const { commandOf } = await import("../scriptCommands/declarations.ts");
  registry.setScripts(scripts.map(commandOf));
}

const plugins = new Plugins({
  registry,
  ensoFor: (plugin) => backgroundInvoke && backgroundEnso(backgroundInvoke, `plugin ${plugin}`),
  commandsChanged() {
    changedSinceListed = true;
    enqueue(relist).catch(ignore);
  },
  failed: (what, error) => reportAs(what)(error),
});

function analyserOf(session: number): LineAnalyser {
  const analyser = sessions.get(session) ?? new LineAnalyser(commands, invokerFor(session));
  sessions.set(session, analyser);
  return analyser;
}

function endSession(session: number): LineAnalyser | undefined {
  const analyser = sessions.get(session);
  analyser?.end();
  sessions.delete(session);
  return analyser;
}

const methods: HostMethods = {
  // Replies after a run that has just arrived has started, so that a command that blocks the host is detected.
  ping: () => new Promise((answer) => setImmediate(answer)),

  add: (userModule) =>
    attempt(async () => {
      // A plugin can list, replace and remove them.
      if (userModule.plugin) await addBuiltIns();
      problems.push(...userModule.bundle.problems);
      userModules.push({ exports: await addUserModule(userModule, registry, plugins), plugin: userModule.plugin });
    }),

  setScripts: (scripts) =>
    enqueue(async () => {
      await addScripts(scripts);
      changedSinceListed = true;
      await relist();
    }),

  list: (scripts, builtInNames) =>
    attempt(() =>
      enqueue(async () => {
        if (scripts.length > 0) await addScripts(scripts);
        const all = await list(builtInNames);
        listed = true;
        return { commands: all, problems: problems.splice(0), hasBuiltIns: listedBuiltIns };
      }),
    ),

  parseSettings: (bundle) =>
    attempt(async () => {
      const exports = await importBundle(bundle);
      if (!("default" in exports) && Object.keys(exports).length > 0)
        throw new Error("The settings must be the file's default export.");
      return parseSettings(exports.default ?? {});
    }),

  async run(run, invocation, session) {
    const stop = new AbortController();
    // Each command that this one executes adds a listener, and Node would warn of a leak.
    setMaxListeners(0, stop.signal);
    const analyser = session === undefined ? undefined : endSession(session);
    running.set(run, stop);
    const outcome = await attempt(async () => {
      const pick = analyser?.picks.get(invocation.pick ?? "");
      if ((invocation.pick && !pick) || (invocation.subject && !analyser)) throw new Refusal(LIST_HAS_CHANGED);
      const context = {
        commands,
        allCommands,
        invoke: invokerFor(run),
        signal: stop.signal,
        depth: 0,
        nounCache: analyser?.nounCache,
        nounsEnso: analyser?.nounsEnso.bind(analyser),
        pick,
        action: analyser?.actionIn(invocation),
        withoutOverlay: invocation.withoutOverlay,
        emit: plugins.emit,
      };
      return (await asRun(run, () => runInvocation(invocation, context)))?.returned;
    });
    running.delete(run);
    afterRun();
    const isBuiltIn = invocation.stages.every(({ command }) => commands.get(command)?.builtIn);
    return outcome.fault && !outcome.fault.refused && !outcome.fault.at && isBuiltIn
      ? { fault: { ...outcome.fault, builtIn: true } }
      : outcome;
  },

  analyseLine(session, serial, subject) {
    const analyser = analyserOf(session);
    analyser.cancelAnalysis();
    const report = (analysis: LineAnalysis): void => void main.remote.analysis(session, serial, analysis).catch(ignore);
    if (subject) void asRun(session, () => analyser.analyseLine(subject, report));
  },

  query: (session, name, argument) => asRun(session, () => analyserOf(session)[name](argument as never)),

  endSession: (session) => void endSession(session),

  abort: (run) => running.get(run)?.abort(),

  startUp(run, desktop) {
    const invoke = invokerFor(run);
    backgroundInvoke = invoke;
    asRun(run, () => plugins.emit("ready", {}));
    if (!desktop) return;
    refreshAll(run, invoke, false);
    for (const { exports, plugin } of userModules) {
      for (const [name, start] of Object.entries(exports)) {
        if (!name.startsWith("startup_") || typeof start !== "function") continue;
        const enso = backgroundEnso(invoke, plugin ? `plugin ${plugin}` : name);
        asRun(run, async () => runToEnd(start(enso, desktop), enso)).catch(reportAs(name));
      }
    }
  },

  quasimodeStarted(run) {
    asRun(run, () => plugins.emit("quasimodeStart", {}));
    refreshAll(run, invokerFor(run), true);
  },

  quasimodeCancelled: () => plugins.emit("cancel", {}),

  async settle() {
    await plugins.settle();
    await enqueue(relist);
  },

  retire() {
    background.abort();
    clearTimersExcept(new Set(running.keys()));
  },
};

const main: RpcConnection<HostEvents> = connectRpc<HostEvents, HostMethods>(channelToMain(), methods);
Error.stackTraceLimit = 50;
// On a shared thread, main's timers would be cleared along with the user's.
if (hostKind() !== "sameThread") trackTimers();
// A process may be started long before its first use, which is then quicker.
if (hostKind() === "process") addBuiltIns().catch(ignore);
process.on("uncaughtException", reportAs("a command"));
process.on("unhandledRejection", reportAs("a command"));
