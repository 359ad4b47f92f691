// Shows commands' long output on the desktop, each in a reader, and carries out the readers' keys.
import { setTimeout as sleep } from "node:timers/promises";
import { ignore } from "../../app/base/async.ts";
import { shorten } from "../../app/base/text.ts";
import type { OutputStatus, ReaderAction } from "../../app/ipc/reader.ts";
import type { Content } from "../../app/platform/content.ts";
import type { Platform } from "../../app/platform/platform.ts";
import { visibleText } from "../../app/reader/ansi.ts";
import { OutputTail, type OutputUpdate, textOfPiece } from "../../app/reader/output.ts";
import type { Messages } from "../ui/messages.ts";
import type { Popups } from "../ui/popups.ts";
import type { ReaderWindow } from "../ui/readerWindow.ts";
import type { Results } from "./results.ts";
import type { Run } from "./run.ts";

export interface ReadersDeps {
  platform: Pick<Platform, "selection" | "clipboard" | "desktop" | "system" | "ui">;
  popups: Pick<Popups, "createReader">;
  messages: Messages;
  results: Results;
  /** Pastes into the window if it has the focus, and otherwise says why not. */
  paste(content: Content, window: number): Promise<void>;
}

/** The window that had the focus before a reader, as the selection and as the list of windows know it. */
interface Origin {
  window: number;
  listedId?: number;
}

interface Output {
  id: number;
  run: Run | undefined;
  tail: OutputTail;
  status: OutputStatus;
  origin?: Origin;
  /** Absent if the user had gone on to something else, or has closed it. */
  reader?: ReaderWindow;
  isPutOff?: boolean;
}

/** The pause after each update of a running output. It leaves main free for keys, however fast a program writes. */
const PAUSE_MS = 16;
/** Time for the backend to pass on and report the keys that it has held back. */
const REPLAY_MS = 30;
const FOCUS_TIMEOUT_MS = 1000;
const FOCUS_POLL_MS = 60;

export class Readers {
  readonly #deps: ReadersDeps;
  /** Those that are running or have a reader. */
  readonly #outputs = new Set<Output>();

  constructor(deps: ReadersDeps) {
    this.#deps = deps;
  }

  async write(update: OutputUpdate, run: Run | undefined): Promise<void> {
    const { id, pieces, end } = update;
    const known = [...this.#outputs].find((output) => output.id === id && output.run === run && isRunning(output));
    const output: Output = known ?? { id, run, tail: new OutputTail(), status: { type: "running" } };
    this.#outputs.add(output);
    output.tail.append(pieces.map(textOfPiece).join(""));
    if (!known) output.isPutOff = !(run && (await this.#open(output, run, update)));
    if (end) return this.#end(output, end.failure ? { type: "failed", cause: end.failure } : { type: "done" });
    output.reader?.update(output.status);
    await sleep(PAUSE_MS);
  }

  /** Marks what the run has left unfinished. Returns whether one of its readers already shows this `failure`. */
  runEnded(run: Run, failure: string | undefined): boolean {
    const outputs = [...this.#outputs].filter((output) => output.run === run);
    for (const output of outputs.filter(isRunning)) this.#end(output, { type: "stopped" });
    return outputs.some(({ reader, status }) => reader && status.type === "failed" && status.cause === failure);
  }

  /** A reader takes the keys, so it never opens over other work. Resolves to whether it has opened. */
  async #open(output: Output, run: Run, { title, markdown }: OutputUpdate): Promise<boolean> {
    const { platform, popups } = this.#deps;
    const mayOpen = async (): Promise<boolean> => !(await run.target.userHasLeft()) && run.isActive;
    if (!(await mayOpen())) return false;
    const reader = popups.createReader({
      title: shorten(title ?? run.name, 200),
      markdown,
      tail: output.tail,
      act: (action) => this.#act(output, action),
      followLink: (url) => void platform.system.open(url).catch(ignore),
      closed: () => this.#closed(output, reader),
    });
    run.hasReader = true;
    [output.origin] = await Promise.all([this.#findOrigin(), reader.drawn]);
    // Keys that were typed before the reader could be seen are the application's, and mean that the user has moved on.
    run.releaseKeys();
    await sleep(REPLAY_MS);
    if (!(await mayOpen())) {
      reader.close();
      run.hasReader = false;
      return false;
    }
    output.reader = reader;
    await platform.ui.beforeWindowShows?.().catch(ignore);
    await reader.show(platform.ui, FOCUS_TIMEOUT_MS);
    for (const other of this.#outputs) if (other !== output && !isRunning(other)) other.reader?.close();
    return true;
  }

  async #findOrigin(): Promise<Origin | undefined> {
    const { selection, desktop } = this.#deps.platform;
    const inReader = [...this.#outputs].find(({ reader }) => reader?.isFocused);
    if (inReader) return inReader.origin;
    const [focus, windows] = await Promise.all([
      selection.focusState().catch(ignore),
      desktop.windows().catch(() => []),
    ]);
    return focus ? { window: focus.window, listedId: windows.find(({ focused }) => focused)?.id } : undefined;
  }

  #end(output: Output, status: OutputStatus): void {
    const { results, messages } = this.#deps;
    output.status = status;
    output.reader?.update(status);
    if (!output.reader) this.#outputs.delete(output);
    if (status.type !== "done") return;
    const isWhole = output.tail.first === 0;
    if (isWhole) results.keep(() => ({ text: textOf(output) }));
    if (!output.isPutOff) return;
    const cause = "You had moved on, so the reader did not open.";
    if (isWhole) results.announce(output.run?.name ?? "Enso", cause);
    else messages.show(`run ${output.run?.id}`, { text: `${cause} The output is too long to keep.` });
  }

  #closed(output: Output, reader: ReaderWindow): void {
    if (output.reader !== reader) return;
    output.reader = undefined;
    if (isRunning(output)) output.run?.stop.abort();
    else this.#outputs.delete(output);
  }

  async #act(output: Output, action: ReaderAction): Promise<void> {
    const { platform, paste } = this.#deps;
    if (action === "copy") return platform.clipboard.write({ text: textOf(output) });
    output.reader?.close();
    if (output.origin) await this.#returnFocus(output.origin);
    if (action === "insert") await paste({ text: textOf(output) }, output.origin?.window ?? -1);
  }

  /** Most desktops do this by themselves when a window closes. */
  async #returnFocus({ window, listedId }: Origin): Promise<void> {
    const { selection, desktop } = this.#deps.platform;
    for (let polls = 1; polls * FOCUS_POLL_MS < FOCUS_TIMEOUT_MS; polls++) {
      await sleep(FOCUS_POLL_MS);
      if ((await selection.focusState()).window === window) return;
      if (polls === 2 && listedId !== undefined) await desktop.actOnWindow(listedId, "focus").catch(ignore);
    }
  }
}

function isRunning({ status }: Output): boolean {
  return status.type === "running";
}

/** What is copied or inserted: the text as it is shown, less the final newline. */
function textOf({ tail }: Output): string {
  return visibleText(tail.text).replace(/\n$/, "");
}
