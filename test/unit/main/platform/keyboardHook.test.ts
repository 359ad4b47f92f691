// The logic that the Windows and macOS backends share.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Interceptor, Shared } from "../../../../main/platform/keyboardHook/interceptor.ts";
import { KeyTranslator } from "../../../../main/platform/keyboardHook/keyTranslator.ts";

const [CAPS, A, B, SHIFT, ENTER, ESCAPE, F9] = [1, 2, 3, 4, 5, 6, 7];
const roles = { [SHIFT]: "modifier", [ENTER]: "enter", [ESCAPE]: "escape" };

function hooked({ trigger = { name: "Caps Lock", code: CAPS, modifiers: [] }, ...setup } = {}) {
  const rig = { time: 0, window: 1, classes: [], answers: true, stays: false, events: [], modifiers: [] };
  const shared = new Int32Array(new SharedArrayBuffer(4 * Shared.length));
  rig.commands = [
    {
      type: "configure",
      setup: { trigger, hotkeys: [{ name: "F9", code: F9, modifiers: [] }], mode: "hold", pauseIn: [], ...setup },
    },
  ];
  const interceptor = new Interceptor({
    shared,
    nextCommand: () => rig.commands.shift(),
    now: () => rig.time,
    focusedWindow: () => rig.window,
    focusedClasses: () => rig.classes,
    onChordSwallowed() {},
    postEvent({ event, serial, name }) {
      rig.events.push(name ?? event.key?.text ?? event.type);
      if (serial && rig.answers) shared[Shared.answer] = serial * 2 + Number(rig.stays);
    },
  });
  /** Returns the presses (positive) and releases (negative) that reach the application. */
  rig.keys = (...codes) =>
    codes.filter((signed) => {
      const code = Math.abs(signed);
      const translate = (modifiers) => ({ type: "text", text: `${modifiers}${code === A ? "a" : "b"}` });
      return !interceptor.key({
        code,
        down: signed > 0,
        role: roles[code] ?? "other",
        modifiers: rig.modifiers,
        translate,
      });
    });
  return rig;
}

test("while a chord is open, main is told what each of the user's keys may do, and a paste waits for it", () => {
  const shared = new Int32Array(new SharedArrayBuffer(4 * Shared.length));
  const intents = [];
  const interceptor = new Interceptor({
    shared,
    nextCommand() {},
    now: () => 0,
    postEvent: ({ intent }) => intents.push(intent),
  });
  function msFor(name, ...modifiers) {
    const start = performance.now();
    expect(interceptor.key({ code: A, down: true, role: "other", modifiers, name: () => name })).toBe(false);
    return performance.now() - start;
  }
  msFor("v", "Ctrl");
  shared[Shared.reportsPresses] = 1;
  msFor("v");
  msFor("Enter");
  // Main never answers here, so these wait for as long as a hook may.
  expect(Math.min(msFor("v", "Super"), msFor("Insert", "Shift"), msFor("c", "Ctrl"))).toBeGreaterThan(100);
  expect(intents).toEqual(["typing", "other", "paste", "paste", "copy"]);
});

describe("the hook", () => {
  test("swallows a command, and lets modifiers and the next letter through", () => {
    const rig = hooked();
    expect(rig.keys(CAPS, CAPS, SHIFT, A, -SHIFT, -CAPS, -A, B, -B)).toEqual([SHIFT, -SHIFT, B, -B]);
    expect(rig.events).toEqual(["open", "a", "commit"]);
  });

  test("keeps the keys when main says that a question follows", () => {
    const rig = Object.assign(hooked(), { stays: true });
    expect(rig.keys(CAPS, A, -A, -CAPS, B, -B)).toEqual([]);
    expect(rig.events.at(-1)).toBe("b");
  });

  test("types neither the repeats of a key from before the opening, nor a trigger's own modifier", () => {
    const rig = hooked({ trigger: { name: "Ctrl+F12", code: CAPS, modifiers: ["Ctrl"] } });
    expect(rig.keys(B, CAPS, -CAPS)).toEqual([B, CAPS, -CAPS]);
    rig.modifiers = ["Ctrl"];
    expect(rig.keys(CAPS, B, -B, A, -A, -CAPS)).toEqual([-B]);
    expect(rig.events).toEqual(["open", "a", "commit"]);
  });

  test("runs a hotkey once however long it is held, but not in a paused application", () => {
    const rig = hooked({ pauseIn: ["game"] });
    expect([rig.keys(F9, F9, F9, -F9), rig.events]).toEqual([[], ["F9"]]);
    rig.classes = ["game"];
    expect(rig.keys(F9, -F9, CAPS, -CAPS)).toEqual([F9, -F9, CAPS, -CAPS]);
  });

  test.each([
    ["main has stalled", { time: 2500 }, false],
    ["the focus has moved", { window: 2 }, true],
    ["the trigger's release was missed", { time: 31_000 }, true],
  ])("releases the keyboard when %s", (_, change, answers) => {
    const rig = Object.assign(hooked(), { answers });
    rig.keys(CAPS);
    Object.assign(rig, change);
    expect([rig.keys(A, -A), rig.events]).toEqual([
      [A, -A],
      ["open", "dismiss"],
    ]);
  });

  test("never leaves the application with a key that is down, and frees the keyboard after Escape", () => {
    const steps = fc.array(
      fc.oneof(
        fc.tuple(fc.integer({ min: 1, max: 7 }), fc.boolean()),
        fc.constantFrom("openSticky", "dismiss", "window", "pause"),
      ),
    );
    fc.assert(
      fc.property(steps, (sequence) => {
        const rig = hooked();
        const [held, seen] = [new Set(), new Set()];
        const tapKey = (signed) => {
          held[signed > 0 ? "add" : "delete"](Math.abs(signed));
          for (const passed of rig.keys(signed)) seen[passed > 0 ? "add" : "delete"](Math.abs(passed));
        };
        for (const step of sequence) {
          if (step === "window") rig.window++;
          else if (step === "pause") rig.time += 500;
          else if (typeof step === "string") rig.commands.push({ type: step });
          else if (step[1] || held.has(step[0])) tapKey(step[1] ? step[0] : -step[0]);
        }
        for (const code of [...held]) tapKey(-code);
        for (const code of [ESCAPE, -ESCAPE]) tapKey(code);
        expect([[...seen], rig.keys(A, -A)]).toEqual([[], [A, -A]]);
      }),
    );
  });
});

test.each([
  [["^!", "o"], "ô"],
  [["´!", "E"], "É"],
  [["^!", "("], "^("],
  [["^!", " "], "^"],
  [["^!", "^!"], "^^"],
  [["€"], "€"],
  [["\t"], ""],
])("the strokes %j type %j", (strokes, typed) => {
  const keyTranslator = new KeyTranslator();
  expect(
    strokes.map((stroke) => keyTranslator.keyOf({ text: stroke[0], dead: stroke[1] === "!" })?.text ?? "").join(""),
  ).toBe(typed);
});

test("under a layout that is not Latin, keys are also identified by their position", () => {
  expect(new KeyTranslator().keyOf({ text: "м", us: "v" })).toEqual({ type: "text", text: "м", latin: "v" });
  expect(new KeyTranslator().keyOf({ text: "м", us: "v", command: true })).toEqual({ type: "paste" });
});
