// Decides, inside a system's keyboard hook, which keys Enso swallows. It runs on the hook's thread, which never returns
// to its event loop: it reads main's commands at each key, and main's replies from shared memory. It needs no timer,
// since a time-out matters only when the next key arrives.

import { type Capture, capture, holdsTrigger, isOpen, STICKY_IDLE_MS } from "../../../app/keyboard/capture.ts";
import type { Modifier } from "../../../app/keyboard/chord.ts";
import { type Bindings, decideKey, type KeyInput, mayStayOpen } from "../../../app/keyboard/decideKey.ts";
import { type Intent, intentOf } from "../../../app/keyboard/intent.ts";
import type { Key, KeyboardEvent } from "../../../app/keyboard/keys.ts";

export interface RawKey extends Pick<KeyInput, "code" | "down" | "role" | "modifiers"> {
  /** The key as `intentOf` names it. */
  name(): string | undefined;
  /** What the key types with these modifiers. Called only for a key that goes to the line. */
  translate(modifiers: Modifier[]): Key | undefined;
}

export interface HookSetup extends Bindings {
  pauseIn: string[];
}

export type HookCommand = { type: "configure"; setup: HookSetup } | { type: "openSticky" | "dismiss" };
export type HookEvent =
  | { type: "keyboard"; event: KeyboardEvent; serial: number }
  | { type: "hotkey"; name: string }
  | { type: "press"; intent: Intent; count: number }
  | { type: "copyKey" | "capsLock" };

/**
 * Indexes into the shared memory. `answer` is twice the serial of the latest event that main has handled, plus one if
 * the overlay stays open. `busy` is 1 while the trigger is down. `presses` counts the keys that reached an application.
 * While `reportsPresses` is 1 main is told of each, and `pressesHandled` is the count that it has dealt with.
 */
export const Shared = { answer: 0, busy: 1, presses: 2, reportsPresses: 3, pressesHandled: 4, length: 5 } as const;

export interface Hook {
  shared: Int32Array;
  nextCommand(): HookCommand | undefined;
  postEvent(event: HookEvent): void;
  now(): number;
  focusedWindow(): number;
  focusedClasses(): string[];
  /** Called when a chord is swallowed, so that the system does not treat its modifiers as tapped alone. */
  onChordSwallowed(modifiers: Modifier[]): void;
}

/** If main leaves an event unanswered this long, it has stalled and is not drawing the overlay. */
const STALL_MS = 2000;
/**
 * How long later keys wait for main to say whether the overlay stays open. Windows removes a hook that takes 300 ms.
 */
const REPLY_WAIT_MS = 150;

export class Interceptor {
  readonly #hook: Hook;
  #setup: HookSetup = { hotkeys: [], mode: "hold", pauseIn: [] };
  #state: Capture = { phase: "idle" };
  /** A release is swallowed exactly when its press was, so the system never sees half a keystroke. */
  readonly #swallowed = new Set<number>();
  readonly #passed = new Set<number>();
  #unanswered: { serial: number; at: number }[] = [];
  #serial = 0;
  #window = 0;
  #lastKeyAt = 0;

  constructor(hook: Hook) {
    this.#hook = hook;
  }

  /** Returns whether to swallow the key. */
  key(key: RawKey): boolean {
    const now = this.#hook.now();
    this.#applyCommands(now);
    const stalled = this.#isStalled(now);
    // A release can be missed, as when the screen locks, and must not leave every key swallowed.
    const lost =
      this.#state.phase !== "idle" &&
      (now - this.#lastKeyAt > STICKY_IDLE_MS || this.#hook.focusedWindow() !== this.#window);
    if (lost || (stalled && this.#state.phase !== "idle")) this.#releaseKeyboard();
    this.#lastKeyAt = now;

    const swallow = this.#decide(key, now, stalled);
    this.#publish();
    if (!key.down) {
      this.#passed.delete(key.code);
      return this.#swallowed.delete(key.code);
    }
    // If a key was down before the overlay opened, its repeats are not typed, but its release goes to the application.
    if (!swallow) this.#passed.add(key.code);
    if (!swallow && key.role !== "modifier") this.#reportPress(key);
    if (swallow && !this.#passed.has(key.code)) this.#swallowed.add(key.code);
    else this.#swallowed.delete(key.code);
    return swallow;
  }

  /** A copy or a paste waits for main, which may first have to give the user their clipboard back. */
  #reportPress({ modifiers, name }: RawKey): void {
    const { shared } = this.#hook;
    const count = Atomics.add(shared, Shared.presses, 1) + 1;
    if (!Atomics.load(shared, Shared.reportsPresses)) return;
    const intent = intentOf(modifiers, name());
    this.#hook.postEvent({ type: "press", intent, count });
    if (intent === "paste" || intent === "copy") this.#waitForMain(Shared.pressesHandled, count);
  }

  #publish(): void {
    const state = this.#state;
    Atomics.store(this.#hook.shared, Shared.busy, Number(state.phase === "held" || holdsTrigger(state)));
  }

  #releaseKeyboard(): void {
    if (isOpen(this.#state)) this.#sendEvent({ type: "dismiss" });
    this.#state = { phase: "idle" };
  }

  #applyCommands(now: number): void {
    for (let command = this.#hook.nextCommand(); command; command = this.#hook.nextCommand()) {
      if (command.type === "configure") {
        if (command.setup.trigger?.code !== this.#setup.trigger?.code) this.#releaseKeyboard();
        this.#setup = command.setup;
        continue;
      }
      if (this.#state.phase === "idle") this.#begin(now);
      this.#state = capture(this.#state, { type: command.type }, this.#setup.mode).state;
    }
  }

  #begin(now: number): void {
    this.#window = this.#hook.focusedWindow();
    this.#lastKeyAt = now;
  }

  #isStalled(now: number): boolean {
    const answered = Atomics.load(this.#hook.shared, Shared.answer) >> 1;
    this.#unanswered = this.#unanswered.filter(({ serial }) => serial > answered);
    return now - (this.#unanswered[0]?.at ?? now) > STALL_MS;
  }

  /** Returns whether to swallow the key. */
  #decide(key: RawKey, time: number, stalled: boolean): boolean {
    const { trigger, mode, pauseIn } = this.#setup;
    // The trigger's own modifiers do not change what is typed while it is held.
    const translate = (triggerHeld: boolean): Key | undefined =>
      key.translate(key.modifiers.filter((modifier) => !(triggerHeld && trigger?.modifiers.includes(modifier))));
    const input = { ...key, time, translate, downBeforeOpening: this.#passed.has(key.code) };
    const { state, role, pass, activates, hotkey, event } = decideKey(this.#state, input, this.#setup);

    if (activates) {
      if (stalled || (pauseIn.length > 0 && this.#hook.focusedClasses().some((name) => pauseIn.includes(name))))
        return false;
      this.#begin(time);
      this.#hook.onChordSwallowed(key.modifiers);
    }
    this.#state = state;
    // Main may react to the event by copying, and for that it waits until the trigger is up.
    this.#publish();
    if (hotkey) this.#hook.postEvent({ type: "hotkey", name: hotkey });
    const serial = event && this.#sendEvent(event);
    if (serial && mayStayOpen(event) && this.#staysOpen(serial))
      this.#state = capture(state, { type: "openSticky" }, mode).state;
    return !pass && role !== "modifier";
  }

  #sendEvent(event: KeyboardEvent): number {
    this.#unanswered.push({ serial: ++this.#serial, at: this.#hook.now() });
    this.#hook.postEvent({ type: "keyboard", event, serial: this.#serial });
    return this.#serial;
  }

  /**
   * Blocks until main replies. The system holds later keys back meanwhile, so a quick answer to a question cannot reach
   * the application.
   */
  #staysOpen(serial: number): boolean {
    return (this.#waitForMain(Shared.answer, serial * 2) ?? 0) % 2 === 1;
  }

  /** Blocks until a shared value has reached `least`, and returns it. Returns undefined if that takes too long. */
  #waitForMain(index: number, least: number): number | undefined {
    const { shared } = this.#hook;
    for (const deadline = performance.now() + REPLY_WAIT_MS; ; ) {
      const value = Atomics.load(shared, index);
      if (value >= least) return value;
      if (Atomics.wait(shared, index, value, deadline - performance.now()) === "timed-out") return undefined;
    }
  }
}
