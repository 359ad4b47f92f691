// Reports the user's key presses and clicks anywhere on the display, without intercepting them. Modifiers, the wheel,
// Enso's own chords and the keys that Enso swallows are left out.
import type { Extensions } from "x11";
import { type Intent, intentOfXkbKey } from "../../../../app/keyboard/intent.ts";
import type { Press } from "../../../../app/platform/platform.ts";
import type { Connection } from "../connection.ts";
import type { CurrentLayout } from "./currentLayout.ts";
import type { MasterKeyboard } from "./masterKeyboard.ts";

/** `time` is the server's. */
export type PressListener = (press: Press, time: number, intent?: Intent) => void;

function isWheel(button: number): boolean {
  return button >= 4 && button <= 7;
}

export class PressWatcher {
  readonly #x: Connection;
  readonly #xinput: Extensions["xinput"];
  readonly #master: MasterKeyboard;
  readonly #layout: CurrentLayout;
  /** A raw event has no modifiers, and they may be up again by the time that the server is asked. */
  readonly #modifiersDown = new Map<number, number>();
  readonly #listeners = new Set<PressListener>();
  /** Raw key presses that a passive grab may yet claim. */
  readonly #undecided = new Set<{ code: number; time: number }>();

  constructor(x: Connection, xinput: Extensions["xinput"], master: MasterKeyboard, layout: CurrentLayout) {
    this.#x = x;
    this.#xinput = xinput;
    this.#master = master;
    this.#layout = layout;
    x.listen((event) => {
      if (event.name === "XIRawButtonPress" && !isWheel(event.detail)) this.#report("click", event.time);
      // A key whose source is the master itself was sent by Enso.
      if (event.name === "XIRawKeyPress" && event.sourceId !== event.deviceId)
        void this.#onKey(event.detail, event.time);
      // A release goes to a grab, and not to the master, if Enso has taken the keyboard meanwhile.
      if (event.name === "XIRawKeyRelease" || event.name === "XIKeyRelease") this.#modifiersDown.delete(event.detail);
      if (event.name !== "XIKeyPress") return;
      for (const key of this.#undecided)
        if (key.code === event.detail && key.time === event.time) this.#undecided.delete(key);
    });
  }

  async #onKey(code: number, time: number): Promise<void> {
    const mask = this.#layout.loaded.modifierMaskOf(code);
    if (mask) return void this.#modifiersDown.set(code, mask);
    const modifiers = [...this.#modifiersDown.values()].reduce((all, each) => all | each, 0);
    // A trigger or a hotkey has a raw event too, which comes just before its grab.
    const key = { code, time };
    this.#undecided.add(key);
    const { lockedGroup } = await this.#master.state();
    if (this.#undecided.delete(key)) this.reportKey(code, time, modifiers, lockedGroup);
  }

  /** Also called for a key that Enso has held back and now hands to the application. */
  reportKey(code: number, time: number, modifiers: number, group: number): void {
    if (this.#listeners.size > 0)
      this.#report("key", time, intentOfXkbKey(this.#layout.loaded.keysym(code, 0, group), code, modifiers));
  }

  #report(...press: Parameters<PressListener>): void {
    for (const listener of [...this.#listeners]) listener(...press);
  }

  /** The server sends raw events only while there is a listener. Returns a function that stops listening. */
  listen(listener: PressListener): () => void {
    this.#listeners.add(listener);
    this.#select();
    return () => void (this.#listeners.delete(listener) && this.#select());
  }

  /** Resolves when every press so far has been reported. */
  async flush(): Promise<void> {
    await this.#x.client.sync();
    if (this.#undecided.size > 0) await this.#x.client.sync();
  }

  #select(): void {
    const mask = this.#listeners.size > 0 ? ["RawKeyPress", "RawKeyRelease", "RawButtonPress"] : [];
    if (mask.length === 0) this.#modifiersDown.clear();
    this.#xinput.XISelectEvents(this.#x.root, { deviceId: this.#xinput.AllMasterDevices, mask });
  }
}
