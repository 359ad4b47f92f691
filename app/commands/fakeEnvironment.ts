// An in-memory run environment, for `enso/testing` and `enso test`.

import type { Answer, Question } from "../overlay/question.ts";
import type { Content } from "../platform/content.ts";
import type { Application, DesktopWindow } from "../platform/desktop.ts";
import { resultOf } from "../reader/output.ts";
import { type Catalogue, summariesOf } from "./catalogue.ts";
import type { RunEnvironment } from "./environment.ts";
import { type ModelRequest, modelAccess } from "./model.ts";
import { resolveLine } from "./resolve.ts";

/** The state that a command can read, and a record of its effects. */
export interface FakeState {
  selection: Content;
  clipboard: Content;
  applications: Application[];
  windows: DesktopWindow[];
  /** The last thing given to `setSelection`. */
  pasted?: Content;
  messages: string[];
  /** The text of each call of `displayText`. */
  texts: string[];
  progress: string[];
  /** The questions that were asked. */
  questions: string[];
  /** What the language model was asked. */
  modelRequests: ModelRequest[];
  /** URLs and paths. */
  opened: string[];
  /** Each is a program, or an application's id, with its arguments. */
  launched: string[][];
  /** Other requests to the desktop or to Enso, such as `["lock"]` or `["close", 7]`. */
  actions: [action: string, ...details: unknown[]][];
}

export function emptyFakeState(): FakeState {
  const lists = {
    applications: [],
    windows: [],
    messages: [],
    texts: [],
    progress: [],
    questions: [],
    modelRequests: [],
    opened: [],
    launched: [],
  };
  return { selection: {}, clipboard: {}, actions: [], ...lists };
}

export function fakeEnvironment(
  state: FakeState,
  catalogue: () => Catalogue,
  answer: (question: Question) => Answer,
): RunEnvironment {
  const stored = new Map<string, string | undefined>();
  let lastOutput: number | undefined;
  const recorder =
    (action: string) =>
    async (...details: unknown[]): Promise<undefined> =>
      void state.actions.push([action, ...details]);
  return {
    ...modelAccess(() => undefined),
    displayMessage: ({ text }) => void state.messages.push(text),
    async writeOutput({ id, pieces }) {
      if (id !== lastOutput) state.texts.push("");
      lastOutput = id;
      state.texts.push(state.texts.pop() + resultOf(pieces));
    },
    progress: (text) => void state.progress.push(text),
    getSelection: async () => ({ ...state.selection }),
    peekSelection: async () => ({ content: { ...state.selection }, certain: true }),
    setSelection: async (content) => void Object.assign(state, { selection: content, pasted: content }),
    readClipboard: async () => ({ ...state.clipboard }),
    writeClipboard: async (clipboard) => void Object.assign(state, { clipboard }),
    clipboardHistory: async ({ text, files } = state.clipboard) => (text || files ? [{ text, files }] : []),
    clipboardImage: () => Promise.reject(new Error("That picture is no longer in the history.")),
    searchScope: () => ({ roots: [] }),
    thumbnail: async () => undefined,
    isTerminal: () => false,
    trash: recorder("trash"),
    reveal: recorder("reveal"),
    applicationsStamp: async () => undefined,
    clearClipboardHistory: recorder("clearHistory"),
    clearLineHistory: recorder("clearLineHistory"),
    usageWeights: () => [],
    learn() {},
    open: async (target) => void state.opened.push(target),
    launch: async (program, args) => void state.launched.push([program, ...args]),
    writeScript: recorder("writeScript"),
    async ask(question) {
      state.questions.push(question.question);
      return answer(question);
    },
    resolve: (line) => resolveLine(line, catalogue()),
    readStored: async (space, key) => stored.get(JSON.stringify([space, key])),
    writeStored: async (space, key, json) => void stored.set(JSON.stringify([space, key]), json),
    applications: async () => state.applications,
    launchApplication: async (id, files) => void state.launched.push([id, ...files]),
    folders: async () => [],
    windows: async () => state.windows,
    actOnWindow: (id, action) => recorder(action)(id),
    actOnSystem: (action) => recorder(action)(),
    setVolume: recorder("setVolume"),
    setCapsLock: recorder("setCapsLock"),
    plugins: () => [],
    usePackage: recorder("use"),
    subscribe: recorder("subscribe"),
    removePlugin: recorder("remove"),
    commands: () => summariesOf(catalogue()),
    lastResult: () => state.pasted,
    waitingResult: () => undefined,
    repeat: () => false,
    stop: async () => [],
    showHelp: recorder("showHelp"),
    showSettings: recorder("showSettings"),
    editCommands: recorder("editCommands"),
    quit: recorder("quit"),
  };
}
