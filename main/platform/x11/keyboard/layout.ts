import type { Modifier, NamedKey } from "../../../../app/chord.ts";
import { keysymOf, namedKeys } from "../../linux/keysyms.ts";
import { isLatin, usKeys } from "../../usKeys.ts";
import type { Handle } from "../handle.ts";
import * as xkb from "./xkbcommon.ts";

export const modifierMasks: Record<Modifier, number> = { Shift: 1, Ctrl: 4, Alt: 8, Super: 64 };
export const LOCK_MASK = 2;
export const NUM_LOCK_MASK = 16;

export function maskOf(modifiers: readonly Modifier[]): number {
  return modifiers.reduce((mask, modifier) => mask | modifierMasks[modifier], 0);
}

/** The layout group that a key event's state carries. */
export function groupIn(state: number): number {
  return (state >> 13) & 3;
}

/** A keycode is its scan code and this. */
const FIRST_KEYCODE = 8;
const HOME_KEY = 38;
/** Most keymaps give F13 to F24 other keysyms, so they are found by place. */
const F13 = 191;

/** The server's keymap at one moment. */
export class Layout {
  readonly #state: Handle;
  readonly #groups: number;

  constructor() {
    const connection = xkb.connect(null, null);
    xkb.setUpExtension(connection, 1, 0, 0, null, null, null, null);
    const keymap = xkb.keymapFromDevice(xkb.context, connection, xkb.coreKeyboard(connection), 0);
    xkb.disconnect(connection);
    if (!keymap) throw new Error("The X server's keymap could not be read.");
    this.#state = xkb.newState(keymap);
    this.#groups = xkb.groupCount(keymap);
    xkb.releaseKeymap(keymap);
  }

  release(): void {
    xkb.releaseState(this.#state);
  }

  keysym(keycode: number, modifiers: number, group: number): number {
    xkb.setState(this.#state, modifiers, 0, 0, 0, 0, group);
    return xkb.keysymOf(this.#state, keycode);
  }

  /** What the key types on a US keyboard, when the group's own letters are not Latin. */
  latin(keycode: number, group: number): string | undefined {
    const home = String.fromCodePoint(xkb.codePointOf(this.keysym(HOME_KEY, 0, group)));
    return isLatin(home) ? undefined : usKeys.get(keycode - FIRST_KEYCODE);
  }

  /** The key that bears a chord's key or modifier, in the given group if it is there, else in any. */
  find(key: string, group: number): number | undefined {
    const [wanted, place] = [keysymOf(key), namedKeys[key as NamedKey]?.[2]];
    for (let offset = 0; offset < this.#groups; offset++) {
      for (let keycode = 9; keycode < 256; keycode++) {
        if (this.keysym(keycode, 0, (group + offset) % this.#groups) === wanted) return keycode;
      }
    }
    // French keyboards, for one, have their digits under Shift.
    if (/^\d$/.test(key)) return FIRST_KEYCODE + Number([...usKeys].find(([, character]) => character === key)?.[0]);
    return /^F(1[3-9]|2\d)$/.test(key) ? F13 + Number(key.slice(1)) - 13 : place;
  }
}
