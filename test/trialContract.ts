import { expect } from "vitest";

const STEPS = [
  "Start",
  "Window",
  "Keys",
  "Trigger",
  "Typed line",
  "Selection",
  "Replacement",
  "Caps Lock",
  "Clipboard",
  "Reload",
];

/** Checks what `enso doctor --try` has printed. Every step is ticked, but for those with a `warning`. */
export function expectTrialPassed(output, warnings = []) {
  const marks = [...output.matchAll(/^([✓!✗]) (\w+(?: line| Lock)?)/gm)].map(([, mark, step]) => `${mark} ${step}`);
  expect(marks, output).toEqual(STEPS.map((step) => `${warnings.includes(step) ? "!" : "✓"} ${step}`));
}
