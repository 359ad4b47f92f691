// The calls between main, the agent process and the agent's keyboard.

import type { Remote } from "../../../../app/ipc/rpc.ts";
import type { Chord } from "../../../../app/keyboard/chord.ts";
import type { Intent } from "../../../../app/keyboard/intent.ts";
import type { Desktop } from "../../../../app/platform/desktop.ts";
import type {
  Capabilities,
  Clipboard,
  Input,
  Keyboard,
  PlatformEvents,
  Selection,
  System,
  Ui,
} from "../../../../app/platform/platform.ts";
import type { Connection } from "../../x11/connection.ts";
import type { Focus } from "../../x11/focus.ts";

/** The keyboard as the agent uses it: a thread on X11, the shell's extension on GNOME, and elsewhere a layer surface. */
export interface AgentKeyboard extends Keyboard {
  /** Resolves when keys can reach the application and the user holds no modifier. */
  whenKeysReleased(): Promise<void>;
  /** Types chords into the focused window, as soon as the keyboard is free. */
  press(...chords: Chord[]): Promise<void>;
  /** Chooses the kinds of "input" events to send. The X11 keyboard sends no "motion". */
  reportInput(kinds: Input[]): void;
  /** Resolves when every press so far has been reported. */
  flushPresses(): Promise<void>;
}

export interface Agent
  extends Keyboard,
    Required<Selection>,
    Desktop,
    Required<Pick<Ui, "screenInfo" | "raise" | "waitForMap" | "beforeWindowShows">>,
    Pick<System, "open" | "edit" | "launch"> {
  /** What differs from the capabilities of X11. Resolves once the agent's keyboard is ready. */
  capabilities(): Promise<Partial<Capabilities>>;
  readClipboard: Clipboard["read"];
  writeClipboard: Clipboard["write"];
  watchClipboard: Clipboard["watch"];
  /** Chooses the kinds of "input" events to send. */
  watchInput(kinds: Input[]): void;
  killOnExit(pid: number, killedOnExit: boolean): void;
}

export interface KeyboardEvents extends Omit<PlatformEvents, "copied"> {
  /** The user has clicked, moved, or pressed a key that reaches an application. `time` is the server's. */
  input(input: Input, time: number, intent?: Intent): void;
  /** Resolves once main has answered. */
  ping(): Promise<void>;
  outage(outage: Capabilities["outage"]): void;
}

export interface AgentEvents extends PlatformEvents {
  input(input: Input): void;
  ping(): void;
  outage(outage: Capabilities["outage"]): void;
}

/** How the agent reaches applications, and observes the user. */
export interface DesktopAccess {
  x: Connection;
  keyboard: Remote<AgentKeyboard>;
  focus(): Promise<Focus | undefined>;
  /** Absent if the desktop does not tell keys and clicks from motion. Returns a function that stops watching. */
  watchPresses?(listener: (press: Input, time: number) => void): () => void;
  /** Watches for any input that may be a key or a click. */
  watchActivity(listener: (input: Input, time: number, intent?: Intent) => void): () => void;
}
