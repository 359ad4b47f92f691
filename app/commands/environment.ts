import type { Answer, Question } from "../overlay/question.ts";
import type { Thumbnail } from "../overlay/view.ts";
import type { ClipboardEntry, Content, PeekResult, ReplaceOptions } from "../platform/content.ts";
import type { Desktop } from "../platform/desktop.ts";
import type { OutputUpdate } from "../reader/output.ts";
import type { CommandSummary, Invocation } from "./catalogue.ts";
import type { DisplayValue } from "./lineAnalysis.ts";
import type { ModelAccess } from "./model.ts";
import type { PluginActions } from "./plugins.ts";

/** The services behind one run's `enso` object. All arguments are plain data that the host has checked. */
export interface RunEnvironment extends Desktop, ModelAccess, PluginActions {
  displayMessage(message: DisplayValue, caption?: string): void;
  /** Resolves when the next update may follow. */
  writeOutput(update: OutputUpdate): Promise<void>;
  progress(text: string, fraction?: number): void;
  getSelection(): Promise<Content>;
  peekSelection(): Promise<PeekResult>;
  setSelection(content: Content, options?: ReplaceOptions): Promise<void>;
  readClipboard(): Promise<Content>;
  writeClipboard(content: Content): Promise<void>;
  clipboardHistory(): Promise<ClipboardEntry[]>;
  clipboardImage(id: string): Promise<Uint8Array>;
  clearClipboardHistory(): Promise<void>;
  /** Forgets the lines of the overlay and of the REPL. */
  clearLineHistory(): Promise<void>;
  /** Returns the usage weight of each text recorded for the noun with this label. */
  usageWeights(label: string): [text: string, weight: number][];
  learn(label: string, text: string): void;
  /** The folders whose files are searched, and where their index is kept. */
  searchScope(): { roots: string[]; cacheFile?: string };
  thumbnail(path: string): Promise<Thumbnail | undefined>;
  isTerminal(): boolean;
  open(urlOrPath: string): Promise<void>;
  launch(program: string, args: string[], inTerminal?: boolean): Promise<void>;
  /** Writes a file in the user's folder of scripts, or with no `source` removes it. */
  writeScript(fileName: string, source: string | undefined): Promise<void>;
  setCapsLock(on: boolean): Promise<void>;
  /** Rejects, and stops the run, when the user cancels. */
  ask(question: Question): Promise<Answer>;
  /** Throws if the line names no command. */
  resolve(line: string): Invocation;
  /** Values are JSON texts. */
  readStored(space: string, key: string): Promise<string | undefined>;
  writeStored(space: string, key: string, json: string | undefined): Promise<void>;
  /** Runs the latest line again. Returns false if there is none. */
  repeat(): boolean;
  commands(): CommandSummary[];
  lastResult(): Content | undefined;
  waitingResult(): Content | undefined;
  showHelp(command?: string): void;
  showSettings(): void;
  editCommands(): Promise<void>;
  /** Stops every other run and resolves to their names. */
  stop(): Promise<string[]>;
  quit(): void;
}

/** Calls a method of a run environment, which may be in another process. */
export type Invoke = <Method extends keyof RunEnvironment>(
  method: Method,
  ...args: Parameters<RunEnvironment[Method]>
) => Promise<Awaited<ReturnType<RunEnvironment[Method]>>>;
