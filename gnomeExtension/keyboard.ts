// Runs the key capture inside the shell, where each key has to be decided at once. Enso is told of the keys of a line, and
// of no other.
import Clutter from "gi://Clutter";
import * as Main from "resource:///org/gnome/shell/ui/main.js";
import { ignore } from "../app/base/async.ts";
import type { KeyboardSetup, RawKey, ShellEvents } from "../app/ipc/gnomeShell.ts";
import type { Remote } from "../app/ipc/rpc.ts";
import { type Capture, capture, isOpen, STICKY_IDLE_MS } from "../app/keyboard/capture.ts";
import { decideKey, type KeyDecision, mayStayOpen } from "../app/keyboard/decideKey.ts";
import { intentOfXkbKey } from "../app/keyboard/intent.ts";
import type { KeyboardEvent } from "../app/keyboard/keys.ts";
import * as xkb from "../app/keyboard/xkb.ts";
import type { Input } from "../app/platform/platform.ts";
import { BINDING_MODES, EventHooks, isPress, type Verdict } from "./eventHooks.ts";
import { Grabs } from "./grabs.ts";
import { HeldKeys } from "./heldKeys.ts";
import { Keymap } from "./keymap.ts";
import { sleep } from "./timing.ts";
import { VirtualKeyboard } from "./virtualKeyboard.ts";
import { classesOf, currentScreen, leaveOverview } from "./windows.ts";

const IDLE: Capture = { phase: "idle" };
const NO_BINDINGS: KeyboardSetup = { hotkeys: [], mode: "hold", pauseIn: [], disablesCapsLock: false };
const XKB_MODIFIERS = 0xff;
const LOCKS = xkb.LOCK_MASK | xkb.NUM_LOCK_MASK;
const MODIFIER_WAIT_MS = 10_000;
const POLL_MS = 5;
const MOTION_INTERVAL_MS = 50;

function keyboardState(): number {
  return global.get_pointer()[2] & XKB_MODIFIERS;
}

/** False while the shell shows a password prompt, a menu or the like. */
function mayCapture(): boolean {
  return (Main.actionMode & BINDING_MODES) !== 0;
}

export class Keyboard {
  readonly #enso: Remote<ShellEvents>;
  readonly #hooks = new EventHooks({
    onKey: (event) => this.#onKey(event),
    onPointer: (event) => this.#onPointer(event),
  });
  readonly #grabs = new Grabs(this.#hooks);
  readonly #held = new HeldKeys(this.#hooks);
  readonly #virtual = new VirtualKeyboard();
  readonly #keymap: Keymap;
  readonly #focusHandler = global.display.connect("notify::focus-window", () => this.#onFocusChange());
  /** The presses that were swallowed and are not released yet, by key code. */
  readonly #swallowed = new Map<number, { event: Clutter.Event; isModifier: boolean }>();
  #setup = NO_BINDINGS;
  #suspended = false;
  #state: Capture = IDLE;
  /** A trigger or hotkey that is a real Caps Lock key, while it is down, and the lock as it was before. */
  #lockKey: { code: number; before: number } | undefined;
  #lockRestored: Promise<void> = Promise.resolve();
  #reported: Input[] = [];
  #lastMotion = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(enso: Remote<ShellEvents>) {
    this.#enso = enso;
    this.#keymap = new Keymap((keymap) => void enso.keymapChanged(keymap).catch(ignore));
  }

  configure(setup: KeyboardSetup): string[] {
    const taken = this.#grabs.set(setup);
    if (!setup.trigger || this.#grabs.bindings.trigger) {
      // The release of a key that is no longer the trigger would never be recognised.
      if (setup.trigger?.code !== this.#setup.trigger?.code) this.#abandon();
      this.#setup = setup;
    }
    this.#applySetup();
    return taken;
  }

  /** While Enso is frozen, the keyboard behaves as if it were not running. */
  setSuspended(suspended: boolean): void {
    if (suspended === this.#suspended) return;
    this.#suspended = suspended;
    this.#applySetup();
    if (suspended) this.#abandon();
  }

  openSticky(): void {
    if (isOpen(this.#state)) return;
    if (this.#suspended || !mayCapture()) void this.#notify({ type: "dismiss" });
    else {
      leaveOverview();
      this.#setState(capture(this.#state, { type: "openSticky" }, this.#setup.mode).state);
    }
  }

  /** Returns whether the overlay was open. */
  dismiss(): boolean {
    const { state, effect } = capture(this.#state, { type: "dismiss" }, this.#setup.mode);
    this.#setState(state);
    return effect !== undefined;
  }

  async setCapsLock(on: boolean, code: number): Promise<void> {
    if (Boolean((await this.whenKeysReleased([code])) & xkb.LOCK_MASK) === on) return;
    await this.#keymap.disableCapsLock(false);
    await this.press([[code]]).finally(() => this.#applyKeymap());
  }

  /** Also waits for the keys `codes`, which Mutter cannot press while the user holds them. */
  async whenKeysReleased(codes: number[] = []): Promise<number> {
    const isDown = (code: number): boolean => this.#swallowed.has(code) || this.#held.isDown(code);
    for (const deadline = Date.now() + MODIFIER_WAIT_MS; Date.now() < deadline; await sleep(POLL_MS)) {
      const state = keyboardState();
      // For the application a modifier is still down until its release has come back from IBus.
      const areUp = !(state & ~LOCKS) && !codes.some(isDown) && !this.#hooks.hasKeysInIBus;
      if (areUp && Main.modalCount === 0) return state;
    }
    throw new Error("A key has been held down for ten seconds, or GNOME Shell has kept the keyboard.");
  }

  async press(chords: number[][]): Promise<void> {
    await this.whenKeysReleased(chords.flat());
    await this.#send(chords);
  }

  reportInput(kinds: Input[]): void {
    this.#reported = kinds;
    this.#updateWatch();
  }

  close(): void {
    [this.#suspended, this.#reported] = [true, []];
    this.#grabs.set(NO_BINDINGS);
    this.#abandon();
    global.display.disconnect(this.#focusHandler);
    this.#keymap.close();
    this.#hooks.close();
    this.#virtual.close();
  }

  #applySetup(): void {
    this.#grabs.set(this.#suspended ? NO_BINDINGS : this.#setup);
    this.#applyKeymap();
  }

  #applyKeymap(): void {
    void this.#keymap.disableCapsLock(this.#setup.disablesCapsLock && !this.#suspended && !this.#isPaused());
  }

  #isPaused(): boolean {
    const window = global.display.focus_window;
    return window !== null && classesOf(window).some((name) => this.#setup.pauseIn.includes(name));
  }

  #onFocusChange(): void {
    this.#applyKeymap();
    if (this.#state.phase === "sticky") this.#dismissAndNotify();
  }

  #onPointer(event: Clutter.Event): void {
    const isClick = [Clutter.EventType.BUTTON_PRESS, Clutter.EventType.TOUCH_BEGIN].includes(event.type());
    this.#report(isClick ? "click" : "motion", event);
    if (!isClick) return;
    this.#held.interrupt();
    if (this.#state.phase === "sticky") this.#dismissAndNotify();
  }

  #onKey(event: Clutter.Event): Verdict {
    if (this.#virtual.claims(event)) return "direct";
    const verdict = this.#holdsBack(event) ? "swallow" : this.#decide(event);
    if (verdict === "pass" && isPress(event) && !isRepeat(event))
      this.#report(xkb.roleOf(event.get_key_symbol()) === "modifier" ? "motion" : "key", event);
    this.#updateWatch();
    return verdict;
  }

  #holdsBack(event: Clutter.Event): boolean {
    const code = event.get_key_code();
    if (!this.#held.isHolding || this.#changesKeyboard(event)) return false;
    // Applications repeat keys by themselves.
    if (isRepeat(event)) return true;
    if (!isPress(event) && !this.#held.isDown(code)) return false;
    this.#held.add(event);
    if (code === this.#grabs.bindings.trigger?.code) this.#held.interrupt();
    return true;
  }

  /** A lock or a switch of layouts has taken effect before its event comes, so the event must not be kept from Mutter. */
  #changesKeyboard(event: Clutter.Event): boolean {
    const { trigger, hotkeys } = this.#grabs.bindings;
    const isBound = [trigger, ...hotkeys].some((binding) => binding?.code === event.get_key_code());
    return !isBound && (xkb.isLock(event.get_key_symbol()) || xkb.switchesLayouts(event.get_key_symbol()));
  }

  #decide(event: Clutter.Event): Verdict {
    const [code, down] = [event.get_key_code(), isPress(event)];
    const wasSwallowed = this.#swallowed.has(code);
    // The application saw this key go down, so the repeats are its own.
    if (isRepeat(event) && !wasSwallowed) return "pass";
    if (isRepeat(event) && this.#state.phase === "idle") return "swallow";
    if (this.#state.phase !== "idle" && !mayCapture()) this.#abandon();
    if (down && this.#changesKeyboard(event)) return "pass";

    const decision = this.#decision(event);
    const swallows = down ? !decision.pass : wasSwallowed;
    if (!down) this.#swallowed.delete(code);
    else if (swallows && !wasSwallowed)
      this.#swallowed.set(code, { event: event.copy(), isModifier: decision.role === "modifier" });
    if (swallows) this.#undoLock(event);
    this.#carryOut(decision);
    return swallows ? "swallow" : "pass";
  }

  #decision(event: Clutter.Event): KeyDecision<RawKey> {
    const code = event.get_key_code();
    const state = event.get_state() & XKB_MODIFIERS;
    const modifiers = this.#lockKey ? (state & ~xkb.LOCK_MASK) | this.#lockKey.before : state;
    const decision = decideKey(
      this.#state,
      {
        code,
        down: isPress(event),
        time: event.get_time(),
        role: xkb.roleOf(event.get_key_symbol()),
        modifiers: xkb.modifiersIn(modifiers),
        translate: (triggerHeld) => ({ code, modifiers, triggerHeld }),
      },
      this.#grabs.bindings,
    );
    const isPaused = decision.activates && (!mayCapture() || this.#isPaused());
    return isPaused ? { state: IDLE, role: "other", pass: true } : decision;
  }

  /** A bound key that still works as Caps Lock has flipped the lock, so it is pressed once more after its release. */
  #undoLock(event: Clutter.Event): void {
    const code = event.get_key_code();
    if (isPress(event) && event.get_key_symbol() === xkb.CAPS_LOCK_KEYSYM)
      this.#lockKey ??= { code, before: event.get_state() & xkb.LOCK_MASK };
    if (isPress(event) || code !== this.#lockKey?.code) return;
    this.#lockKey = undefined;
    this.#lockRestored = this.#send([[code]]);
  }

  #carryOut({ state, event, hotkey, activates }: KeyDecision<RawKey>): void {
    const reply = hotkey ? this.#enso.hotkey(hotkey).catch(() => false) : event && this.#notify(event);
    if (activates) leaveOverview();
    if (reply && (hotkey || mayStayOpen(event))) {
      const ready = this.#lockRestored.then(() => reply);
      void this.#held.holdUntil(ready, (staysOpen) => staysOpen && this.openSticky()).then(() => this.#settle());
    }
    this.#setState(state);
  }

  #setState(state: Capture): void {
    const ends = state.phase === "idle" && this.#state.phase !== "idle";
    this.#state = state;
    if (this.#idleTimer) clearTimeout(this.#idleTimer);
    this.#idleTimer = state.phase === "sticky" ? setTimeout(() => this.#dismissAndNotify(), STICKY_IDLE_MS) : undefined;
    if (ends && !this.#held.isHolding) void sleep(0).then(() => this.#settle());
    this.#updateWatch();
  }

  /** A modifier that was pressed for the line, and is still down, now counts for the application. */
  #settle(): void {
    for (const [code, { event, isModifier }] of this.#swallowed) {
      if (!isModifier || this.#state.phase !== "idle") continue;
      this.#swallowed.delete(code);
      this.#hooks.replay(event);
    }
    this.#updateWatch();
  }

  #dismissAndNotify(): void {
    if (this.dismiss()) void this.#notify({ type: "dismiss" });
  }

  /** Ends the capture without waiting for any key to be released. */
  #abandon(): void {
    this.#dismissAndNotify();
    this.#setState(IDLE);
    this.#held.release();
  }

  #notify(event: KeyboardEvent<RawKey>): Promise<boolean> {
    return this.#enso.keyboard(event, event.type === "open" ? currentScreen() : undefined).catch(() => false);
  }

  #send(chords: number[][]): Promise<void> {
    const sent = this.#virtual.send(chords);
    this.#updateWatch();
    return sent.then(() => this.#updateWatch());
  }

  #report(kind: Input, event: Clutter.Event): void {
    const time = event.get_time();
    if (!this.#reported.includes(kind)) return;
    if (kind === "motion" && Math.abs(time - this.#lastMotion) < MOTION_INTERVAL_MS) return;
    if (kind === "motion") this.#lastMotion = time;
    const intent =
      kind === "key" ? intentOfXkbKey(event.get_key_symbol(), event.get_key_code(), event.get_state()) : "other";
    this.#enso.input(kind, time, intent).catch(ignore);
  }

  #updateWatch(): void {
    const isCapturing = this.#state.phase !== "idle" || this.#swallowed.size > 0 || this.#held.isHolding;
    this.#hooks.watch(isCapturing || this.#virtual.isSending || this.#reported.length > 0);
  }
}

function isRepeat(event: Clutter.Event): boolean {
  return (event.get_flags() & Clutter.EventFlags.FLAG_REPEATED) !== 0;
}
