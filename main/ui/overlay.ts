// Feeds the keyboard's events to the quasimode, draws it, and acts on its outcome. The overlay
// holds either a command line or a run's question.

import { ignore, serialQueue } from "../../app/base/async.ts";
import { enforceLimit } from "../../app/base/limits.ts";
import { errorMessage } from "../../app/base/text.ts";
import type { Catalogue } from "../../app/commands/catalogue.ts";
import { truncateForDisplay } from "../../app/commands/lineAnalysis.ts";
import type { Key, KeyboardEvent } from "../../app/keyboard/keys.ts";
import * as quasimode from "../../app/overlay/quasimode.ts";
import { viewOf } from "../../app/overlay/quasimodeView.ts";
import { questionRows } from "../../app/overlay/question.ts";
import { DRAW_HEAD_START_MS } from "../../app/overlay/view.ts";
import { flatten } from "../../app/parser/line.ts";
import { plainText } from "../../app/platform/content.ts";
import type { Platform, ScreenInfo } from "../../app/platform/platform.ts";
import type { HostSupervisor } from "../../userCommands/index.ts";
import type { RankedCatalogue } from "../run/rankedCatalogue.ts";
import type { RunOverlay } from "../run/run.ts";
import type { Runner } from "../run/runner.ts";
import type { Dialogue } from "./dialogue.ts";
import { LineFeed, loadedIcons } from "./lineFeed.ts";
import type { Messages } from "./messages.ts";
import type { Popups } from "./popups.ts";

export interface OverlayDeps {
  platform: Pick<Platform, "keyboard" | "clipboard" | "ui">;
  hosts: HostSupervisor;
  catalogue: RankedCatalogue;
  runner: Pick<Runner, "start" | "startHotkey" | "background">;
  popups: Pick<Popups, "drawOverlay" | "drawOverlayLine" | "setScreenInfo">;
  messages: Messages;
  /** The trigger was tapped, and nothing was typed. */
  tapped(): void;
}

/** If main reads a release this late, it was stalled: the user never saw the line, and is doing something else. */
const TOO_LATE_MS = 3000;

export class Overlay implements RunOverlay {
  readonly #deps: OverlayDeps;
  readonly #enqueue = serialQueue();
  /** Undefined while the overlay is closed. */
  #state: quasimode.Quasimode | undefined;
  #context: quasimode.Context;
  #dialogue: Dialogue | undefined;
  #postponed: Dialogue[] = [];
  #feed: LineFeed | undefined;
  /** While actions are listed, the line that Left goes back to. */
  #beforeActions: quasimode.Quasimode | undefined;
  /** The catalogue that the rows were made from. */
  #matchedAgainst: Catalogue | undefined;
  /** Pending from when the overlay opens until the host is notified. */
  #announceTimer: NodeJS.Timeout | undefined;
  #stopHoldingKeys = ignore;

  constructor(deps: OverlayDeps) {
    this.#deps = deps;
    this.#context = deps.catalogue;
    this.#set(undefined);
  }

  /** Resolves to whether the overlay is open afterwards. Events are queued, so a key after Ctrl+V follows the paste. */
  handle(event: KeyboardEvent, screenInfo?: ScreenInfo): Promise<boolean> {
    if (screenInfo) this.#deps.popups.setScreenInfo(screenInfo);
    // If another event comes, the backend has stopped waiting for the reply to the last one.
    this.#stopHoldingKeys();
    return this.#enqueue(async () => {
      await this.#handle(event);
      return this.#state !== undefined;
    });
  }

  /** Resolves to whether the overlay is open afterwards, as for a question. */
  async runHotkey(name: string): Promise<boolean> {
    await this.#deps.runner.startHotkey(name);
    return this.#state !== undefined;
  }

  /**
   * For `enso show`. With no text it acts like the trigger: an open overlay stays, and a postponed question comes
   * first.
   */
  async openSticky(text: string): Promise<void> {
    enforceLimit("line", text.length);
    this.#deps.popups.setScreenInfo(await this.#deps.platform.ui.screenInfo());
    await this.#enqueue(async () => {
      if (this.#dialogue || (this.#state && !text)) return;
      const waiting = text ? undefined : this.#postponed.shift();
      if (waiting) this.#show(waiting);
      else this.#openLine(true, flatten(text));
    });
    await this.#deps.platform.keyboard.openSticky();
  }

  /** Matches the line again if the commands or the settings have changed. */
  refresh(): void {
    if (this.#matchedAgainst === this.#deps.catalogue.current) return;
    this.#matchedAgainst = this.#deps.catalogue.current;
    this.#feed?.invalidate();
    this.#set(this.#state && quasimode.refresh(this.#state, this.#context));
  }

  get #isInUse(): boolean {
    const state = this.#state;
    return state !== undefined && (this.#dialogue !== undefined || state.line.text !== "" || !state.sticky);
  }

  /** Shows a question that no command asks, on the monitor that the user is working on. */
  async presentAlone(dialogue: Dialogue): Promise<void> {
    this.#deps.popups.setScreenInfo(await this.#deps.platform.ui.screenInfo());
    await this.#enqueue(async () => {
      if (this.#isInUse) throw new Error("The overlay is in use.");
      this.present(dialogue, false);
    });
  }

  present(dialogue: Dialogue, interrupt: boolean): void {
    const state = this.#state;
    if (this.#dialogue !== dialogue && (interrupt || this.#isInUse)) this.#postpone(dialogue);
    else {
      this.#show(dialogue, this.#dialogue === dialogue && dialogue.repeats ? state : undefined);
      this.#deps.platform.keyboard.openSticky().catch(ignore);
    }
  }

  withdraw(dialogue: Dialogue): void {
    this.#postponed = this.#postponed.filter((other) => other !== dialogue);
    if (this.#dialogue !== dialogue) return;
    this.#set(undefined);
    this.#deps.platform.keyboard.dismiss().catch(ignore);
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
      preview: question.preview && { value: truncateForDisplay(question.preview), stale: false },
    });
  }

  #openLine(sticky: boolean, text = ""): void {
    const { popups, messages, runner, hosts } = this.#deps;
    this.#context = this.#deps.catalogue;
    const state = { ...quasimode.open(this.#context, text), sticky };
    // Drawn before anything else, to keep the time from the trigger to the pixels short.
    popups.drawOverlay(viewOf(state), true);
    messages.clear();
    this.#feed?.end();
    this.#feed = new LineFeed(hosts, { environment: runner.background() }, (change) =>
      this.#set(this.#state && change(this.#state)),
    );
    this.#announceTimer ??= setTimeout(() => this.#announceOpening(), DRAW_HEAD_START_MS);
    this.#set(state);
  }

  /**
   * Notifies the host that the overlay has opened: after it is drawn, or before the next event if that comes sooner.
   */
  #announceOpening(): void {
    if (!this.#announceTimer) return;
    clearTimeout(this.#announceTimer);
    this.#announceTimer = undefined;
    this.#deps.hosts.quasimodeStarted();
  }

  #set(state: quasimode.Quasimode | undefined): void {
    this.#state = state;
    if (!state) {
      [this.#dialogue, this.#beforeActions] = [undefined, undefined];
      this.#context = this.#deps.catalogue;
    }
    // A closed overlay is drawn too, off the screen, so that the next opening only has to show it.
    const view = viewOf(state ?? quasimode.open(this.#context), loadedIcons, this.#feed?.details);
    this.#deps.popups.drawOverlay(view, state !== undefined);
    if (state && !this.#dialogue) this.#feed?.follow(state);
    else {
      this.#feed?.end();
      this.#feed = undefined;
    }
  }

  async #handle(event: KeyboardEvent): Promise<void> {
    this.#announceOpening();
    const [state, dialogue] = [this.#state, this.#dialogue];
    if (event.type === "open" && !dialogue) {
      const waiting = this.#postponed.shift();
      return waiting ? this.#show(waiting) : this.#openLine(false);
    }
    if (!state) return;
    switch (event.type) {
      case "stick":
        return this.#set({ ...state, sticky: true });
      case "emptyRelease":
        if (state.sticky) return;
        this.#set(undefined);
        return this.#deps.tapped();
      case "cancel":
        this.#set(undefined);
        return dialogue ? dialogue.owner.cancelled() : this.#deps.hosts.quasimodeCancelled();
      case "dismiss":
        this.#set(undefined);
        // Dismissing a confirmation counts as answering no.
        if (dialogue?.question.type === "choice" && dialogue.question.otherwise !== undefined)
          return dialogue.owner.cancelled();
        return dialogue?.isAsking ? this.#postpone(dialogue) : undefined;
      case "commit":
        return dialogue ? this.#answer(state, dialogue) : this.#commit(state, Date.now() - event.at > TOO_LATE_MS);
      case "key":
        return this.#press(state, event.key);
    }
  }

  async #press(state: quasimode.Quasimode, key: Key): Promise<void> {
    if (key.type === "paste") return this.#pasteClipboard();
    if (key.type === "text" && this.#context === this.#deps.catalogue) this.#drawLineEarly(state, key);
    const edit = key.type === "edit" ? key.edit : undefined;
    if (edit === "right" && this.#feed && !state.subject && quasimode.leavesLine(state, edit))
      return this.#listActions(state, this.#feed);
    const earlier = edit === "left" && state.subject && quasimode.leavesLine(state, edit) && this.#beforeActions;
    if (!earlier) return this.#set(quasimode.press(state, key, this.#context));
    this.#context = this.#deps.catalogue;
    this.#set({ ...earlier, sticky: state.sticky });
  }

  /** A line that names a command all but always keeps the main row, so it need not wait for the search among applications and bookmarks. */
  #drawLineEarly(state: quasimode.Quasimode, key: Extract<Key, { type: "text" }>): void {
    const next = quasimode.press(state, key, this.#deps.catalogue.namesOnly);
    const [{ action, weak, claimed }] = next.matched;
    if (action?.type === "run" && !weak && !claimed)
      this.#deps.popups.drawOverlayLine(viewOf(next, loadedIcons, this.#feed?.details));
  }

  /** Keys that are typed meanwhile wait in the queue, and so narrow the actions. */
  async #listActions(state: quasimode.Quasimode, feed: LineFeed): Promise<void> {
    if (!quasimode.commit(state)) return;
    const actions = await feed.actionsOf(state);
    if (feed !== this.#feed || !this.#state) return;
    if (!actions?.commands.length) return this.#set({ ...this.#state, notice: "This row has no actions." });
    this.#beforeActions = state;
    this.#context = this.#deps.catalogue.contextFor(actions);
    this.#set({ ...quasimode.open(this.#context), subject: actions.subject, sticky: state.sticky });
  }

  async #pasteClipboard(): Promise<void> {
    try {
      const text = flatten(plainText(await this.#deps.platform.clipboard.read()));
      if (this.#state) this.#set(quasimode.press(this.#state, { type: "text", text }, this.#context));
    } catch (error) {
      if (this.#state) this.#set({ ...this.#state, notice: errorMessage(error) });
    }
  }

  /** The backend holds later keys back until the event's reply, and so until `released` resolves. */
  #holdKeysUntil(released: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      this.#stopHoldingKeys = resolve;
      void released.then(resolve);
    });
  }

  async #answer(state: quasimode.Quasimode, dialogue: Dialogue): Promise<void> {
    const action = quasimode.commit(state);
    if (action?.type !== "answer")
      return this.#set({ ...state, notice: action?.type === "refuse" ? action.text : undefined });
    if (dialogue.repeats) this.#set({ ...quasimode.open(this.#context), sticky: true });
    else this.#set(undefined);
    dialogue.answer(action.answer);
    await this.#holdKeysUntil(dialogue.owner.holdKeys(dialogue.repeats));
  }

  async #commit(state: quasimode.Quasimode, tooLate: boolean): Promise<void> {
    const { runner, catalogue, messages } = this.#deps;
    const action = quasimode.commit(state);
    // Started before the overlay closes, since closing ends the session that holds the user's picks.
    const keysReleased =
      action?.type === "run" &&
      !tooLate &&
      runner.start(action.invocation, { session: this.#feed?.session, usageRecord: action.usageRecord });
    this.#set(undefined);
    if (action?.type === "refuse") messages.show("overlay", { text: action.text, caption: action.caption });
    if (action?.type !== "run") return;
    catalogue.remember(action.usageRecord, action.invocation);
    if (!keysReleased)
      messages.show("overlay", { text: "Enso was stalled, so your command was not run.", caption: "Up recalls it." });
    else if (action.sticky) this.#openLine(true);
    else await this.#holdKeysUntil(keysReleased);
  }
}
