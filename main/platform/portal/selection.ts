// The selection and the clipboard of the portal backend. The highlight is used only if it is known to have been made in
// the focused window. Otherwise the application is asked to copy.
import type { Limit } from "../../../app/base/limits.ts";
import { type Chord, parseChord } from "../../../app/keyboard/chord.ts";
import type { Content } from "../../../app/platform/content.ts";
import type { ElectronServices, Platform, PlatformEvents } from "../../../app/platform/platform.ts";
import type { FocusedApp, InputDriver } from "../clipboard/driver.ts";
import { polledDriver, selectionThrough } from "../clipboard/polled.ts";
import { ClipboardSwap } from "../clipboard/swap.ts";
import { allProcesses, runsPages, whenProcessesIdle } from "../linux/procfs.ts";
import { contentOf, plainTextOf } from "../linux/selection/clipboardFormats.ts";
import { presets, type Quirks, quirksByName, withPasteKeys } from "../linux/selection/quirks.ts";
import { vimPutKeys } from "../linux/selection/vim.ts";
import { activeWindowFinder } from "./accessibility.ts";
import { agentClipboard, sourceOf, startClipboardAgent } from "./clipboard.ts";
import type { KeySender } from "./remoteDesktop.ts";

export interface SelectionDeps {
  keys: KeySender | undefined;
  electron: Pick<ElectronServices, "withOverlayHidden">;
  events: Pick<PlatformEvents, "copied" | "problem">;
}

/** `key` tells the window from others. Without it, the window is unknown. */
type Focus = FocusedApp & { key?: string };

const COPY = parseChord("Ctrl+Insert");

export async function startSelection({
  keys,
  electron,
  events,
}: SelectionDeps): Promise<Pick<Platform, "selection" | "clipboard" | "close">> {
  const findActive = activeWindowFinder();
  // No window is active while the overlay has the focus, so all windows have the same number.
  const focus = async (): Promise<Focus> => ({ window: 0, classes: [], ...(await findActive()) });
  let highlightedIn: Promise<Focus | undefined> | undefined;
  let listeners: { swap: ClipboardSwap<unknown>; onRead(type: string): void } | undefined;
  const { agent, close } = await startClipboardAgent({
    changed: () => listeners?.swap.noticeChange(),
    read: (type) => listeners?.onRead(type),
    highlighted() {
      highlightedIn = focus().catch(() => undefined);
      listeners?.swap.noticeHighlight(0);
    },
  });

  async function ownsHighlight(): Promise<boolean> {
    // The reply comes after every event so far.
    const [now] = await Promise.all([focus(), agent.state()]);
    return now.key !== undefined && now.key === (await highlightedIn)?.key;
  }
  const highlight = async (limit: Limit): Promise<Content> =>
    (await ownsHighlight()) ? contentOf(await sourceOf(agent, "primary"), limit) : {};

  const input: InputDriver = {
    focus,
    whenKeysReleased: electron.withOverlayHidden,
    async press(...chords) {
      for (const chord of chords) await keys?.press(chord);
    },
    // The window may be any browser's, and a busy page reads the clipboard late.
    whenIdle: (_, signal) => whenProcessesIdle(allProcesses().filter(runsPages), signal),
  };
  const clipboard = agentClipboard(agent);
  const swap = new ClipboardSwap<unknown>(polledDriver(clipboard), input, events);
  listeners = { swap, onRead: clipboard.onRead };
  const quirksOf = (classes: string[], pasteKeys: Record<string, Chord>): Quirks =>
    withPasteKeys(quirksByName(classes) ?? presets.standard, classes, pasteKeys);
  const swapped = selectionThrough(swap, input, {
    keysFor({ classes }, pasteKeys) {
      const { kind, paste: keys } = quirksOf(classes, pasteKeys);
      const paste = kind === "vim" ? (vimPutKeys("i") ?? []) : keys;
      return { copy: kind === "standard" ? COPY : undefined, paste, isTerminal: kind === "terminal" };
    },
    highlight: () => highlight("selection"),
    lastHighlight: async () => plainTextOf(await sourceOf(agent, "primary")),
  });

  return {
    selection: {
      focusState: async () => ({ window: 0, selection: (await agent.state()).highlights }),
      peek: async () => ({ content: await highlight("peek").catch(() => ({})), certain: false }),
      async read(request) {
        if (await keys?.ready()) return swapped.read(request);
        return electron.withOverlayHidden(async () => {
          if ((await focus()).key) return highlight("selection");
          throw new Error("Enso cannot ask this application for its selection here. “enso doctor” says why.");
        });
      },
      async replace(paste) {
        if (!(await keys?.ready())) {
          await electron.withOverlayHidden(() => swap.clipboard.write(paste.content));
          return "copied";
        }
        return swapped.replace(paste);
      },
      finalOutcome: swapped.finalOutcome,
    },
    clipboard: swap.clipboard,
    close: () => swap.close().then(close),
  };
}
