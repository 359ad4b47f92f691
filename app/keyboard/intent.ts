// What one of the user's keys may do to the clipboard. This is all that Enso learns of a key outside a hold.
import type { Modifier } from "./chord.ts";
import { keyNames, modifiersIn } from "./xkb.ts";

/** "other" is any press that may copy or paste in a way that Enso cannot recognise, such as a click on a menu. */
export type Intent = "paste" | "copy" | "typing" | "other";

/** `key` is a lower-case letter or symbol, or a name such as "Insert". */
export function intentOf(modifiers: readonly Modifier[], key = ""): Intent {
  const isCommand = modifiers.includes("Ctrl") || modifiers.includes("Super");
  const hasShift = modifiers.includes("Shift");
  if (isCommand ? key === "v" : hasShift && key === "Insert") return "paste";
  if (isCommand ? ["c", "x", "Insert"].includes(key) : hasShift && key === "Delete") return "copy";
  return !isCommand && !modifiers.includes("Alt") && (key.length === 1 || key === "Backspace") ? "typing" : "other";
}

const FIRST_NON_LATIN_KEYSYM = 0x100;
/** From here to 0xffff, keysyms stand for keys that type nothing. */
const FIRST_FUNCTION_KEYSYM = 0xfe00;
/** Under a non-Latin layout, applications take a shortcut's letter from the key's place on a US keyboard. */
const usLetters: Record<number, string> = { 53: "x", 54: "c", 55: "v" };

export function intentOfXkbKey(keysym: number, keycode: number, modifierMask: number): Intent {
  const modifiers = modifiersIn(modifierMask);
  if (keysym >= FIRST_FUNCTION_KEYSYM && keysym <= 0xffff) return intentOf(modifiers, keyNames.get(keysym));
  const isLatin = keysym < FIRST_NON_LATIN_KEYSYM;
  return intentOf(modifiers, isLatin ? String.fromCharCode(keysym).toLowerCase() : (usLetters[keycode] ?? "?"));
}
