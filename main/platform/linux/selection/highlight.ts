// PRIMARY holds what was last highlighted, anywhere, and most applications keep it after the highlight has gone. This
// works out whether it was highlighted in the focused window, and whether it still is.
import { ignore, serialQueue } from "../../../../app/base/async.ts";
import type { Source } from "../../clipboard/driver.ts";
import { type Focus, titleOfApp } from "../../x11/focus.ts";
import type { DesktopAccess } from "../agent/protocol.ts";
import type { AppKind, Quirks } from "./quirks.ts";
import type { SystemSelection, SystemSelections } from "./systemSelection.ts";
import { hasVimSelection, vimMode } from "./vim.ts";

export interface Highlighted {
  source: Source;
  /** "current": it is known to be on the screen still. "doubtful": there has been input, but the desktop does not say what. */
  state: "current" | "doubtful" | "unproven";
  /** It is in a GTK text view, which gives PRIMARY up with its highlight. */
  isGtkText: boolean;
}

/** One time that an application took PRIMARY. */
interface Claim {
  /** The server's time. */
  time: number;
  /** The owner is usually a hidden window that a whole application shares, so the focus is noted instead. */
  madeIn: Promise<{ focus: Focus; title?: string } | undefined>;
  /** For Emacs: the highlight's length, and whether this claim marks its end. */
  region: Promise<{ length?: string; ended: boolean } | undefined>;
  /** It came with a copy. Chromium claims PRIMARY with whatever a page copies, selected or not. */
  isOfCopy: boolean;
  /** By Enso's clock: when it came, and the first input after it that is neither its own end nor Enso's trigger. */
  at: number;
  inputAt?: number;
  /** For Vim: it made this claim because Enso asked for the text. */
  isProvoked?: boolean;
  /** Enso has pasted since. */
  replaced?: boolean;
}

/** Two presses are enough to tell whether there was none, one or more. */
const PRESSES_TO_COUNT = 2;
/** A claim this soon after a copy is part of that copy. */
const WITH_COPY_MS = 100;
/** The hand is still on the mouse for this long after highlighting. */
const SETTLE_MS = 1000;
/** The desktop reports the trigger's own press as input, at most this long before Enso opens. */
const TRIGGER_MS = 500;

export class Highlight {
  /** How many times something has been highlighted. */
  count = 0;
  /** The same, without the claims that came with a copy. */
  selectionCount = 0;
  onNewHighlight: (window: number) => void = ignore;
  readonly #access: DesktopAccess;
  readonly #primary: SystemSelection;
  readonly #identify: (focus: Focus) => Promise<Quirks>;
  /** Asking Vim makes it claim again, so a second question must not start before the first has its answer. */
  readonly #serially = serialQueue();
  #copiedAt = Number.NEGATIVE_INFINITY;
  #stopWatchingInput: (() => void) | undefined;
  #claim: Claim | undefined;
  /** The server's times of the user's last few keys and clicks. They are watched only just after a claim. */
  #presses: number[] = [];
  #stopWatchingPresses: (() => void) | undefined;

  constructor(
    access: DesktopAccess,
    { PRIMARY: primary, CLIPBOARD }: SystemSelections,
    identify: (focus: Focus) => Promise<Quirks>,
  ) {
    this.#access = access;
    this.#primary = primary;
    this.#identify = identify;
    primary.onChange((isClaim, time) => isClaim && this.#onClaim(time));
    CLIPBOARD.onChange((isClaim) => {
      if (isClaim) this.#copiedAt = performance.now();
    });
  }

  noticeOpening(): void {
    const claim = this.#claim;
    if (claim?.inputAt !== undefined && performance.now() - claim.inputAt < TRIGGER_MS) claim.inputAt = undefined;
  }

  /** Whether the last highlight was made by selecting, and nothing has happened since that could end it. */
  async isWitness(): Promise<boolean> {
    return this.#access.watchPresses !== undefined && (await this.isUntouched()) && !this.#claim?.isOfCopy;
  }

  /** A paste ends a highlight, though the application may not say so. */
  markReplaced(): void {
    if (this.#claim) this.#claim.replaced = true;
  }

  /** Whether there has been no paste, key or click since the last highlight. Any of them may have ended it. */
  async isUntouched(): Promise<boolean> {
    await this.#access.keyboard.flushPresses();
    const claim = this.#claim;
    return claim !== undefined && !claim.replaced && this.#pressesBetween(claim.time, Number.POSITIVE_INFINITY) === 0;
  }

  async in(focus: Focus, kind: AppKind): Promise<Highlighted | undefined> {
    const { x } = this.#access;
    // The reply comes after every claim so far.
    await this.#primary.isOwn();
    const madeIn = await this.#claim?.madeIn;
    if (!(await this.#primary.isFrom(focus, madeIn?.focus))) return undefined;
    // A frozen application does not answer.
    const source = await this.#primary.source().catch(() => undefined);
    if (!source) return undefined;
    const isGtkText = source.targets.includes("GTK_TEXT_BUFFER_CONTENTS");
    if (kind !== "standard") return { source, isGtkText, state: await this.#stateOf(kind, source) };
    // After a key or a click, another field may have the focus. Another title means another tab.
    const isCurrent = isGtkText && (await this.isWitness()) && madeIn && madeIn.title === (await titleOfApp(x, focus));
    return { source, isGtkText, state: isCurrent ? "current" : "unproven" };
  }

  async #stateOf(kind: AppKind, source: Source): Promise<Highlighted["state"]> {
    const currentIf = (isCurrent: boolean): Highlighted["state"] => (isCurrent ? "current" : "unproven");
    // Tk answers with whatever is highlighted now, or with nothing.
    if (kind === "tk") return currentIf((await source.get("UTF8_STRING", "selection")) !== undefined);
    if (kind === "vim") return currentIf(await this.#serially(() => this.#isVimInVisualMode(source)));
    if (!(await this.isUntouched())) return "unproven";
    const { region, inputAt } = this.#claim as Claim;
    return inputAt === undefined ? currentIf(!(await region)?.ended) : "doubtful";
  }

  /**
   * For a Vim that runs no server, its claims have to show the mode. It claims PRIMARY when Visual mode ends too. But only
   * while that lasts does the first request for the text make Vim yank it, which is one more claim.
   */
  async #isVimInVisualMode(source: Source): Promise<boolean> {
    const mode = await vimMode(this.#access.x);
    if (mode !== undefined) return hasVimSelection(mode);
    const claim = this.#claim;
    if (claim?.isProvoked && (await this.isUntouched())) return true;
    await source.get("UTF8_STRING", "selection");
    await this.#access.keyboard.flushPresses();
    if (!this.#claim || this.#claim === claim) return false;
    this.#claim.isProvoked = true;
    return true;
  }

  /** For a desktop that does not tell a key or a click from motion. */
  #onUnknownInput(): void {
    const [claim, now] = [this.#claim as Claim, performance.now()];
    if (now - claim.at > SETTLE_MS) claim.inputAt ??= now;
    if (now - (claim.inputAt ?? now) < TRIGGER_MS) return;
    this.#stopWatchingInput?.();
    this.#stopWatchingInput = undefined;
  }

  #pressesBetween(after: number, until: number): number {
    return this.#presses.filter((time) => time > after && time <= until).length;
  }

  #onClaim(time: number): void {
    const { x, watchPresses, watchActivity } = this.#access;
    const previous = this.#claim;
    const madeIn = this.#access.focus().then(async (focus) => focus && { focus, title: await titleOfApp(x, focus) });
    const region = madeIn
      .then((place) => place && this.#emacsRegion(place.focus, time, previous))
      .catch(() => undefined);
    this.count++;
    const at = performance.now();
    const isOfCopy = at - this.#copiedAt < WITH_COPY_MS;
    if (!isOfCopy) this.selectionCount++;
    this.#claim = { time, madeIn, region, at, isOfCopy };
    if (!isOfCopy) madeIn.then((place) => place && this.onNewHighlight(place.focus.window), ignore);
    if (!watchPresses) this.#stopWatchingInput ??= watchActivity(() => this.#onUnknownInput());
    this.#stopWatchingPresses ??= watchPresses?.((_, pressedAt) => {
      this.#presses = [...this.#presses.slice(-4 * PRESSES_TO_COUNT), pressedAt];
      if (this.#pressesBetween(this.#claim?.time ?? 0, Number.POSITIVE_INFINITY) < PRESSES_TO_COUNT) return;
      this.#stopWatchingPresses?.();
      this.#stopWatchingPresses = undefined;
    });
  }

  /**
   * Emacs claims PRIMARY after every command while a region is active, and once more when a key ends the region. That
   * last claim differs only in that the length has stayed the same.
   */
  async #emacsRegion(focus: Focus, time: number, previous: Claim | undefined): Claim["region"] {
    if ((await this.#identify(focus)).kind !== "emacs") return undefined;
    const value = await (await this.#primary.source()).get("LENGTH", "peek");
    // After a later claim, the answer may be about that one.
    const length = this.#claim?.time === time ? value?.data.toString("hex") : undefined;
    const [before] = await Promise.all([previous?.region, this.#access.keyboard.flushPresses().catch(ignore)]);
    if (!previous || !length || length !== before?.length) return { length, ended: false };
    const presses = this.#pressesBetween(previous.time, time);
    return { length, ended: presses === 0 ? before.ended : presses === 1 && !before.ended };
  }
}
