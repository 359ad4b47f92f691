// Finds the focused window, and the program that a window belongs to.
import { setTimeout as sleep } from "node:timers/promises";
import { busyTimeOf, hasRunnableThread, processStatus } from "../linux/procfs.ts";
import { awaitReply, type Connection, eventMask, wordsOf } from "./connection.ts";

export interface Focus {
  /** The application's top-level window. */
  window: number;
  /** Its WM_CLASS, instance and class, in lower case. */
  classes: string[];
  /** Its process when Enso sent it a chord. */
  pid?: number;
  /** Present if `window` is a Wayland compositor's id, and no X window. */
  wayland?: {
    pid?: number;
    title: string;
    /** On GNOME: it had the focus when the current highlight was made. */
    ownsHighlight?: boolean;
    /** On GNOME: the X client through which Mutter copies and pastes for all its native applications. */
    bridge?: number;
  };
}

const POINTER_ROOT = 1;
const CLIENT_PID = 2;

let pingsUnderWay = 0;

async function findTopLevel(x: Connection, window: number): Promise<Focus | undefined> {
  if (window === 0 || window === x.root) return undefined;
  const [state, names, { parent }] = await Promise.all([
    x.property(window, "WM_STATE"),
    x.property(window, "WM_CLASS"),
    awaitReply<{ parent: number }>((reply) => x.client.QueryTree(window, reply)),
  ]);
  const here = { window, classes: names.data.toString("latin1").toLowerCase().split("\0").filter(Boolean) };
  // WM_STATE marks the top-level window. With no window manager to set it, use the outermost window with a WM_CLASS.
  if (state.type !== 0) return here;
  return (await findTopLevel(x, parent)) ?? (here.classes.length > 0 ? here : undefined);
}

export async function focusOf(x: Connection): Promise<Focus | undefined> {
  const { focus } = await awaitReply<{ focus: number }>((reply) => x.client.GetInputFocus(reply));
  const window =
    focus === POINTER_ROOT
      ? (await awaitReply<{ child: number }>((reply) => x.client.QueryPointer(x.root, reply))).child
      : focus;
  return findTopLevel(x, window).catch(() => undefined);
}

export async function titleOf(x: Connection, window: number): Promise<string | undefined> {
  return (await x.property(window, "_NET_WM_NAME").catch(() => undefined))?.data.toString();
}

export async function processOf(x: Connection, window: number): Promise<number | undefined> {
  try {
    const resources = await x.extension("res");
    const ids = await awaitReply<{ value: number[] }[]>((reply) =>
      resources.QueryClientIds([{ client: window, mask: CLIENT_PID }], reply),
    );
    return ids[0]?.value[0];
  } catch {
    return undefined;
  }
}

export async function processOfApp(x: Connection, { window, wayland }: Focus): Promise<number | undefined> {
  return wayland ? wayland.pid : processOf(x, window);
}

export async function titleOfApp(x: Connection, { window, wayland }: Focus): Promise<string | undefined> {
  return wayland?.title ?? titleOf(x, window);
}

/**
 * A key that identifies the window's program. The connection number alone is not enough, since the server reuses it.
 */
export async function programOf(x: Connection, window: number): Promise<string> {
  return `${x.clientOf(window)} ${await processOf(x, window)}`;
}

/** Whether a window is the application's own or, with `helpers`, that of a program it started. */
export async function belongsTo(x: Connection, window: number, focus: Focus, helpers: boolean): Promise<boolean> {
  if (window === 0) return false;
  if (focus.wayland) return x.clientOf(window) === focus.wayland.bridge;
  if (x.clientOf(window) === x.clientOf(focus.window)) return true;
  const [start, application] = await Promise.all([processOf(x, window), processOf(x, focus.window)]);
  for (let pid = start; pid !== undefined && pid > 1; pid = helpers ? processStatus(pid)?.parent : undefined) {
    if (pid === application) return true;
  }
  return false;
}

/**
 * Resolves to true once the application has processed the events sent to it so far, or to false on a timeout. Resolves to
 * true at once if the application does not support _NET_WM_PING.
 */
export async function waitForPing(x: Connection, { window, wayland }: Focus, timeout: number): Promise<boolean> {
  if (wayland) return true;
  const [protocols, ping] = await Promise.all([x.atom("WM_PROTOCOLS"), x.atom("_NET_WM_PING")]);
  const supported = await x.property(window, protocols).catch(() => undefined);
  if (!supported || !wordsOf(supported.data).includes(ping)) return true;
  // The reply goes to the root window. GTK and Chromium send it with one event mask, and Qt with another.
  x.client.ChangeWindowAttributes(x.root, { eventMask: eventMask.SubstructureNotify | eventMask.StructureNotify });
  const serial = x.client.seq_num;
  const answer = x.next(
    (event) => (event.name === "ClientMessage" && event.data[0] === ping && event.data[1] === serial) || undefined,
    timeout,
  );
  x.client.SendClientMessage(window, window, protocols, 32, [ping, serial, window], 0);
  pingsUnderWay++;
  const isAnswered = (await answer) ?? false;
  if (--pingsUnderWay === 0) x.client.ChangeWindowAttributes(x.root, { eventMask: 0 });
  return isAnswered;
}

/** An application that uses more of a core than this is taken to be working on the last key. */
const BUSY_SHARE = 0.25;

/**
 * Resolves once the application has been idle for `quietMs`, or on a timeout. A ping alone does not show that: a
 * browser acts on a key in another process, and LibreOffice answers pings before and between the steps of its work.
 */
export async function waitUntilIdle(x: Connection, focus: Focus, quietMs: number, timeout: number): Promise<void> {
  const [pid] = await Promise.all([processOfApp(x, focus), waitForPing(x, focus, timeout)]);
  const busyTime = (): number => (pid === undefined ? 0 : busyTimeOf(pid));
  for (const deadline = performance.now() + timeout; performance.now() < deadline; ) {
    const before = busyTime();
    await sleep(quietMs);
    await waitForPing(x, focus, timeout);
    if (busyTime() - before < quietMs * BUSY_SHARE) return;
  }
}

const REST_POLL_MS = 2;

/**
 * Resolves once no thread of the application has work, or after `restMs`. GTK 4 passes a paste between its threads, and
 * answers a ping meanwhile.
 */
export async function waitUntilAtRest(x: Connection, focus: Focus, restMs: number): Promise<void> {
  const pid = await processOfApp(x, focus);
  const deadline = performance.now() + restMs;
  // The threads are read one after another, so a single reading can miss work that is being handed over.
  for (let quiet = 0; pid !== undefined && quiet < 3 && performance.now() < deadline; await sleep(REST_POLL_MS))
    quiet = hasRunnableThread(pid) ? 0 : quiet + 1;
}

/** The focus moved to a child of the window, so it is still inside the window. */
const INFERIOR = 2;

/** Calls `lost` when the focused window loses the keyboard. Resolves to a function that stops watching. */
export async function watchFocusLoss(x: Connection, lost: () => void): Promise<() => void> {
  const window = (await focusOf(x))?.window ?? x.root;
  const stop = x.listen((event) => {
    if (event.name === "FocusOut" && event.detail !== INFERIOR) lost();
  });
  x.client.ChangeWindowAttributes(window, { eventMask: eventMask.FocusChange });
  return () => {
    stop();
    x.client.ChangeWindowAttributes(window, { eventMask: 0 });
  };
}
