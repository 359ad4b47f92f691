// The agent: the process that talks to the X server and the compositor for Enso.
//
// It is separate from main for two reasons. The keyboard must be released even when main is stopped. And on Linux the
// clipboard's content lives in the process that owns it: once Enso has restored the clipboard, the agent outlives main,
// whether that quits or is killed, until something else is copied.

import { ignore } from "../../../../app/base/async.ts";
import { errorMessage } from "../../../../app/base/text.ts";
import type { Remote, RpcConnection } from "../../../../app/ipc/rpc.ts";
import type { Intent } from "../../../../app/keyboard/intent.ts";
import type { Capabilities } from "../../../../app/platform/platform.ts";
import { parentRpc } from "../../agentProcess.ts";
import { ALL_INPUT, InputListeners, PRESSES } from "../../inputListeners.ts";
import { Connection, windowOf } from "../../x11/connection.ts";
import { waitForMap } from "../../x11/ewmh.ts";
import { raisePopup } from "../../x11/popups.ts";
import { linuxDesktop } from "../desktop.ts";
import { LinuxSelection } from "../selection/selection.ts";
import type { SystemSelections } from "../selection/systemSelection.ts";
import type { Agent, AgentEvents, AgentKeyboard, DesktopAccess, KeyboardEvents } from "./protocol.ts";

/** What differs between the desktops. */
export interface AgentDesktop
  extends Pick<Agent, "screenInfo" | "windows" | "actOnWindow">,
    Pick<DesktopAccess, "focus"> {
  keyboard: Remote<AgentKeyboard>;
  selections: SystemSelections;
  capabilities?: Partial<Capabilities>;
  /** The desktop says that the user has done something, but not what. */
  hidesInput?: true;
  /** For a keyboard that takes the focus: runs `work` while the application has it. */
  withApplicationFocused?<Result>(work: () => Promise<Result>): Promise<Result>;
  /** For such a keyboard: waits like `whenKeysReleased`, but keeps the focus. */
  whenKeysUp?(): Promise<void>;
  beforeWindowShows?(title?: string): Promise<void>;
  /** Gives the keyboard back for good. */
  close(): unknown;
}

export function fail(error: unknown): void {
  console.error(errorMessage(error));
  process.exit(1);
}

function kill(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // The process has already exited.
  }
}

/** `start` is called while the connection is still opening. */
export async function serveAgent(
  start: (opening: Promise<Connection>, events: KeyboardEvents) => Promise<AgentDesktop>,
): Promise<void> {
  process.on("uncaughtException", fail);
  process.stderr.on("error", ignore);
  const inputListeners = new InputListeners<[time: number, intent?: Intent]>(
    (kinds) => void keyboard.reportInput(kinds).catch(ignore),
  );
  const opening = Connection.open();
  const desktop = await start(opening, {
    keyboard(event, screenInfo) {
      if (event.type === "open") selection.noticeOpening();
      return main.remote.keyboard(event, screenInfo);
    },
    hotkey(name) {
      selection.noticeOpening();
      return main.remote.hotkey(name);
    },
    input: (input, time, intent) => inputListeners.notify(input, time, intent),
    ping: () => main.remote.ping(),
    outage: (outage) => void main.remote.outage(outage).catch(ignore),
    problem: (cause) => main.remote.problem(cause),
  });
  const { keyboard, selections, focus, screenInfo, windows, hidesInput } = desktop;
  const { withApplicationFocused = (work) => work() } = desktop;

  const x = await opening;
  const killedOnExit = new Set<number>();
  let stopWatchingForMain = ignore;
  const selection = new LinuxSelection(
    {
      x,
      keyboard,
      focus,
      watchPresses: hidesInput ? undefined : (listener) => inputListeners.add(PRESSES, listener),
      watchActivity: (listener) => inputListeners.add(hidesInput ? ALL_INPUT : PRESSES, listener),
    },
    selections,
    {
      copied: (content) => void main.remote.copied(content).catch(ignore),
      problem: (cause) => void main.remote.problem(cause).catch(ignore),
    },
  );
  const swap = selection.swaps.CLIPBOARD;

  const main: RpcConnection<AgentEvents> = parentRpc<AgentEvents, Agent>({
    capabilities: () => keyboard.dismiss().then(() => desktop.capabilities ?? {}),
    focusState: () => selection.focusState(),
    peek: () => selection.peek(),
    read: (request) => withApplicationFocused(() => selection.read(request)),
    whenKeysUp: desktop.whenKeysUp ?? keyboard.whenKeysReleased,
    replace: (paste) => withApplicationFocused(() => selection.replace(paste)),
    finalOutcome: () => selection.finalOutcome(),
    // Programs are started from here, where they inherit none of Chromium's sockets.
    ...linuxDesktop,
    configure: keyboard.configure,
    openSticky: keyboard.openSticky,
    dismiss: keyboard.dismiss,
    setCapsLock: keyboard.setCapsLock,
    screenInfo,
    // Electron raises a window through the window manager, which does not manage a window that takes no focus.
    raise: (handle) => raisePopup(x, windowOf(handle)),
    waitForMap: (handle) => waitForMap(x, windowOf(handle)),
    readClipboard: swap.clipboard.read,
    writeClipboard: swap.clipboard.write,
    watchClipboard: swap.clipboard.watch,
    watchInput(kinds) {
      const stopEarlier = stopWatchingForMain;
      stopWatchingForMain = inputListeners.add(kinds, (input) => void main.remote.input(input).catch(ignore));
      stopEarlier();
    },
    windows,
    actOnWindow: (id, action) => withApplicationFocused(async () => desktop.actOnWindow(id, action)),
    beforeWindowShows: async (title) =>
      desktop.beforeWindowShows && withApplicationFocused(async () => desktop.beforeWindowShows?.(title)),
    killOnExit: (pid, on) => void (on ? killedOnExit.add(pid) : killedOnExit.delete(pid)),
  });

  async function outliveMain(): Promise<void> {
    killedOnExit.forEach(kill);
    await swap.clipboard.watch(undefined);
    await desktop.close();
    async function exitUnlessServing(): Promise<void> {
      await swap.close();
      if (!(await selections.CLIPBOARD.isOwn())) process.exit(0);
    }
    selections.CLIPBOARD.onChange(exitUnlessServing);
    await exitUnlessServing();
  }

  if (process.connected) process.once("disconnect", outliveMain);
  else await outliveMain();
}
