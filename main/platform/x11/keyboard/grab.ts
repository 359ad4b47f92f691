// Takes the keyboards while the trigger is held, and gives them back without losing or reordering a key.
//
// A passive grab freezes a keyboard at the trigger. From then on every key event comes here and is handled in order:
// it is either swallowed or forwarded to the master keyboard, which applications read. After a release, later keys wait
// in the queue until main replies, which for a quick command is after its paste. Once the queue is empty the keyboards
// are ungrabbed. This runs on a thread that does nothing else, and any error ends that thread, which frees them too.
import { setTimeout as sleep } from "node:timers/promises";
import type { KeyEvent } from "x11";
import { ignore, serialQueue } from "../../../../app/base/async.ts";
import { errorMessage } from "../../../../app/base/text.ts";
import type { Remote } from "../../../../app/ipc/rpc.ts";
import { type Capture, capture, holdsTrigger, isOpen, STICKY_IDLE_MS } from "../../../../app/keyboard/capture.ts";
import { chordName } from "../../../../app/keyboard/chord.ts";
import { decideKey, type KeyDecision, mayStayOpen } from "../../../../app/keyboard/decideKey.ts";
import type { KeyboardEvent } from "../../../../app/keyboard/keys.ts";
import { maskOf, modifiersIn, roleOf } from "../../../../app/keyboard/xkb.ts";
import type { KeyboardOptions, ScreenInfo } from "../../../../app/platform/platform.ts";
import type { KeyboardEvents } from "../../linux/agent/protocol.ts";
import { KeyTranslator } from "../../linux/keyboard/keyTranslator.ts";
import { processStatus } from "../../linux/procfs.ts";
import type { Connection } from "../connection.ts";
import { type Focus, focusOf, watchFocusLoss } from "../focus.ts";
import { screenInfoOf } from "../screen.ts";
import type { CurrentLayout } from "./currentLayout.ts";
import type { Devices } from "./devices.ts";
import type { MasterKeyboard } from "./masterKeyboard.ts";
import { PassiveGrabs } from "./passiveGrabs.ts";
import type { PressWatcher } from "./pressWatcher.ts";
import { Takeover } from "./takeover.ts";

export interface GrabDeps {
  x: Connection;
  devices: Devices;
  master: MasterKeyboard;
  presses: PressWatcher;
  layout: CurrentLayout;
  main: Remote<KeyboardEvents>;
}

const IDLE: Capture = { phase: "idle" };
const KEY_REPEAT = 1 << 16;
/** If main leaves an event unanswered this long, nobody is drawing the overlay. */
const STALL_MS = 2000;
/** The longest that keys wait for main's reply after a release. */
const MAX_HOLD_MS = 1500;
/** A click, or the trigger again, ends that wait. It still lasts this long, in case the command asks a question. */
const MIN_HOLD_MS = 80;

export class Grab {
  readonly #deps: GrabDeps;
  readonly #passiveGrabs: PassiveGrabs;
  readonly #translator = new KeyTranslator();
  /** Keys, dismissals and changes of set-up are handled one at a time, since each awaits the server. */
  readonly #enqueue = serialQueue();
  /** The key events that have arrived and are not handled yet. */
  readonly #waiting: KeyEvent[] = [];
  #options: KeyboardOptions = { mode: "hold", pauseIn: [], hotkeys: [] };
  #state: Capture = IDLE;
  #takeover: Takeover | undefined;
  /** The master's locked layout group. */
  #group = 0;
  /** How many times the overlay has opened. */
  #openings = 0;
  #onKeyArrived = ignore;
  #stopWatchingSticky: (() => void) | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(deps: GrabDeps) {
    this.#deps = deps;
    this.#passiveGrabs = new PassiveGrabs(deps.x, deps.devices);
    deps.layout.onChange(() => void this.configure().catch((error) => deps.main.problem(errorMessage(error))));
    deps.x.listen((event) => {
      if (event.name === "XIKeyPress" || event.name === "XIKeyRelease") {
        this.#waiting.push(event);
        this.#onKeyArrived();
        void this.#inOrder(() => this.#onKey(this.#waiting.shift() as KeyEvent));
      } else if (event.name === "XkbStateNotify") {
        void this.#enqueue(async () => {
          this.#group = event.lockedGroup;
        });
      } else if (event.name === "XIHierarchyChanged") void this.#enqueue(() => this.#coverNewDevices());
    });
  }

  /** With no options, grabs the same chords again for a new layout. */
  configure(given?: KeyboardOptions): Promise<Record<string, string>> {
    return this.#inOrder(async () => {
      const options = given ?? this.#options;
      const { trigger, hotkeys, pauseIn } = options;
      const [grabs, layout] = [this.#passiveGrabs, this.#deps.layout.latest()];
      const previous = grabs.trigger;
      grabs.keepHotkeys(
        hotkeys.filter((chord) => !trigger || chordName(chord) !== chordName(trigger)),
        layout,
      );
      const failure = await grabs.setTrigger(trigger, layout).catch((error: Error) => error);
      const errors = await grabs.addHotkeys(hotkeys, layout);
      this.#options = {
        ...options,
        trigger: failure ? this.#options.trigger : trigger,
        pauseIn: pauseIn.map((name) => name.toLowerCase()),
      };
      // The release of a key that is no longer the trigger would never be recognised.
      if (grabs.trigger?.code !== previous?.code) await this.#abandon();
      await this.#deps.x.client.sync();
      if (failure) throw failure;
      return errors;
    });
  }

  openSticky(): Promise<void> {
    return this.#inOrder(() => this.#openSticky());
  }

  /** Main is not notified of a dismissal that it has asked for itself. */
  dismiss(notify = true): Promise<void> {
    return this.#inOrder(() => this.#dismiss(notify));
  }

  /** Runs `work` after everything before it, and then ungrabs the keyboards if they are no longer needed. */
  #inOrder<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#enqueue(() => work().finally(() => this.#endTakeoverIfIdle()));
  }

  async #beginTakeover(): Promise<Takeover> {
    this.#takeover = await Takeover.begin(this.#deps.devices, this.#deps.master);
    this.#group = this.#takeover.initialState.lockedGroup;
    return this.#takeover;
  }

  async #endTakeoverIfIdle(): Promise<void> {
    const { x, master, layout } = this.#deps;
    const takeover = this.#takeover;
    const isIdle = (): boolean => this.#state.phase === "idle" && this.#waiting.length === 0;
    if (!takeover || !isIdle() || takeover.mustContinue(layout.loaded)) return;
    // A key that came between the last check and the ungrab would be overtaken by the next one. The round trip brings
    // in all keys so far, and the server grab keeps programs such as xdotool from typing more meanwhile.
    await layout.withServerGrabbed(x, async () => {
      const state = await master.state();
      if (!isIdle()) return;
      takeover.end(state);
      this.#takeover = undefined;
    });
  }

  async #coverNewDevices(): Promise<void> {
    await this.#passiveGrabs.coverNewDevices();
    if (isOpen(this.#state)) await this.#takeover?.grab(this.#deps.devices.keyboards);
  }

  async #onKey(event: KeyEvent): Promise<void> {
    const { x, devices, layout } = this.#deps;
    const mayActivate = !isOpen(this.#state) && event.name === "XIKeyPress" && this.#isBound(event.detail);
    const isFirst = !this.#takeover;
    const [takeover, focus] = await Promise.all([
      this.#takeover ?? this.#beginTakeover(),
      mayActivate ? focusOf(x) : undefined,
    ]);
    let decision = this.#decide(event, takeover);
    if (decision.activates && (await this.#isPaused(focus, isFirst ? takeover : undefined)))
      decision = { state: IDLE, role: "other", pass: true };
    const { state, role, activates, hotkey, pass } = decision;

    const opens = activates && !hotkey;
    const reply = hotkey
      ? this.#deps.main.hotkey(hotkey).catch(() => false)
      : decision.event && this.#notifyMain(decision.event, opens ? await screenInfoOf(x, focus) : undefined, opens);
    if (role === "trigger") takeover.restoreCapsLock(event.deviceId);
    else takeover.track(event);
    if (activates) {
      this.#translator.reset();
      takeover.releaseKeysOnMaster(layout.loaded);
    }
    if (pass || event.name === "XIKeyRelease") this.#forward(event, takeover);
    // A keyboard that is not grabbed would type into the application, but that is no reason to give up on this one.
    await takeover.grab(activates ? [event.deviceId, ...devices.keyboards] : [event.deviceId]);
    await this.#setState(state);
    if (reply && (hotkey || mayStayOpen(decision.event)) && (await this.#holdKeysUntil(reply)))
      await this.#openSticky();
  }

  #isBound(code: number): boolean {
    const { trigger, hotkeys } = this.#passiveGrabs;
    return code === trigger?.code || hotkeys.some((hotkey) => hotkey.code === code);
  }

  #decide(event: KeyEvent, takeover: Takeover): KeyDecision {
    const { detail: code, time } = event;
    const { trigger, hotkeys } = this.#passiveGrabs;
    const down = event.name === "XIKeyPress";
    // A key that is still down from an earlier takeover must not open the overlay again.
    if (this.#state.phase === "idle" && event.flags & KEY_REPEAT) return { state: this.#state, role: "other" };

    // A new keymap takes some milliseconds to load, and the trigger does not need it.
    const layout = isOpen(this.#state) ? this.#deps.layout.latest() : this.#deps.layout.loaded;
    const all = takeover.modifiersOf(event, layout);
    const ofTrigger =
      trigger && holdsTrigger(this.#state) ? maskOf(trigger.modifiers) | layout.modifierMaskOf(trigger.code) : 0;
    const modifiers = all & ~ofTrigger;
    const group = layout.groupAfter(this.#group, event.group.base + event.group.latched);
    const keysym = layout.keysym(code, modifiers, group);
    const decision = decideKey(
      this.#state,
      {
        code,
        down,
        time,
        role: roleOf(keysym),
        modifiers: modifiersIn(all),
        downBeforeOpening: takeover.downBefore.has(code),
        translate: () => this.#translator.keyOf(keysym, modifiers, layout.latin(code, group)),
      },
      { trigger, hotkeys, mode: this.#options.mode },
    );
    // The master never sees a swallowed key, so a switch of layouts is carried out for it.
    const switched =
      down && decision.role === "modifier" && !decision.pass ? layout.switchedGroup(keysym, this.#group) : undefined;
    if (switched !== undefined) {
      this.#group = switched;
      this.#deps.master.lockGroup(switched);
    }
    return decision;
  }

  /** `fresh` is a takeover that has just begun, and so already knows whether the master is grabbed. */
  async #isPaused(focus: Focus | undefined, fresh: Takeover | undefined): Promise<boolean> {
    // A main that has been suspended with Ctrl+Z would draw nothing.
    if (processStatus(process.ppid)?.stopped) return true;
    if (focus?.classes.some((name) => this.#options.pauseIn.includes(name))) return true;
    // A grab of a slave works even behind a screen locker, where Enso must not open.
    return fresh?.masterWasGrabbed ?? this.#deps.master.isGrabbed();
  }

  #forward(event: KeyEvent, takeover: Takeover): void {
    const { name, detail: code, time } = event;
    const { loaded: layout } = this.#deps.layout;
    const down = name === "XIKeyPress";
    if (down && !layout.modifierMaskOf(code))
      this.#deps.presses.reportKey(code, time, takeover.modifiersOf(event, layout), this.#group);
    takeover.forward({ code, down }, layout);
  }

  /** Keeps later keys in the queue until main replies. Resolves to whether the overlay stays open. */
  async #holdKeysUntil(reply: Promise<boolean>): Promise<boolean> {
    const shortest = sleep(MIN_HOLD_MS, false);
    let stopWatchingClicks = ignore;
    const interrupted = new Promise<boolean>((resolve) => {
      stopWatchingClicks = this.#deps.presses.listen((press) => press === "click" && resolve(shortest));
      this.#onKeyArrived = () => {
        const next = this.#waiting.find(({ name, flags }) => name === "XIKeyPress" && !(flags & KEY_REPEAT));
        if (next && next.detail === this.#passiveGrabs.trigger?.code) resolve(shortest);
      };
    });
    this.#onKeyArrived();
    try {
      return await Promise.race([reply, interrupted, sleep(MAX_HOLD_MS, false)]);
    } finally {
      stopWatchingClicks();
      this.#onKeyArrived = ignore;
    }
  }

  async #openSticky(): Promise<void> {
    const { devices, master, layout } = this.#deps;
    if (isOpen(this.#state)) return;
    const takeover = this.#takeover ?? (await this.#beginTakeover());
    if ((await master.isGrabbed()) || !(await takeover.grab(devices.keyboards)))
      return void this.#notifyMain({ type: "dismiss" });
    takeover.releaseKeysOnMaster(layout.loaded);
    this.#openings++;
    await this.#setState(capture(this.#state, { type: "openSticky" }, this.#options.mode).state);
  }

  async #setState(state: Capture): Promise<void> {
    this.#state = state;
    clearTimeout(this.#idleTimer);
    if (state.phase === "sticky") {
      this.#idleTimer = setTimeout(() => this.dismiss(), STICKY_IDLE_MS);
      this.#stopWatchingSticky ??= await this.#watchSticky();
    } else if (!isOpen(state)) {
      this.#stopWatchingSticky?.();
      this.#stopWatchingSticky = undefined;
    }
  }

  /** A click ends sticky mode. So does a loss of focus, which includes another program's grab of the keyboard. */
  async #watchSticky(): Promise<() => void> {
    const stopClicks = this.#deps.presses.listen((press) => press === "click" && void this.dismiss());
    const stopFocus = await watchFocusLoss(this.#deps.x, () => void this.dismiss());
    return () => {
      stopClicks();
      stopFocus();
    };
  }

  async #dismiss(notify: boolean): Promise<void> {
    const { state, effect } = capture(this.#state, { type: "dismiss" }, this.#options.mode);
    if (effect && notify) void this.#notifyMain({ type: "dismiss" });
    await this.#setState(state);
  }

  /** Ends the capture without waiting for any key to be released. */
  async #abandon(): Promise<void> {
    await this.#dismiss(true);
    await this.#setState(IDLE);
  }

  #notifyMain(event: KeyboardEvent, screenInfo?: ScreenInfo, opens = false): Promise<boolean> {
    const opening = opens ? ++this.#openings : this.#openings;
    // Main may have just woken, so a stall during one opening does not end a later one.
    const giveUp = (): Promise<void> =>
      this.#inOrder(async () => (opening === this.#openings ? this.#dismiss(true) : undefined));
    const stall = setTimeout(giveUp, STALL_MS);
    return this.#deps.main
      .keyboard(event, screenInfo)
      .catch(() => false)
      .finally(() => clearTimeout(stall));
  }
}
