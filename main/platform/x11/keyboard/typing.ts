// Turns the presses that Enso swallows into characters and editing keys.
import type { KeyRole } from "../../../../app/capture.ts";
import { boundKey, type Key } from "../../../../app/keys.ts";
import type { Handle } from "../handle.ts";
import { modifierMasks } from "./layout.ts";
import * as xkb from "./xkbcommon.ts";

const keyNames = new Map([
  [0xff08, "Backspace"],
  [0xff09, "Tab"],
  [0xff0d, "Enter"],
  [0xff8d, "Enter"],
  [0xff0a, "Enter"],
  [0xff1b, "Escape"],
  [0xff52, "Up"],
  [0xff97, "Up"],
  [0xff54, "Down"],
  [0xff99, "Down"],
]);

const SPACE = 0x20;
const COMPOSE_KEY = 0xff20;
const Status = { composing: 1, composed: 2 };

function isDead(keysym: number): boolean {
  return keysym >= 0xfe50 && keysym <= 0xfe93;
}

export function switchesGroup(keysym: number): boolean {
  return keysym >= 0xfe08 && keysym <= 0xfe0f;
}

export function roleOf(keysym: number): Exclude<KeyRole, "trigger"> {
  // Shift_L to Hyper_R, the ISO level and group keys, Mode_switch and Num_Lock.
  const modifier =
    (keysym >= 0xffe1 && keysym <= 0xffee) ||
    (keysym >= 0xfe01 && keysym <= 0xfe13) ||
    keysym === 0xff7e ||
    keysym === 0xff7f;
  if (modifier) return "modifier";
  const name = keyNames.get(keysym);
  if (name === "Enter") return "enter";
  return name === "Escape" ? "escape" : "other";
}

function characterOf(keysym: number): string {
  return String.fromCodePoint(xkb.codePointOf(keysym)).replace(/\p{Cc}/u, "");
}

function loadCompose(): Handle | null {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const own = LC_ALL || LC_CTYPE || LANG || "";
  const fallback = "en_US.UTF-8";
  const table =
    (/^[a-z].*utf-?8/i.test(own) && !own.startsWith("C.") ? xkb.composeTable(xkb.context, own, 0) : null) ??
    xkb.composeTable(xkb.context, fallback, 0);
  return table && xkb.newCompose(table, 0);
}

export class Typing {
  /** Thousands of sequences that most people never use, so they are read at the first dead key. */
  #compose: Handle | null | undefined;
  #pending: number[] = [];

  reset(): void {
    this.#pending = [];
  }

  /** The sequence's text; `true` while it needs more keys; `false` when it leads nowhere. */
  #sequence(keysyms: number[]): string | boolean {
    if (this.#compose === undefined) this.#compose = loadCompose();
    if (!this.#compose) return false;
    xkb.resetCompose(this.#compose);
    for (const keysym of keysyms) xkb.feedCompose(this.#compose, keysym);
    const status = xkb.composeStatus(this.#compose);
    if (status !== Status.composed) return status === Status.composing;
    const text = Buffer.alloc(256);
    return text.toString("utf8", 0, xkb.composedText(this.#compose, text, text.length));
  }

  #composed(keysym: number): string {
    const before = this.#pending;
    const result = this.#sequence([...before, keysym]);
    this.#pending = result === true ? [...before, keysym] : [];
    if (result !== false) return result === true ? "" : result;
    // An accent that fits no letter stands by itself, so that "2^(" loses nothing.
    const accents = before.filter(isDead).map((dead) => this.#sequence([dead, SPACE]));
    return accents.filter((accent) => typeof accent === "string").join("") + characterOf(keysym);
  }

  keyOf(keysym: number, modifiers: number, latin: string | undefined): Key | undefined {
    if (modifiers & (modifierMasks.Alt | modifierMasks.Super)) return undefined;
    const ctrl = (modifiers & modifierMasks.Ctrl) !== 0;
    const name = keyNames.get(keysym);
    const composing = this.#pending.length > 0;
    if (ctrl || name) {
      this.reset();
      if (composing && name === "Backspace" && !ctrl) return undefined;
      return boundKey(name ?? latin ?? characterOf(keysym).toLowerCase(), ctrl);
    }
    const text = composing || isDead(keysym) || keysym === COMPOSE_KEY ? this.#composed(keysym) : characterOf(keysym);
    return text ? { type: "text", text, latin } : undefined;
  }
}
