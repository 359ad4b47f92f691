// The calls between Enso and its GNOME Shell extension. They travel as lines of JSON over a Unix socket. The shell
// keeps the extension that it loaded at login, so the two sides may be from different releases.
import type { Rectangle } from "../base/rectangles.ts";
import type { Bindings } from "../keyboard/decideKey.ts";
import type { Intent } from "../keyboard/intent.ts";
import type { KeyboardEvent } from "../keyboard/keys.ts";
import type { WindowAction } from "../platform/desktop.ts";
import type { Input } from "../platform/platform.ts";

export const EXTENSION_UUID = "enso@enso-launcher.org";
/** Raised with any change below. Only `hello` and the socket's path must stay as they are. */
export const PROTOCOL_VERSION = 2;
export const OLDEST_GNOME = 45;

/** The socket's folder is one that only its owner can enter. */
export function socketPath(runtimeFolder: string, waylandDisplay: string): { folder: string; path: string } {
  const folder = `${runtimeFolder}/enso-launcher`;
  return { folder, path: `${folder}/gnome-${waylandDisplay.split("/").at(-1)}` };
}

export interface Hello {
  protocol: number;
  gnome: string;
  /** Why the extension does nothing in this shell. */
  problem?: string;
}

/** The user's keymap, by XKB's names. */
export interface KeymapNames {
  /** The current one is first. */
  layouts: { layout: string; variant: string }[];
  options: string[];
}

export interface KeyboardSetup extends Bindings {
  pauseIn: string[];
  /** Takes the Caps Lock key's function out of the keymap, except where Enso is paused. */
  disablesCapsLock: boolean;
}

/** A key of the line. Enso translates it. */
export interface RawKey {
  code: number;
  /** An XKB mask. */
  modifiers: number;
  triggerHeld: boolean;
}

export interface ShellWindow {
  id: number;
  title: string;
  /** The names that settings know it by, in lower case. */
  classes: string[];
  /** The id of its desktop entry. */
  applicationId?: string;
  pid?: number;
  focused: boolean;
}

export interface ShellFocus extends ShellWindow {
  /** It is an XWayland window. */
  x11: boolean;
  /** It had the focus when the current highlight was made. */
  ownsHighlight: boolean;
}

/** In the shell's logical pixels. */
export interface ShellScreen {
  /** The monitor with the focused window, or else with the pointer, without its panels. */
  workArea: Rectangle;
  /** The width of the work area that spans all monitors. */
  totalWidth: number;
}

/** All that the extension can be asked to do. */
export interface ShellMethods {
  hello(): Hello;
  keymap(): KeymapNames;
  /** Resolves to the names of the bindings that are taken. If the trigger is among them, nothing has changed. */
  configure(setup: KeyboardSetup): string[];
  openSticky(): void;
  dismiss(): void;
  /** `code` is the key that is Caps Lock in the user's keymap. */
  setCapsLock(on: boolean, code: number): Promise<void>;
  /** Resolves, to the mask of the locks, when keys can reach the application and the user holds no modifier. */
  whenKeysReleased(): Promise<number>;
  /** Each chord is the key codes to hold together. */
  press(chords: number[][]): Promise<void>;
  /** Chooses the kinds of "input" events to send. */
  reportInput(kinds: Input[]): void;
  /** Nothing while the shell itself has the keyboard. */
  focus(): ShellFocus | null;
  screen(): ShellScreen;
  windows(): ShellWindow[];
  actOnWindow(id: number, action: WindowAction): void;
}

export interface ShellEvents {
  /** Resolves as `PlatformEvents.keyboard` does. */
  keyboard(event: KeyboardEvent<RawKey>, screen?: ShellScreen): Promise<boolean>;
  hotkey(name: string): Promise<boolean>;
  /** Says of a key only whether it types, copies or pastes. `time` is in milliseconds of the monotonic clock, as in XWayland. */
  input(kind: Input, time: number, intent: Intent): void;
  keymapChanged(keymap: KeymapNames): void;
  /** The extension gives the keyboard back while this goes unanswered. */
  ping(): Promise<void>;
}
