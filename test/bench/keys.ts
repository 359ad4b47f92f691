// Key to pixels. The launchers run side by side and take turns, so a slow minute slows them all.
import { setTimeout as sleep } from "node:timers/promises";
import { CAPS_LOCK } from "../rig/desktop.ts";
import { Key, strokes, tap } from "../rig/keys.ts";
import { endProcess } from "../rig/session.ts";
import { repeat } from "./stopwatch.ts";

const ROUNDS = 30;
/** Each changes the list, of commands and of made-up words alike. */
const LETTERS = "lah";
/** The starts of built-in commands. With another in each round, nothing that was drawn before is of use. */
const STARTS = `aga cal cle col cou dat def edi emo enc for ful goo hel joi keb
  lea low max min nex ope pla qui rev sna sor tim tra upp vol wik`.split(/\s+/);

export const Keycode = { F8: 74, F9: 75, F10: 76, F12: 96 };

export const held = (trigger = CAPS_LOCK) => ({ open: [trigger], close: [...tap(Key.escape), -trigger] });
export const tapped = (hotkey) => ({ open: tap(hotkey), close: tap(Key.escape) });
export const varied = (launcher) => ({ ...launcher, lettersOf: (round) => STARTS.at(round) });

/** Each launcher has the keys that `open` and `close` it, and perhaps something to do once `opened`. */
export async function keyRounds(time, launchers) {
  const entries = Object.entries(launchers);
  const rounds = await repeat(ROUNDS, async (round) => {
    const times = {};
    // In a new order each time, since whoever follows the heaviest finds the caches coldest.
    const order = entries.map((entry) => [Math.random(), entry]).sort(([one], [other]) => one - other);
    for (const [, [name, { open, opened, lettersOf, close }]] of order) {
      times[name] = [await time(open)];
      await opened?.();
      for (const letter of lettersOf?.(round) ?? LETTERS) times[name].push(await time(strokes(letter)));
      await time(close);
    }
    return times;
  });
  const samplesOf = (name) => ({
    trigger: rounds.map((times) => times[name][0]),
    keystroke: rounds.flatMap((times) => times[name].slice(1)),
  });
  return Object.fromEntries(entries.map(([name]) => [name, samplesOf(name)]));
}

/** Binds rofi's arguments to key codes. Resolves to the way to undo that. */
export async function bindRofi(desktop, bindings) {
  const theme = "window { location: north west; anchor: north west; } entry { blink: false; }";
  const lines = Object.entries(bindings).map(([code, args]) => `"rofi ${args} -theme-str '${theme}'"\n  c:${code}\n`);
  const binder = desktop.spawn("xbindkeys", ["-n", "-f", desktop.file("keys", lines.join(""))]);
  await sleep(1000); // It gives no sign of being ready.
  return () => endProcess(binder);
}
