// Feeds the keyboard's events to the quasimode, draws it, and acts on its outcome. The overlay
// holds either a command line or a run's question.

import type { Invocation } from "../app/catalogue.ts";
import { glanceAt, type Insight } from "../app/insight.ts";
import type { KeyboardEvent } from "../app/keys.ts";
import { enforce } from "../app/limits.ts";
import { flatten } from "../app/line.ts";
import type { Trace } from "../app/memory.ts";
import { ignore } from "../app/peer.ts";
import type { Keyboard } from "../app/platform.ts";
import * as quasimode from "../app/quasimode.ts";
import { questionRows } from "../app/question.ts";
import { turns } from "../app/turns.ts";
import { DRAWING_MS, type Message, type OverlayView } from "../app/view.ts";
import { causeOf } from "../app/wording.ts";
import type { Dialogue } from "./dialogue.ts";

export interface OverlayParts {
  commands: quasimode.Context;
  keyboard: Pick<Keyboard, "summon" | "dismiss">;
  clipboardText(): Promise<string>;
  /** While it is not `visible`, the view is what the next opening will show, to be drawn ahead. */
  draw(view: OverlayView, visible: boolean): void;
  /** A command line has opened. Returns the way to have the host look at it. */
  opened(): (subject: Invocation | undefined, hear: (insight: Insight) => void) => void;
  /** Tells the host of the opening: once that is drawn, and before anything else happens to the line. */
  announce(): void;
  /** Escape has closed it. */
  cancelled(): void;
  run(invocation: Invocation, trace: Trace): void;
  /** Keeps a line for Up that was not run. */
  keep(trace: Trace): void;
  say(message: Message): void;
}

/** A release that main reads this late was never seen on the screen, and the user has moved on. */
const TOO_LATE_MS = 3000;
/** How long the keyboard waits for a command to ask something, so that a quick answer cannot leak. */
const LINGER_MS = 80;
/** After one question another is likelier, and people type on without looking. */
const LINGER_AFTER_ANSWER_MS = 450;

export class Overlay {
  readonly #parts: OverlayParts;
  readonly #inTurn = turns();
  #state: quasimode.Quasimode | undefined;
  #context: quasimode.Context;
  #dialogue: Dialogue | undefined;
  #postponed: Dialogue[] = [];
  #consider: ReturnType<OverlayParts["opened"]> = ignore;
  /** What the host was last asked about. */
  #subject: string | undefined;
  #afterDrawing: NodeJS.Timeout | undefined;
  #unannounced: NodeJS.Timeout | undefined;
  #stopLingering = ignore;

  constructor(parts: OverlayParts) {
    this.#parts = parts;
    this.#context = parts.commands;
    this.#set(undefined);
  }

  /** Resolves to whether the overlay is open. Events take turns, so that a key after Ctrl+V lands after the paste. */
  handle(event: KeyboardEvent): Promise<boolean> {
    return this.#inTurn(async () => {
      await this.#handle(event);
      return this.#state !== undefined;
    });
  }

  /** Opens a sticky line with no key pressed. With no text it stands for the trigger, and what is showing stays. */
  async summon(text: string): Promise<void> {
    enforce("line", text.length);
    await this.#inTurn(async () => {
      if (this.#dialogue || (this.#state && !text)) return;
      const waiting = text ? undefined : this.#postponed.shift();
      if (waiting) this.#show(waiting);
      else this.#openLine(true, flatten(text));
    });
    await this.#parts.keyboard.summon();
  }

  /** For when the commands or the settings have changed. */
  refresh(): void {
    this.#subject = undefined;
    this.#set(this.#state && quasimode.refresh(this.#state, this.#context));
  }

  /** The run has ended, or needs the application to have the keyboard. */
  letGo(): void {
    this.#stopLingering();
  }

  /** Shows the dialogue's question, unless that would `interrupt` the user or take the overlay from them. */
  present(dialogue: Dialogue, interrupt: boolean): void {
    const state = this.#state;
    const inUse = state && (this.#dialogue || state.line.text !== "" || !state.sticky);
    if (this.#dialogue !== dialogue && (interrupt || inUse)) this.#postpone(dialogue);
    else {
      this.#show(dialogue, this.#dialogue === dialogue && dialogue.repeats ? state : undefined);
      this.#parts.keyboard.summon().catch(ignore);
    }
    this.letGo();
  }

  /** The dialogue's run has ended. */
  withdraw(dialogue: Dialogue): void {
    this.#postponed = this.#postponed.filter((other) => other !== dialogue);
    if (this.#dialogue !== dialogue) return;
    this.#set(undefined);
    this.#parts.keyboard.dismiss().catch(ignore);
  }

  #postpone(dialogue: Dialogue): void {
    if (!this.#postponed.includes(dialogue)) this.#postponed.push(dialogue);
    dialogue.owner.postponed(dialogue.question);
  }

  #show(dialogue: Dialogue, typedAhead?: quasimode.Quasimode): void {
    const { question } = dialogue;
    this.#dialogue = dialogue;
    this.#context = { rowsOf: questionRows(question), history: [] };
    const state = typedAhead ?? quasimode.open(this.#context, question.type === "text" ? question.initial : "");
    this.#set({
      ...state,
      sticky: true,
      preview: question.preview && { value: glanceAt(question.preview), stale: false },
    });
  }

  #openLine(sticky: boolean, text = ""): void {
    const state = { ...quasimode.open(this.#context, text), sticky };
    // Drawn first, since nothing may come between the trigger and the pixels.
    this.#parts.draw(quasimode.viewOf(state), true);
    this.#consider = this.#parts.opened();
    this.#unannounced ??= setTimeout(() => this.#announce(), DRAWING_MS);
    this.#set(state);
  }

  #announce(): void {
    if (!this.#unannounced) return;
    clearTimeout(this.#unannounced);
    this.#unannounced = undefined;
    this.#parts.announce();
  }

  #set(state: quasimode.Quasimode | undefined): void {
    this.#state = state;
    if (!state) {
      this.#dialogue = undefined;
      this.#context = this.#parts.commands;
    }
    this.#parts.draw(quasimode.viewOf(state ?? quasimode.open(this.#context)), state !== undefined);

    const subject = state && !this.#dialogue ? quasimode.subjectOf(state) : undefined;
    // The line counts too: a space at its end is not in the subject, but moves what is completed.
    const key = subject && JSON.stringify([subject, state?.line.text]);
    if (key === this.#subject) return;
    this.#subject = key;
    const consider = (): void =>
      this.#consider(subject, (insight) => {
        if (this.#state && this.#subject === key) this.#set(quasimode.hear(this.#state, insight));
      });
    clearTimeout(this.#afterDrawing);
    if (subject) this.#afterDrawing = setTimeout(consider, DRAWING_MS);
    else consider();
  }

  async #handle(event: KeyboardEvent): Promise<void> {
    this.#announce();
    const [state, dialogue] = [this.#state, this.#dialogue];
    if (event.type === "open" && !dialogue) {
      const waiting = this.#postponed.shift();
      return waiting ? this.#show(waiting) : this.#openLine(false);
    }
    if (!state) return;
    switch (event.type) {
      case "stick":
        return this.#set({ ...state, sticky: true });
      case "lift":
        return state.sticky ? undefined : this.#set(undefined);
      case "cancel":
        this.#set(undefined);
        return dialogue ? dialogue.owner.cancelled() : this.#parts.cancelled();
      case "dismiss":
        this.#set(undefined);
        // Walking away from a confirmation is a no.
        if (dialogue?.question.type === "choice" && dialogue.question.otherwise !== undefined)
          return dialogue.owner.cancelled();
        return dialogue?.isAsking ? this.#postpone(dialogue) : undefined;
      case "commit":
        return dialogue ? this.#answer(state, dialogue) : this.#commit(state, Date.now() - event.at > TOO_LATE_MS);
      case "key": {
        const text =
          event.key.type === "paste"
            ? await this.#parts.clipboardText().then(flatten, (error) => new Error(causeOf(error)))
            : "";
        const now = this.#state;
        if (now && text instanceof Error) this.#set({ ...now, notice: text.message });
        else if (now)
          this.#set(
            quasimode.press(
              now,
              event.key.type === "paste" ? { type: "text", text: String(text) } : event.key,
              this.#context,
            ),
          );
      }
    }
  }

  #linger(ms: number): Promise<void> {
    return new Promise((resolve) => {
      this.#stopLingering = resolve;
      setTimeout(resolve, ms);
    });
  }

  async #answer(state: quasimode.Quasimode, dialogue: Dialogue): Promise<void> {
    const action = quasimode.commit(state);
    if (action?.type !== "answer")
      return this.#set({ ...state, notice: action?.type === "refuse" ? action.text : undefined });
    if (dialogue.repeats) this.#set({ ...quasimode.open(this.#context), sticky: true });
    else this.#set(undefined);
    dialogue.answer(action.answer);
    await this.#linger(dialogue.repeats ? LINGER_MS : LINGER_AFTER_ANSWER_MS);
  }

  async #commit(state: quasimode.Quasimode, tooLate: boolean): Promise<void> {
    const action = quasimode.commit(state);
    this.#set(undefined);
    if (action?.type === "refuse") this.#parts.say({ text: action.text, caption: action.caption });
    if (action?.type !== "run") return;
    if (tooLate) {
      this.#parts.keep(action.trace);
      return this.#parts.say({ text: "Enso was stalled, so your command was not run.", caption: "Up recalls it." });
    }
    this.#parts.run(action.invocation, action.trace);
    if (action.sticky) this.#openLine(true);
    else await this.#linger(LINGER_MS);
  }
}
