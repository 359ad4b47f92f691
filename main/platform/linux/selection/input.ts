// The clipboard swap's view of the keyboard, the user and the application's load, in the agent.
import type { InputDriver } from "../../clipboard/driver.ts";
import type { Connection } from "../../x11/connection.ts";
import { type Focus, processOfApp, waitForPing } from "../../x11/focus.ts";
import type { DesktopAccess } from "../agent/protocol.ts";
import { descendantsOf, executableOf, whenProcessesIdle } from "../procfs.ts";

const PING_MS = 10_000;

export async function whenIdle(x: Connection, app: Focus, signal: AbortSignal): Promise<void> {
  while (!(await waitForPing(x, app, PING_MS))) signal.throwIfAborted();
  const pid = await processOfApp(x, app);
  if (pid === undefined) return signal.throwIfAborted();
  // A browser runs its pages in further processes of the same program. A build that an editor has started does not count.
  const helpers = descendantsOf(pid).filter((each) => executableOf(each) === executableOf(pid));
  await whenProcessesIdle([pid, ...helpers], signal);
}

export function inputDriver({ x, focus, keyboard, watchActivity }: DesktopAccess): InputDriver {
  return {
    focus: async () => (await focus()) ?? { window: 0, classes: [] },
    whenKeysReleased: (work) => keyboard.whenKeysReleased().then(work),
    press: keyboard.press,
    watchUser: (listener) => ({
      stop: watchActivity((_, time, intent = "other") => void listener({ intent, time })),
      flush: keyboard.flushPresses,
    }),
    whenIdle: (app, signal) => whenIdle(x, app, signal),
  };
}
