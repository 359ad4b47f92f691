// Sends an application a copy or cut chord, and gives it as long as its load and its highlight suggest.
import { setTimeout as sleep } from "node:timers/promises";
import { type Chord, parseChord } from "../../../../app/keyboard/chord.ts";
import type { Content } from "../../../../app/platform/content.ts";
import type { Copied } from "../../clipboard/checkSelection.ts";
import type { ClipboardSwap, CopyOptions } from "../../clipboard/swap.ts";
import { type Focus, waitUntilIdle } from "../../x11/focus.ts";
import type { DesktopAccess } from "../agent/protocol.ts";
import { plainTextOf } from "./clipboardFormats.ts";
import { describeCopy } from "./describeCopy.ts";
import type { Highlight, Highlighted } from "./highlight.ts";
import { whenIdle } from "./input.ts";
import type { Quirks } from "./quirks.ts";
import { holdsCells } from "./spreadsheet.ts";
import type { SystemSelections } from "./systemSelection.ts";

/** The focused application. */
export interface App {
  focus: Focus;
  quirks: Quirks;
  highlighted?: Highlighted;
}

/** Never Ctrl+C: that interrupts whatever runs in a terminal, and editors have terminals inside them. */
export const COPY: Chord = parseChord("Ctrl+Insert");
const ESCAPE: Chord = { modifiers: [], key: "Escape" };

export const BUSY_APPLICATION_MS = 2000;
/** A browser takes a key in one process and acts on it in another, which a ping does not wait for. */
export const HANDOVER_MS = 200;
/** An application that has been idle this long has finished with a key. */
const QUEUED_KEY_MS = 25;
/** If something was highlighted, a copy is likelier to come, and a long one takes longer. */
const HIGHLIGHT_MS = 400;
/** If the user has done nothing since, it is all but certain. */
const UNTOUCHED_HIGHLIGHT_MS = 1500;
/** A page that has just copied will copy again when it has time. */
const BUSY_PAGE_MS = 10_000;
const CHARACTERS_PER_MS = 1000;

export class Copier {
  readonly #access: DesktopAccess;
  readonly #selections: SystemSelections;
  readonly #swap: ClipboardSwap<unknown>;
  readonly #highlight: Highlight;
  /** The window whose last copy was of a spreadsheet's cells. */
  #cellsIn: number | undefined;

  constructor(access: DesktopAccess, selections: SystemSelections, swap: ClipboardSwap<unknown>, highlight: Highlight) {
    this.#access = access;
    this.#selections = selections;
    this.#swap = swap;
    this.#highlight = highlight;
  }

  /** `expected` is the text that the application is thought to have selected. It `hasJustCopied` if this is a check. */
  async copy(
    app: App,
    chord: Chord,
    { expected, hasJustCopied }: { expected?: string; hasJustCopied?: boolean } = {},
  ): Promise<Copied | undefined> {
    const { x, keyboard } = this.#access;
    const { focus, quirks } = app;
    const onCopy = async (): Promise<void> => {
      // In a read-only buffer Emacs copies and then signals an error, which discards any request that has arrived.
      if (quirks.kind === "emacs") await waitUntilIdle(x, focus, QUEUED_KEY_MS, BUSY_APPLICATION_MS);
      const source = await this.#selections.CLIPBOARD.source();
      if (!holdsCells(source)) return;
      this.#cellsIn = focus.window;
      // After a copy of cells, Calc's next Enter would paste over them. Escape ends that mode.
      if ((await this.#access.focus())?.window === focus.window) await keyboard.press(ESCAPE);
      // Calc queues its shortcuts, and an Enter would overtake this one.
      await waitUntilIdle(x, focus, QUEUED_KEY_MS, BUSY_APPLICATION_MS);
    };
    // An application that was frozen could not say what it had highlighted. It can once its late copy has come.
    const highlightedText = async (): Promise<string | undefined> => {
      if (expected !== undefined || quirks.engine === "chromium") return expected;
      const highlighted = await this.#highlight.in(focus, quirks.kind);
      return highlighted && plainTextOf(highlighted.source);
    };
    this.#cellsIn = undefined;
    await keyboard.whenKeysReleased();
    const deadline = async (finished: AbortSignal): Promise<void> => {
      await this.#whenOverdue(app, finished);
      if (!hasJustCopied || finished.aborted) return;
      await Promise.race([whenIdle(x, focus, finished), sleep(BUSY_PAGE_MS, undefined, { signal: finished })]);
      await sleep(HANDOVER_MS);
    };
    const origin = { isDrawingProgram: quirks.holds === "drawings", highlightedText: expected };
    const describe: CopyOptions["describe"] = (source, { text }) => describeCopy(source, text, origin);
    return this.#swap.copy(focus, chord, { deadline, onCopy, highlightedText, describe });
  }

  /** Given markup, Calc opens an import dialog and drops the cells' formats. Given text, it keeps them. */
  adapted({ window }: Focus, content: Content): Content {
    return this.#cellsIn === window && content.text ? { text: content.text } : content;
  }

  async #whenOverdue({ focus, quirks }: App, finished: AbortSignal): Promise<void> {
    await waitUntilIdle(this.#access.x, focus, HANDOVER_MS, BUSY_APPLICATION_MS);
    // A browser that is short of time may announce its highlight only now.
    const highlighted = finished.aborted ? undefined : await this.#highlight.in(focus, quirks.kind);
    if (!highlighted) return;
    const length = (await highlighted.source.get("UTF8_STRING", "selection"))?.data.length ?? 0;
    const patience = (await this.#highlight.isUntouched()) ? UNTOUCHED_HIGHLIGHT_MS : HIGHLIGHT_MS;
    await sleep(patience + length / CHARACTERS_PER_MS);
  }
}
