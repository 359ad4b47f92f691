// Times a key press to its pixels. The launchers are measured alternately, so machine load affects them all alike.
import { setTimeout as sleep } from "node:timers/promises";
import { CAPS_LOCK } from "../rig/desktop.ts";
import { Key, strokes, tap } from "../rig/keys.ts";
import { endProcess } from "../rig/session.ts";
import { repeat } from "./stopwatch.ts";

/** Time for the work that Enso leaves until after its start. */
export const STARTED_MS = 5000;
const ROUNDS = 30;
/** Each of these letters changes the suggestions, both for commands and for made-up words. */
const LETTERS = "lah";
/** Prefixes of built-in commands. Each round types a different prefix, so nothing drawn earlier can be reused. */
const STARTS = `aga cal cle col cou dat def edi emo enc for ful goo hel joi keb
  lea low max min nex ope pla qui rev sna sor tim tra upp vol wik`.split(/\s+/);

export const Keycode = Object.fromEntries(
  [67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 95, 96].map((code, index) => [`F${index + 1}`, code]),
);

export const held = (trigger = CAPS_LOCK) => ({ open: [trigger], close: [...tap(Key.escape), -trigger] });
export const tapped = (hotkey) => ({ open: tap(hotkey), close: tap(Key.escape) });
export const varied = (launcher) => ({ ...launcher, lettersOf: (round) => STARTS.at(round) });

/** Each launcher gives the keys that `open` and `close` it, and optionally an `opened` callback and its own `time`. */
export async function keyRounds(defaultTime, launchers) {
  const entries = Object.entries(launchers);
  const rounds = await repeat(ROUNDS, async (round) => {
    const times = {};
    // Shuffled in each round, since the launcher that runs after the heaviest one has the coldest caches.
    const order = entries.map((entry) => [Math.random(), entry]).sort(([one], [other]) => one - other);
    for (const [, [name, { open, opened, lettersOf, close, time = defaultTime }]] of order) {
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

/** Binds rofi's arguments to key codes. Resolves to a function that unbinds them. */
export async function bindRofi(desktop, bindings) {
  const theme = "window { location: north west; anchor: north west; } entry { blink: false; }";
  const lines = Object.entries(bindings).map(([code, args]) => `"rofi ${args} -theme-str '${theme}'"\n  c:${code}\n`);
  const binder = desktop.spawn("xbindkeys", ["-n", "-f", desktop.file("keys", lines.join(""))]);
  await sleep(1000); // xbindkeys does not signal that it is ready.
  return () => endProcess(binder);
}
