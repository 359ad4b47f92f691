// What Enso needs of a desktop. Each backend under main/platform/ supplies these.

import type { Bar, Measure } from "./bars/bar.ts";
import type { Chord } from "./chord.ts";
import type { Content, Glimpse } from "./content.ts";
import type { Desktop } from "./desktop.ts";
import type { Key, KeyboardEvent } from "./keys.ts";
import type { Icon, Rectangle } from "./view.ts";

export interface KeyboardSetup {
  /** Absent while Enso is paused. */
  trigger?: Chord;
  hotkeys: Chord[];
  mode: "hold" | "sticky";
  pauseIn: string[];
}

export interface Keyboard {
  /**
   * Rejects, naming the cause, when the trigger cannot be had. The one before it then stays.
   * Resolves to why each hotkey that cannot be had cannot, by the chord's name.
   */
  arm(setup: KeyboardSetup): Promise<Record<string, string>>;
  /** Takes the keys as in sticky mode. If another program has the keyboard, "dismiss" follows. */
  summon(): Promise<void>;
  /** Lets go of them, with no event. */
  dismiss(): Promise<void>;
  setCapsLock(on: boolean): Promise<void>;
}

export interface Clipboard {
  read(): Promise<Content>;
  write(content: Content): Promise<void>;
  /** Starts "copied" events, but for these window classes and for secrets. With nothing, ends them. */
  watch(excluded: string[] | undefined): Promise<void>;
}

/** Where the user was at some moment. */
export interface Place {
  window: number;
  /** Changes whenever something new is selected, anywhere. */
  selection: number;
}

export interface Paste {
  content: Content;
  /** The window that it is meant for. No other gets it. */
  window: number;
  pasteKeys: Record<string, Chord>;
}

export interface Selection {
  place(): Promise<Place>;
  /** May send the application a keystroke. The clipboard is left as it was. */
  read(pasteKeys: Record<string, Chord>): Promise<Content>;
  /** Sends no keystroke. */
  peek(): Promise<Glimpse>;
  /**
   * "ignored": the application did not ask for the paste. The clipboard is left as it was, but for
   * "copied": there is no way to paste here, so the content is on the clipboard.
   */
  replace(paste: Paste): Promise<"pasted" | "moved" | "ignored" | "copied">;
}

/** The desktop as Enso's windows need to know it. */
export interface Stage {
  /** The monitor with the focused window, or else with the pointer, in physical pixels. */
  monitor?: Rectangle;
  translucent: boolean;
}

/** Moves the focus to and from Enso's windows, where showing and hiding them is not enough. */
export interface Usher {
  overlayComes(): Promise<void>;
  /** Chromium can believe so wrongly, when the pointer is over the window. */
  overlayHasFocus?(): Promise<boolean>;
  overlayGoes(): Promise<void>;
  homeComes(): Promise<void>;
}

/** A window in which main paints the overlay's bars itself, in a fraction of the time that a page takes. */
export interface Easel {
  measure: Measure;
  /** The bounds are in CSS pixels, of which each is `scale` real ones. It holds from the next `show`. */
  place(bounds: Rectangle, scale: number): void;
  /** Bars that are not `visible` are painted all the same. Returns the images that it has no pixels for. */
  show(bars: Bar[], visible: boolean): string[];
  keep(icon: Icon): void;
}

export interface Windows {
  manner: {
    /** Electron's name for the kind of window that floats and takes no focus. */
    type?: string;
    /** A window that is not wanted can wait off the screen, from where it comes back sooner than from hiding. */
    parks: boolean;
    /** Windows are cut to a shape, for a desktop that may not blend them. */
    shapes: boolean;
    /** Keys cannot be had unless the overlay takes the focus. */
    focused: boolean;
  };
  stage(): Promise<Stage>;
  /** Puts one of Enso's own windows, given by its native handle, above all others. */
  raise(handle: Uint8Array): Promise<void>;
  usher?: Usher;
  /** Rejects, naming the cause, if it cannot be set up. */
  easel?(): Promise<Easel>;
}

/** What needs no running backend, so that the overlay can be made while that starts. */
export type Foreseen = Pick<Windows, "manner" | "easel">;

export interface System {
  open(urlOrPath: string): Promise<void>;
  launch(program: string, args: string[]): Promise<void>;
  /** Opens a file in the user's text editor, whatever its extension suggests. */
  edit(path: string): Promise<void>;
  /** Has a child process ended even if Enso is killed outright. Returns the way to undo that. */
  tether(pid: number): () => void;
}

/** What needs no display, and so serves the `enso` program too. */
export type Headless = Omit<Desktop, "windows" | "actOnWindow"> & Pick<System, "open" | "launch" | "edit">;

/** One line of `enso doctor`. A "warning" costs a feature, and a "failure" the main job. */
export type Finding =
  | { verdict: "ok"; subject: string; detail: string }
  | { verdict: "warning" | "failure"; subject: string; detail: string; remedy: string };

export interface Abilities {
  /** Keys and the mouse can be noticed in other applications. */
  seesInput: boolean;
  /** What notices them cannot run in a process of its own, and so stays in main once it has started. */
  watchesInMain?: boolean;
  /** How Enso is called up, where that is not by holding the trigger. */
  gesture?: string;
  /** How the key that calls Enso up is chosen, where the desktop has the say. */
  binding?: string;
  /** What the user should be told at the start. */
  caveat?: string;
}

export type Press = "key" | "click";

export interface Platform {
  abilities: Abilities;
  keyboard: Keyboard;
  clipboard: Clipboard;
  selection: Selection;
  windows: Windows;
  system: System;
  desktop: Desktop;
  /**
   * For a backend that sees presses itself. One is told of before any later call is answered.
   * Returns the way to stop.
   */
  watchPresses?(pressed: (press: Press) => void): () => void;
  /** The machine has woken, or been unlocked. */
  resumed?(): void;
  close(): Promise<void> | void;
}

/** What happens in an overlay that takes the focus, or is "denied" it. A release names its key as the DOM does. */
export type PageInput =
  { type: "key"; key: Key } | { type: "enter" | "escape" | "blur" | "denied" } | { type: "release"; key: string };

/** What a backend may need of the program around it, once it has been armed. */
export interface Shell {
  onOverlayInput(listener: (input: PageInput) => void): void;
  /** Does `work` with the focus back in the application, even while the overlay is open. */
  withoutOverlay<Result>(work: () => Promise<Result>): Promise<Result>;
  /** Returns the way to stop. */
  onClick(listener: () => void): () => void;
  /** Electron's own hotkeys, in place of all earlier ones. Returns the chords that could not be had. */
  bind(bindings: [Chord, () => void][]): Chord[];
  readText(): Promise<string>;
  writeText(text: string): Promise<void>;
}

export interface PlatformEvents {
  /**
   * The keyboard is let go if these calls stop returning. An opening comes with its stage. After
   * "commit" and "lift" later keys wait a moment for the answer: true keeps them for the overlay.
   */
  keyboard(event: KeyboardEvent, stage?: Stage): Promise<boolean>;
  /** By the chord's name. */
  hotkey(name: string): void;
  copied(text: string): void;
  problem(cause: string): void;
}
