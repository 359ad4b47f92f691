// The entry point of the agent on GNOME. The extension supplies the keys and the windows. The clipboard and the highlight
// go through XWayland, which Mutter keeps in step with its native applications.
import { ignore } from "../../../app/base/async.ts";
import { scaleRectangle } from "../../../app/base/rectangles.ts";
import type { ShellEvents, ShellMethods, ShellScreen } from "../../../app/ipc/gnomeShell.ts";
import type { Remote } from "../../../app/ipc/rpc.ts";
import type { DesktopWindow } from "../../../app/platform/desktop.ts";
import type { ScreenInfo } from "../../../app/platform/platform.ts";
import { serveAgent } from "../linux/agent/serve.ts";
import { installedApplications } from "../linux/applications.ts";
import { closeWindow } from "../linux/windows.ts";
import type { Connection } from "../x11/connection.ts";
import { numbers, windowManagerClient } from "../x11/ewmh.ts";
import { type Focus, focusOf } from "../x11/focus.ts";
import { openXSelections } from "../x11/selection/index.ts";
import { GnomeKeyboard } from "./keyboard.ts";
import { DISCONNECTED, ShellLink } from "./shellLink.ts";

type Shell = Remote<ShellMethods>;

/**
 * XWayland's pixels are the shell's logical ones, times a factor that depends on how GNOME scales X11 windows. XWayland's
 * own list of monitors can be wrong after a change of scale, but the work area that Mutter publishes is not.
 */
async function screenInfoOf(x: Connection, { workArea, totalWidth }: ShellScreen): Promise<ScreenInfo> {
  const [, , width = totalWidth] = await numbers(x, x.root, "_NET_WORKAREA");
  return { workArea: scaleRectangle(workArea, width / totalWidth), translucent: true };
}

async function focusIn(x: Connection, shell: Shell, bridge: number): Promise<Focus | undefined> {
  const window = await shell.focus().catch(() => null);
  if (!window) return undefined;
  const { id, classes, x11, pid, title, ownsHighlight } = window;
  return x11 ? focusOf(x) : { window: id, classes, wayland: { pid, title, ownsHighlight, bridge } };
}

async function listWindows(shell: Shell): Promise<DesktopWindow[]> {
  const [windows, installed] = await Promise.all([shell.windows(), installedApplications()]);
  return windows.map(({ id, title, classes, applicationId, pid, focused }) => {
    const owner = installed.find(({ application }) => application.id === applicationId)?.application;
    const application = owner?.name ?? classes.at(-1) ?? "";
    return { id, title: title || application, application, applicationId: owner?.id, pid, icon: owner?.icon, focused };
  });
}

await serveAgent(async (opening, main) => {
  const x = await opening;
  let screenInfo: Promise<ScreenInfo | undefined> = Promise.resolve(undefined);
  const events: ShellEvents = {
    async keyboard(event, screen) {
      if (event.type === "open") keyboard.translator.reset();
      const key = event.type === "key" ? keyboard.translate(event.key) : undefined;
      // Every event waits for the same promise as the opening before it, which keeps them in order.
      if (screen) screenInfo = screenInfo.then(() => screenInfoOf(x, screen));
      const info = await screenInfo;
      if (event.type !== "key") return main.keyboard(event, screen && info);
      return key ? main.keyboard({ type: "key", key }) : true;
    },
    hotkey: (name) => screenInfo.then(() => main.hotkey(name)),
    input: main.input,
    keymapChanged: (keymap) => keyboard.setKeymap(keymap),
    ping: main.ping,
  };
  const link = await ShellLink.open(events, {
    lost() {
      main.keyboard({ type: "dismiss" }).catch(ignore);
      main.outage({ cause: DISCONNECTED, remedy: "Run “enso setup”, or restart Enso to go on without it." });
    },
    reconnected: () => void keyboard.restore().then(() => main.outage(undefined), ignore),
  });
  const keyboard: GnomeKeyboard = new GnomeKeyboard(() => link.shell, await link.shell.keymap(), main.problem);
  const bridge = await windowManagerClient(x);
  return {
    keyboard: keyboard.methods,
    selections: await openXSelections(x, bridge),
    focus: () => focusIn(x, link.shell, bridge),
    screenInfo: async () => screenInfoOf(x, await link.shell.screen()),
    windows: () => listWindows(link.shell),
    actOnWindow(id, action) {
      const act = (): Promise<void> => link.shell.actOnWindow(id, action);
      return action === "close" ? closeWindow(id, link.shell.windows, act) : act();
    },
    close: () => link.close(),
  };
});
