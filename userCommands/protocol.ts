// The messages between main, the loader's thread and a command host. All of them are plain data.

import type { CommandInfo, Invocation, SourcePlace } from "../app/commands/catalogue.ts";
import type { RunEnvironment } from "../app/commands/environment.ts";
import type { Actions, DisplayValue, LineAnalysis, Preview } from "../app/commands/lineAnalysis.ts";
import type { ParsedSettings } from "../app/settings/settings.ts";
import type { Stamps } from "./cacheFiles.ts";
import type { Script } from "./scriptCommands/scriptFile.ts";

export interface Fault {
  cause: string;
  /** The place in the user's source, where there is one. */
  at?: SourcePlace;
  /** The calls in the user's source that led there, the innermost first. */
  stack?: (SourcePlace & { name?: string })[];
  /** The line was refused as typed. No code has failed. */
  refused?: true;
  /** A built-in command or the model's server failed, so the user has no code to repair. */
  builtIn?: true;
  /** The plugin that this fault kept from loading. */
  plugin?: string;
}

export interface FunctionParameter {
  name: string;
  optional: boolean;
}

/** What the loader extracts from an export's source, since it is not available at run time. */
export interface DocComment {
  description?: string;
  help?: string;
  /** The parameters after `enso`. Absent if the function is not written out where it is exported. */
  parameters?: FunctionParameter[];
  at: Fault["at"];
}

/** A user's file with everything local that it imports, as one module. */
export interface Bundle {
  code: string;
  sourceMap: string;
  /** The folder that the source map's paths are relative to. */
  folder: string;
  docComments: Record<string, DocComment>;
  problems: Fault[];
}

export type Result<Value> = { value: Value; fault?: undefined } | { fault: Fault };

/** The value is undefined if the file does not exist. */
export type Compilation = Result<Bundle | undefined> & { stamps: Stamps };

/**
 * Either a file to compile, with `draft` in place of its contents if given, or an import to resolve from the first of
 * the `from` folders that has it.
 */
export type CompileJob = { file: string; draft?: string } | { specifier: string; from: string[] };

/** The command file, or one plugin. */
export interface UserModule {
  bundle: Bundle;
  plugin?: string;
  /** The settings file, and which of its `plugins` entries holds this one's options. */
  options?: { settings: Bundle; at: number };
}

/** The outcome of a load. After a `failure`, the file's previously loaded version stays in use. */
export interface LoadReport {
  failure?: Fault;
  problems: Fault[];
}

export interface LoadedCommands {
  commands: CommandInfo[];
  /** Faults in single commands. The others have loaded. */
  problems: Fault[];
  /** False if the built-in commands are left out. */
  hasBuiltIns: boolean;
}

/** What main can ask about a line that is being typed. */
export interface LineQueries {
  /** Resolves to undefined if the row that runs this invocation stands for nothing. */
  actions(invocation: Invocation): Promise<Actions | undefined>;
  itemPreview(id: string): Promise<Preview>;
  /** The details that are known for these commands, which are all that have one on the screen. */
  details(names: string[]): Promise<{ texts: (string | undefined)[]; askAgainInMs: number }>;
  /** Loads images as data: URLs. */
  icons(sources: string[]): Promise<(string | undefined)[]>;
}

/** A `run` number identifies one `enso` object and its run environment. */
export interface HostMethods {
  /** Loads a user module. A host in which this has failed is discarded. */
  add(userModule: UserModule): Promise<Result<void>>;
  /**
   * Finishes loading, and lists the commands. With `builtInNames`, which are those that help shows, the host may put off
   * loading the built-in commands until one is run. It then cannot analyse their lines.
   */
  list(scripts: Script[], builtInNames?: string[]): Promise<Result<LoadedCommands>>;
  /** Replaces the scripts after the loading. The host answers with `relisted`. */
  setScripts(scripts: Script[]): Promise<void>;
  parseSettings(bundle: Bundle): Promise<Result<ParsedSettings>>;
  ping(): Promise<void>;
  /**
   * Resolves to what the command returned, if that was text. With the `session` in which the line was typed, the run
   * gets that session's picks and noun results, and ends it.
   */
  run(run: number, invocation: Invocation, session?: number): Promise<Result<DisplayValue | undefined>>;
  /** Analyses a line that is being typed, and cancels the session's earlier analysis. With no subject, only cancels. */
  analyseLine(session: number, serial: number, subject: Invocation | undefined): void;
  query(session: number, name: keyof LineQueries, argument: unknown): Promise<unknown>;
  endSession(session: number): void;
  abort(run: number): void;
  /** Without `desktop`, no `startup_*` runs and no argument is refreshed ahead of its use. */
  startUp(run: number, desktop: { reloaded: boolean } | undefined): void;
  quasimodeStarted(run: number): void;
  quasimodeCancelled(): void;
  /** Resolves when the plugins' listeners have finished. */
  settle(): Promise<void>;
  /** Aborts background code and clears its timers, leaving the running commands alone. */
  retire(): void;
}

export interface HostEvents {
  invoke(run: number, method: keyof RunEnvironment, args: unknown[]): unknown;
  /** Nothing refers to the run's `enso` object any more. */
  forget(run: number): void;
  analysis(session: number, serial: number, analysis: LineAnalysis): void;
  changed(command: CommandInfo): void;
  /** Plugins or scripts have added or removed commands after the loading. */
  relisted(commands: CommandInfo[]): void;
  /** Reports a failure in code that no run was awaiting. */
  failed(what: string, fault: Fault): void;
}
