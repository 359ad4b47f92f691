import type { CommandSummary } from "../../app/commands/catalogue.ts";
import type { ModelInfo } from "../../app/commands/model.ts";
import type { AddedPlugin } from "../../app/commands/plugins.ts";
import type { Thumbnail } from "../../app/overlay/view.ts";
import type { ClipboardEntry, Content, ReplaceOptions } from "../../app/platform/content.ts";
import type { Application, DesktopWindow, Folder, SystemAction, WindowAction } from "../../app/platform/desktop.ts";
import type { OutputPiece } from "../../app/reader/output.ts";
import type { FileSearch, FileSearchOptions } from "../files/protocol.ts";
import type { Markup } from "./html.ts";
import type { PreviewItem } from "./preview.ts";

type Writable = string | Markup | (Omit<Content, "html"> & { html?: string | Markup });
type ValidationResult = string | undefined | false | null;

export interface Storage {
  /** Resolves to `undefined` if the key is not set. */
  get<Value = unknown>(key: string): Promise<Value | undefined>;
  /** Stores any JSON value. Resolves once the value has been written to disk. */
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
}

export interface PromptOptions {
  /** The answer to use if the user types nothing. */
  default?: string;
  /** Masks the typed text. */
  secret?: boolean;
  /** Return a message to reject the answer. The question is then asked again. */
  validate?(answer: string): ValidationResult | Promise<ValidationResult>;
}

/** The API that every command receives as its first parameter. */
export interface Enso {
  /** Shows large text at the centre of the screen until the next key or mouse movement. */
  displayMessage(text: string | Markup, options?: { caption?: string }): void;
  /**
   * Shows long text in the reader, with its ANSI colours or as Markdown. An async iterable is shown as it comes, and
   * closing the reader before its end stops the command. In a terminal the text goes to standard output, and in a pipe
   * to the next command.
   */
  displayText(
    text: string | AsyncIterable<OutputPiece>,
    options?: { title?: string; markdown?: boolean },
  ): Promise<void>;
  /** Reads the selection in the focused application. Resolves to `{}` if nothing is selected. */
  getSelection(): Promise<Content>;
  /**
   * Replaces the selection, or inserts at the caret. The clipboard is left as it was. Plain text takes over the
   * formatting and links of a selection that the command has read.
   */
  setSelection(value: Writable, options?: ReplaceOptions): Promise<void>;
  clipboard: {
    read(): Promise<Content>;
    write(value: Writable): Promise<void>;
    /** Lists the copied texts, most recent first. */
    history(): Promise<string[]>;
    /** Lists the copied texts, files and pictures, most recent first. */
    entries(): Promise<ClipboardEntry[]>;
    /** Reads the PNG of an entry's picture. */
    image(id: string): Promise<Uint8Array>;
    clearHistory(): Promise<void>;
  };
  files: {
    /**
     * Searches the names under the folders of the setting `findIn`. It yields what is known at once, and then better
     * results until one is `complete`.
     */
    search(words: string, options?: FileSearchOptions): AsyncIterable<FileSearch>;
    /** Resolves to undefined if the file is not a picture that Enso can decode, and in a terminal. */
    thumbnail(path: string): Promise<Thumbnail | undefined>;
    /** Shows the file in the file manager. */
    reveal(path: string): Promise<void>;
    /** Rejects if the file cannot be moved to the trash. It is never deleted instead. */
    trash(path: string): Promise<void>;
  };
  /** The user's language model. A request rejects with the cause unless its answer is whole. A preview can make none. */
  model: {
    /** Resolves to undefined if the user has set none. */
    describe(): Promise<ModelInfo | undefined>;
    /** Resolves to the answer, and shows it in the command's tile as it comes. A prompt that may not fit is refused. */
    ask(prompt: string, options?: { instruction?: string }): Promise<string>;
    /** Like `ask`, but resolves at once, to the pieces of the answer as they come. `displayText` takes them as they are. */
    stream(prompt: string, options?: { instruction?: string }): Promise<AsyncIterable<string>>;
    /** Resolves to the text as the instruction changes it, with the same blanks around it. A long text goes in pieces. */
    rewrite(text: string, instruction: string): Promise<string>;
    /** Splits a text into pieces that each fit in a prompt. */
    split(text: string): Promise<string[]>;
  };
  /** Opens a URL or a file with the desktop's default application. */
  open(urlOrPath: string): Promise<void>;
  /** Starts a program without a shell, on Linux optionally in a `terminal`. The program keeps running after Enso quits. */
  launch(program: string, args?: readonly string[], options?: { terminal?: boolean }): Promise<void>;
  /** Shows progress in the command's tile. `fraction` ranges from 0 to 1. */
  progress(text: string, fraction?: number): void;
  /** Aborted when the command is stopped, or when its preview is no longer needed. */
  signal: AbortSignal;
  /** Asks the user for text in the overlay. Escape cancels the command, as it does in `confirm` and `choose`. */
  prompt(question: string, options?: PromptOptions): Promise<string>;
  confirm(question: string): Promise<boolean>;
  /**
   * Await this before sending `text` off the machine, to a `destination` such as "example.org". If the text may come from
   * the selection and the user abbreviated the command's name, it asks, the first time. A no ends the command.
   */
  confirmSending(text: string, destination: string): Promise<void>;
  choose<const Item extends string | PreviewItem>(
    question: string,
    items: readonly Item[],
  ): Promise<Item extends PreviewItem<infer Value> ? Value : Item>;
  /** Runs a line as if it had been typed, and resolves to its result. */
  execute(line: string): Promise<string | undefined>;
  /**
   * Key-value storage that survives restarts. Each command has its own store; `shared(name)` returns a store that
   * several commands can use.
   */
  storage: Storage & { shared(name: string): Storage };
  /** Like `storage`, for what can be fetched or worked out again. A preview may write to it too. */
  cache: Storage;
  applications: {
    list(): Promise<Application[]>;
    /** `files` are absolute paths or URLs. */
    launch(id: string, files?: readonly string[]): Promise<void>;
  };
  /** Each action takes a window's `id`. `fullscreen` toggles. */
  windows: Record<WindowAction, (id: number) => Promise<void>> & {
    /** Lists the windows, most recently used first. */
    list(): Promise<DesktopWindow[]>;
  };
  system: Record<SystemAction, () => Promise<void>> & {
    /** Lists the user's standard folders, such as Home, Documents and Downloads. */
    folders(): Promise<Folder[]>;
    /** Sets the volume. `fraction` ranges from 0 to 1. */
    setVolume(fraction: number): Promise<void>;
    setCapsLock(on: boolean): Promise<void>;
  };
  /** Manages the plugins added with `use` and `subscribe`. Both methods ask the user for consent first. */
  plugins: {
    list(): Promise<AddedPlugin[]>;
    /**
     * Installs a plugin from a package name or a tarball. Resolves to a status message, or to `undefined` if the user
     * declines.
     */
    use(spec: string): Promise<string | undefined>;
    subscribe(url: string): Promise<string | undefined>;
    remove(name: string): Promise<void>;
  };
  /** Changes the files in `~/.ensoscripts`, each of which is a command. */
  scripts: {
    save(fileName: string, source: string): Promise<void>;
    remove(fileName: string): Promise<void>;
  };
  /** Controls Enso itself. */
  launcher: {
    commands(): Promise<CommandSummary[]>;
    /** Resolves to the result of the most recent command that produced a result. */
    lastResult(): Promise<Content | undefined>;
    /** The last result, while a tile says that it was not delivered. */
    waitingResult(): Promise<Content | undefined>;
    /** Starts the most recent line again. Resolves to false if there is no line to repeat. */
    repeat(): Promise<boolean>;
    /** Forgets the lines that Up recalls, in the overlay and in the REPL. The ranking of commands stays. */
    clearHistory(): Promise<void>;
    /** Whether the line came from a terminal, where a result is printed. */
    isTerminal(): Promise<boolean>;
    showHelp(command?: string): Promise<void>;
    showSettings(): Promise<void>;
    editCommands(): Promise<void>;
    /** Stops all other running commands, and resolves to their names. */
    stop(): Promise<string[]>;
    quit(): Promise<void>;
  };

  /** The original Enso's spelling of `displayMessage`. */
  display_message: Enso["displayMessage"];
  /** The original Enso's spelling of `getSelection`. */
  get_selection: Enso["getSelection"];
  /** The original Enso's spelling of `setSelection`. */
  set_selection: Enso["setSelection"];
}
