// Builds the `enso` object, which validates a command's arguments and forwards each call to the run environment.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { inspect } from "node:util";
import { ignore } from "../../app/base/async.ts";
import { isRecord, isStrings } from "../../app/base/guards.ts";
import { errorMessage, MISSING_AWAIT, shorten, wrongType } from "../../app/base/text.ts";
import type { Invoke, RunEnvironment } from "../../app/commands/environment.ts";
import type { DisplayValue } from "../../app/commands/lineAnalysis.ts";
import { type Content, toContent } from "../../app/platform/content.ts";
import { type Application, systemActions, windowActions } from "../../app/platform/desktop.ts";
import type { Enso, Storage } from "../library/api.ts";
import { Markup, toDisplayValue } from "../library/html.ts";
import { type Internals, internalsOf, Refusal } from "../library/internals.ts";
import { textDisplayer } from "./displayText.ts";
import { guardAgainstMissingAwait } from "./missingAwait.ts";
import { modelObject } from "./modelObject.ts";
import { questions } from "./questions.ts";

/** Returns an `Invoke` for a run environment in the same process. */
export function invokeDirectly(environment: RunEnvironment): Invoke {
  return (async (method, ...args) => (environment[method] as (...given: unknown[]) => unknown)(...args)) as Invoke;
}

export function overriding(invoke: Invoke, overrides: Partial<RunEnvironment>): Invoke {
  return (async (method, ...args) => {
    const own = overrides[method] as ((...given: unknown[]) => unknown) | undefined;
    return own ? own(...args) : invoke(method, ...args);
  }) as Invoke;
}

const readOnlyMethods: (keyof RunEnvironment)[] = [
  "getSelection",
  "peekSelection",
  "readClipboard",
  "readStored",
  "commands",
  "lastResult",
  "waitingResult",
  "applications",
  "applicationsStamp",
  "clipboardImage",
  "searchScope",
  "thumbnail",
  "isTerminal",
  "windows",
  "folders",
  "clipboardHistory",
  "usageWeights",
  "plugins",
  "describeModel",
];
const CACHE_PREFIX = "cache of ";
const NO_SIDE_EFFECTS = "A preview may only read: it cannot write, open, ask or run anything.";

/** Rejects every method that has side effects. Used for previews, nouns and `when`. */
export function readOnly(invoke: Invoke): Invoke {
  return ((method, ...args) =>
    readOnlyMethods.includes(method) || (method === "writeStored" && String(args[0]).startsWith(CACHE_PREFIX))
      ? invoke(method, ...args)
      : Promise.reject(new Error(NO_SIDE_EFFECTS))) as Invoke;
}

export interface EnsoObject {
  enso: Enso;
  /** Resolves when every call made so far has finished, whether or not the command awaited it. */
  settled(): Promise<void>;
}

/** Throttles progress: a loop may report it millions of times, and a tile needs only the latest value. */
const PROGRESS_INTERVAL_MS = 40;

function displayValueOf(value: unknown): DisplayValue {
  return toDisplayValue(value) ?? { text: inspect(value) };
}

function methods<Name extends string, Method>(
  names: readonly Name[],
  make: (name: Name) => Method,
): Record<Name, Method> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, Method>;
}

function storageIn(space: string, invoke: Invoke): Storage {
  return {
    async get(key) {
      const json = await invoke("readStored", space, text(key, "storage.get"));
      return json === undefined ? undefined : JSON.parse(json);
    },
    async set(key, value) {
      const json = JSON.stringify(value, (_, part) => {
        if (part instanceof Promise) throw wrongType("storage.set", "a JSON value", part);
        return part;
      });
      if (json === undefined) throw wrongType("storage.set", "a JSON value", value);
      await invoke("writeStored", space, text(key, "storage.set"), json);
    },
    delete: async (key) => await invoke("writeStored", space, text(key, "storage.delete"), undefined),
  };
}

/** The list is needed at every opening of the overlay, and passing thousands of applications through main would slow that. */
let knownApplications: { stamp: string; list: Promise<Application[]> } | undefined;

async function listApplications(invoke: Invoke): Promise<Application[]> {
  const stamp = await invoke("applicationsStamp");
  if (stamp === undefined) return invoke("applications");
  if (knownApplications?.stamp !== stamp) knownApplications = { stamp, list: invoke("applications") };
  const list = await knownApplications.list.catch(() => {
    knownApplications = undefined;
    return invoke("applications");
  });
  // Copies, since a command may change what it gets.
  return list.map((application) => ({ ...application }));
}

function text(value: unknown, receiver: string): string {
  if (typeof value !== "string") throw wrongType(receiver, "a string", value);
  if (value === "") throw new TypeError(`${receiver} takes a string, not an empty one.`);
  return value;
}

function content(value: unknown, receiver: string): Content {
  const markup = value instanceof Markup ? value : undefined;
  const given = isRecord(value) && value.html instanceof Markup ? { ...value, html: String(value.html) } : value;
  const checked = toContent(markup ? { html: String(markup) } : given, receiver);
  return checked.files ? { ...checked, files: checked.files.map((path) => resolve(path)) } : checked;
}

/** `space` is the command's storage namespace. Without `effects`, the object can neither run commands nor send text. */
export function ensoObject(
  environment: Invoke,
  signal: AbortSignal,
  space: string,
  effects?: Pick<Enso, "execute" | "confirmSending">,
): EnsoObject {
  const pending = new Set<Promise<unknown>>();

  function trackedAsIs<Value>(call: Promise<Value>): Promise<Value> {
    pending.add(call);
    return call.finally(() => pending.delete(call));
  }
  async function tracked<Value>(call: Promise<Value>): Promise<Value> {
    pending.add(call);
    try {
      return await call;
    } catch (error) {
      // The error is recreated here so that its stack includes the line of the command that awaited the call.
      throw error instanceof Refusal ? error : new Error(errorMessage(error));
    } finally {
      pending.delete(call);
    }
  }
  const invoke: Invoke = (method, ...args) => tracked(environment(method, ...args));
  const ask: Internals["ask"] = (question) => invoke("ask", question);

  let progressAt = Number.NEGATIVE_INFINITY;
  let progressTimer: NodeJS.Timeout | undefined;
  function progress(words: unknown, fraction?: number): void {
    const send = (): void => {
      progressAt = performance.now();
      const part = Number.isFinite(fraction) ? Math.min(1, Math.max(0, Number(fraction))) : undefined;
      invoke("progress", shorten(displayValueOf(words).text, 200), part).catch(ignore);
    };
    clearTimeout(progressTimer);
    if (performance.now() - progressAt >= PROGRESS_INTERVAL_MS) send();
    else progressTimer = setTimeout(send, PROGRESS_INTERVAL_MS);
  }

  const displayMessage: Enso["displayMessage"] = (words, options) => {
    const hint = words === undefined ? `displayMessage was given undefined. ${MISSING_AWAIT}` : undefined;
    const caption = options?.caption === undefined ? hint : displayValueOf(options.caption).text;
    invoke("displayMessage", displayValueOf(words), caption).catch(ignore);
  };
  const displayText = textDisplayer((update) => invoke("writeOutput", update), signal);
  const confirmSending: Enso["confirmSending"] = async (sent, destination) => {
    if (typeof sent !== "string") throw wrongType("confirmSending", "a string", sent);
    if (!effects) throw new Error(NO_SIDE_EFFECTS);
    await tracked(effects.confirmSending(sent, text(destination, "confirmSending")));
  };
  const getSelection: Enso["getSelection"] = () => invoke("getSelection");
  const setSelection: Enso["setSelection"] = async (value, options) => {
    // Any other second argument is ignored, so that the function can be given to `forEach`.
    const keepFormatting = typeof options?.keepFormatting === "boolean" ? options.keepFormatting : undefined;
    const caret = Number.isInteger(options?.caret) ? options?.caret : undefined;
    const ifChanged = options?.ifChanged === true || undefined;
    await invoke("setSelection", content(value, "setSelection"), { keepFormatting, caret, ifChanged });
  };

  const enso: Enso = {
    displayMessage,
    displayText: (source, options) => trackedAsIs(displayText(source, options)),
    getSelection,
    setSelection,
    clipboard: {
      history: async () => (await invoke("clipboardHistory")).flatMap((entry) => entry.text ?? []),
      entries: () => invoke("clipboardHistory"),
      image: async (id) => await invoke("clipboardImage", text(id, "clipboard.image")),
      clearHistory: () => invoke("clearClipboardHistory"),
      read: () => invoke("readClipboard"),
      write: async (value) => await invoke("writeClipboard", content(value, "clipboard.write")),
    },
    files: {
      async *search(words, options = {}) {
        if (typeof words !== "string") throw wrongType("files.search", "a string", words);
        const { searchFiles } = await import("../files/client.ts");
        yield* searchFiles(await invoke("searchScope"), words, options, signal);
      },
      thumbnail: async (path) => await invoke("thumbnail", resolve(text(path, "files.thumbnail"))),
      reveal: async (path) => await invoke("reveal", resolve(text(path, "files.reveal"))),
      trash: async (path) => await invoke("trash", resolve(text(path, "files.trash"))),
    },
    open: async (target) =>
      await invoke("open", text((target as unknown) instanceof URL ? String(target) : target, "open")),
    async launch(program, args = [], options = {}) {
      if (!isStrings(args)) throw new TypeError("launch takes an array of strings as the program's arguments.");
      await invoke("launch", text(program, "launch"), args, options?.terminal === true);
    },
    model: modelObject(invoke, { signal, progress, confirmSending }),
    progress,
    signal,
    ...questions(ask),
    confirmSending,
    execute: (line) => tracked(effects?.execute(line) ?? Promise.reject(new Error(NO_SIDE_EFFECTS))),
    storage: {
      ...storageIn(space, invoke),
      shared: (name) => storageIn(`shared ${text(name, "storage.shared")}`, invoke),
    },
    cache: storageIn(CACHE_PREFIX + space, invoke),
    applications: {
      list: () => listApplications(invoke),
      async launch(id, files = []) {
        if (!isStrings(files)) throw new TypeError("applications.launch takes an array of paths.");
        await invoke("launchApplication", text(id, "applications.launch"), files);
      },
    },
    windows: {
      ...methods(windowActions, (action) => (id: number) => invoke("actOnWindow", id, action)),
      list: () => invoke("windows"),
    },
    system: {
      ...methods(systemActions, (action) => () => invoke("actOnSystem", action)),
      folders: () => invoke("folders"),
      async setVolume(fraction) {
        if (!(fraction >= 0 && fraction <= 1)) throw new RangeError("setVolume takes a number from 0 to 1.");
        await invoke("setVolume", fraction);
      },
      setCapsLock: (on) => invoke("setCapsLock", Boolean(on)),
    },
    plugins: {
      list: () => invoke("plugins"),
      async use(spec) {
        const wanted = text(spec, "plugins.use");
        // A tarball's path is made absolute, since the process that installs it may have another working directory.
        return await invoke(
          "usePackage",
          /\.(tgz|tar\.gz|tar)$/.test(wanted) && existsSync(wanted) ? resolve(wanted) : wanted,
        );
      },
      subscribe: async (url) => await invoke("subscribe", text(url, "plugins.subscribe")),
      remove: async (name) => await invoke("removePlugin", text(name, "plugins.remove")),
    },
    scripts: {
      save: async (name, source) =>
        await invoke("writeScript", text(name, "scripts.save"), text(source, "scripts.save")),
      remove: async (name) => await invoke("writeScript", text(name, "scripts.remove"), undefined),
    },
    launcher: {
      commands: () => invoke("commands"),
      lastResult: () => invoke("lastResult"),
      waitingResult: () => invoke("waitingResult"),
      repeat: () => invoke("repeat"),
      clearHistory: () => invoke("clearLineHistory"),
      isTerminal: () => invoke("isTerminal"),
      showHelp: async (command) => await invoke("showHelp", command ? text(command, "showHelp") : undefined),
      showSettings: () => invoke("showSettings"),
      editCommands: () => invoke("editCommands"),
      stop: () => invoke("stop"),
      quit: () => invoke("quit"),
    },
    display_message: displayMessage,
    get_selection: getSelection,
    set_selection: setSelection,
  };

  async function settled(): Promise<void> {
    while (pending.size > 0) {
      await Promise.allSettled(pending);
      // Lets a `.then` handler on the last call run, since it may make another call.
      await new Promise(setImmediate);
    }
  }
  guardAgainstMissingAwait(enso);
  internalsOf.set(enso, { ask, usageWeights: (label) => invoke("usageWeights", label), selected: new Set() });
  return { enso, settled };
}
