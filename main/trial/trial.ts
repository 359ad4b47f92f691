// `enso doctor --try`: does Enso's main job once, in a scratch window, with the real backend. A key is sent only while
// that window has the focus, and the clipboard is only read.
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { errorMessage, pluralise, quote } from "../../app/base/text.ts";
import type { Remote } from "../../app/ipc/rpc.ts";
import { type Chord, chordName } from "../../app/keyboard/chord.ts";
import type { Finding } from "../../app/platform/platform.ts";
import { type Stroke, startTypist, type TypistProcess } from "../platform/typistProcess.ts";
import type { ScratchWindow } from "./protocol.ts";
import { TrialRig } from "./rig.ts";

export interface TrialOptions {
  trigger: Chord;
  /** The user presses the keys, even where Enso could. */
  manual: boolean;
  /** Tells the user what to do. Absent if nobody is there. */
  instruct?(text: string): void;
  report(finding: Finding): void;
}

/** No part of it matches a built-in command, so a lost key cannot run one. */
const LINE = "qqq ok";
const [SELECTED, REPLACED] = ["kiwi", "[kiwi]"];
const Timeout = { start: 60_000, step: 8000, person: 45_000 };
const POLL_MS = 25;
/** Long enough for a desktop to hand the keyboard over, as a finger would be. */
const PAUSE_MS = 300;

const commands = (version: number): string => `import { command, nouns } from "enso";
console.log("trial: version ${version}");
export const cmd_zzz = Object.assign(() => {}, { onQuasimodeStart: () => console.log("trial: open") });
export const cmd_qqq = command({
  args: { word: nouns.text },
  preview: (enso, { word }) => void console.log("trial: line " + word + "."),
  async run(enso, { word }) {
    console.log("trial: line " + word + ".");
    const { text = "" } = await enso.getSelection();
    console.log("trial: read " + JSON.stringify(text));
    if (text) await enso.setSelection("[" + text + "]");
  },
});
`;

async function happens(condition: () => boolean | Promise<boolean>, timeoutMs: number): Promise<boolean> {
  for (const deadline = performance.now() + timeoutMs; performance.now() < deadline; await sleep(POLL_MS))
    if (await condition()) return true;
  return false;
}

const tap = (key: string): Stroke[] => [
  [key, true],
  [key, false],
];

class Trial {
  readonly #options: TrialOptions;
  readonly #rig: TrialRig;
  #window!: Remote<ScratchWindow>;
  #typist: TypistProcess | undefined;
  #isHolding = false;
  #clipboard: Record<string, string> = {};
  #letter = "";

  constructor(options: TrialOptions, rig: TrialRig) {
    this.#options = options;
    this.#rig = rig;
  }

  /** Each resolves to what it has shown, or throws what went wrong. */
  readonly steps: [subject: string, step: () => Promise<string | Finding>][] = [
    ["Start", () => this.#start()],
    ["Window", () => this.#openWindow()],
    ["Keys", () => this.#findKeys()],
    ["Trigger", () => this.#hold()],
    ["Typed line", () => this.#type()],
    ["Selection", () => this.#read()],
    ["Replacement", () => this.#replace()],
    ["Caps Lock", () => this.#checkLock()],
    ["Clipboard", () => this.#checkClipboard()],
    ["Reload", () => this.#reload()],
  ];

  async close(): Promise<void> {
    // Escape comes first, so that no half-typed line runs.
    if (this.#isHolding) await this.#typist?.send([...tap("Escape"), ...this.#triggerStrokes(false)]);
    this.#typist?.close();
  }

  get #patience(): number {
    return this.#typist ? Timeout.step : Timeout.person;
  }

  #prints(text: string, timeoutMs: number = this.#patience): Promise<boolean> {
    return happens(() => this.#rig.output.includes(text), timeoutMs);
  }

  #triggerStrokes(down: boolean): Stroke[] {
    const { modifiers, key } = this.#options.trigger;
    const strokes = [...modifiers, key].map((name): Stroke => [name, down]);
    return down ? strokes : strokes.toReversed();
  }

  async #requireFocus(): Promise<void> {
    if (!(await happens(this.#window.hasFocus, Timeout.step)))
      throw new Error("The scratch window does not have the focus, so no key was sent.");
  }

  async #start(): Promise<string> {
    const rig = this.#rig;
    rig.save(".ensorc.ts", `export default ${JSON.stringify({ trigger: chordName(this.#options.trigger) })};`);
    rig.save(".ensocommands.ts", commands(1));
    rig.startEnso();
    const ready = (): string | undefined => /^Enso is ready\. (.*)/m.exec(rig.output)?.[1];
    // Once the settings have loaded, a trigger that works does so at once.
    await happens(() => rig.output.includes("Loaded ~") || rig.hasEnsoEnded, Timeout.start);
    if ((await happens(() => ready() !== undefined || rig.hasEnsoEnded, Timeout.step)) && ready())
      return "a scratch Enso is ready";
    const complaints = rig.output.split("\n").filter((line) => line && !/^(\[|Loaded |trial: )/.test(line));
    throw new Error(complaints.slice(-3).join("\n") || "Enso did not become ready.");
  }

  async #openWindow(): Promise<string> {
    this.#window = await this.#rig.openWindow();
    if (!(await happens(this.#window.hasFocus, Timeout.step)) && this.#options.instruct) {
      this.#options.instruct("Click into the window “Enso is trying itself out”.");
      await happens(this.#window.hasFocus, Timeout.person);
    }
    await this.#requireFocus();
    await sleep(PAUSE_MS);
    this.#clipboard = await this.#window.clipboard();
    return "a scratch window has the focus";
  }

  async #findKeys(): Promise<string | Finding> {
    const { manual, instruct } = this.#options;
    const found = manual ? "You have asked for that." : await startTypist(this.#rig.command[0]).catch(errorMessage);
    if (typeof found !== "string") this.#typist = found;
    else if (!instruct)
      throw new Error(`This step needs a person's finger, and there is no terminal to ask at. ${found}`);
    this.#letter = await this.#typeLetter();
    const detail = typeof found === "string" ? undefined : found.caveat;
    if (detail)
      return { verdict: "warning", subject: "Keys", detail, remedy: "Only a finger can show that: add --manual." };
    return typeof found === "string" ? `you press them. ${found}` : "they are pressed for you, and arrive";
  }

  /** Its case shows the state of Caps Lock. */
  async #typeLetter(): Promise<string> {
    await this.#requireFocus();
    await this.#window.select("");
    if (this.#typist) await this.#typist.send(tap("a"));
    else this.#options.instruct?.("In the scratch window, press the A key.");
    if (!(await happens(async () => (await this.#window.text()) !== "", this.#patience)))
      throw new Error("A plain key did not reach the scratch window.");
    return this.#window.text();
  }

  async #hold(): Promise<string> {
    const name = chordName(this.#options.trigger);
    await this.#window.select(SELECTED);
    await this.#requireFocus();
    this.#isHolding = true;
    if (this.#typist) await this.#typist.send(this.#triggerStrokes(true));
    else this.#options.instruct?.(`Open Enso as you usually do, and run the line ${quote(LINE)}.`);
    if (!(await this.#prints("trial: open"))) throw new Error(`${name} did not open Enso.`);
    return `${name} opens Enso`;
  }

  async #type(): Promise<string> {
    await sleep(PAUSE_MS);
    await this.#typist?.send([...LINE].flatMap((letter) => tap(letter === " " ? "Space" : letter)));
    // Under a layout with no Latin letters, only the command's name is matched by the keys' places.
    if (!(await happens(() => /trial: line (ok|[^\0-~]{2})\./i.test(this.#rig.output), this.#patience)))
      throw new Error(`The line ${quote(LINE)} did not arrive whole.`);
    if (![SELECTED, REPLACED].includes(await this.#window.text()))
      throw new Error("Keys of the line reached the application.");
    return "it arrives, and no key of it reaches the application";
  }

  async #read(): Promise<string> {
    await this.#typist?.send(this.#triggerStrokes(false));
    this.#isHolding = false;
    if (!(await this.#prints("trial: read ")))
      throw new Error("The release did not run the command, or that could not ask for the selection.");
    if (!this.#rig.output.includes(`trial: read "${SELECTED}"`))
      throw new Error("The command did not get the selected text.");
    return "the command reads it";
  }

  async #replace(): Promise<string> {
    if (await happens(async () => (await this.#window.text()) === REPLACED, Timeout.step))
      return "the result replaces it";
    throw new Error(`The field holds ${quote(await this.#window.text())}, and not ${quote(REPLACED)}.`);
  }

  async #checkClipboard(): Promise<string> {
    // The trial pastes with no key. That gets the user's clipboard only after a key, which the step before has pressed.
    await this.#requireFocus();
    const isBack = async (): Promise<boolean> => isDeepStrictEqual(await this.#window.clipboard(), this.#clipboard);
    if (!(await happens(isBack, Timeout.step))) throw new Error("It does not hold what it held before.");
    const formats = Object.keys(this.#clipboard).length;
    return formats > 0
      ? `it is back, in ${pluralise(formats, "format")}`
      : "it is empty again. Copy something first for a fuller check";
  }

  async #checkLock(): Promise<string> {
    // Enso may still be restoring the lock, and the clipboard.
    await sleep(1500);
    if ((await this.#typeLetter()) !== this.#letter) throw new Error("Its state has changed.");
    return "it is as it was";
  }

  async #reload(): Promise<string> {
    this.#rig.save(".ensocommands.ts", commands(2));
    if (!(await this.#prints("trial: version 2", Timeout.step)))
      throw new Error("A saved command file was not loaded again.");
    return "a saved command file is loaded again";
  }
}

/** Stops at the first step that fails. Resolves to whether none did. */
export async function runTrial(options: TrialOptions): Promise<boolean> {
  const rig = new TrialRig();
  const trial = new Trial(options, rig);
  const close = (): Promise<void> => trial.close().finally(() => rig.close());
  // An interrupted trial must not leave the trigger down.
  for (const signal of ["SIGINT", "SIGTERM"] as const)
    process.once(signal, () => void close().finally(() => process.kill(process.pid, signal)));
  try {
    for (const [subject, step] of trial.steps) {
      const remedy = "“enso doctor” may know why.";
      const outcome = await step().catch(
        (error): Finding => ({ verdict: "failure", subject, detail: errorMessage(error), remedy }),
      );
      const finding: Finding = typeof outcome === "string" ? { verdict: "ok", subject, detail: outcome } : outcome;
      options.report(finding);
      if (finding.verdict === "failure") return false;
    }
    return true;
  } finally {
    await close();
  }
}
