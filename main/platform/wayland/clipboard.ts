// The steps of a clipboard swap over the data-control protocol. The compositor does not say who copies or reads. But both
// hold an end of a pipe, and a look at the application's open files shows whether it is the one.
import { setTimeout as sleep } from "node:timers/promises";
import { enforceLimit } from "../../../app/base/limits.ts";
import type { ClipboardDriver, InputDriver } from "../clipboard/driver.ts";
import { descendantsOf, holdsPipe } from "../linux/procfs.ts";
import {
  contentOf,
  encodeFormats,
  imageOf,
  isContentFormat,
  KLIPPER_RESTORE,
  sourceOfFormats,
  wantedBy,
} from "../linux/selection/clipboardFormats.ts";
import type { SystemSelection, SystemSelections } from "../linux/selection/systemSelection.ts";
import type { Connection } from "../x11/connection.ts";
import { belongsTo, type Focus, focusOf } from "../x11/focus.ts";
import type { Wayland } from "./protocols/connection.ts";
import { type DataSelection, type Formats, openDataControl } from "./protocols/dataControl.ts";

interface Access {
  wayland: Wayland;
  x: Connection;
  selection: DataSelection;
  input: InputDriver;
}

/** The longest wait for a reader to take in its reply. */
const REPLY_MS = 300;
/** How long the owner of the clipboard may take to start on a request. */
const OWNER_MS = 500;
const POLL_MS = 10;

async function save(selection: DataSelection): Promise<Formats> {
  const source = await selection.source();
  if (selection.ownFormats) return selection.ownFormats;
  const { changes } = selection;
  const saved: Formats = new Map();
  let size = 0;
  for (const type of new Set(source.targets.filter(isContentFormat))) {
    const value = await source.get(type, "clipboard");
    if (changes !== selection.changes) return save(selection);
    if (!value) continue;
    size += value.data.length;
    enforceLimit("clipboard", size);
    saved.set(type, value.data);
  }
  return saved;
}

/** Undefined if that cannot be told. */
async function isCopyBy({ x, selection, input }: Access, app: Focus): Promise<boolean | undefined> {
  const [x11, pid] = [await focusOf(x), app.wayland?.pid];
  if (x11 && (await input.focus()).window !== app.window) return false;
  if (x11) return belongsTo(x, await x.ownerOf(await x.atom("CLIPBOARD")), x11, true);
  if (pid === undefined) return undefined;
  return selection.whileOwnerWrites(async (pipe) => {
    const deadline = performance.now() + OWNER_MS;
    while (holdsPipe(pid, pipe) === false && performance.now() < deadline) await sleep(POLL_MS);
    return holdsPipe(pid, pipe);
  });
}

function isClaim({ types }: DataSelection, isOwn: boolean): boolean {
  return !isOwn && types.length > 0 && !types.includes(KLIPPER_RESTORE);
}

/** Some applications read the clipboard through a program that they start, such as wl-paste. */
function isReadBy({ wayland }: Focus, pipe: number): boolean | undefined {
  const holdsIt = wayland?.pid === undefined ? undefined : holdsPipe(wayland.pid, pipe);
  return holdsIt === false ? descendantsOf(wayland?.pid as number).some((pid) => holdsPipe(pid, pipe)) : holdsIt;
}

function clipboardDriver(access: Access): ClipboardDriver<Formats> {
  const { wayland, x, selection, input } = access;
  /** The X11 applications that have been pasted into. The compositor reads for those. */
  const x11Windows = new Set<number>();
  return {
    choosesPerRead: true,
    stamp: () => wayland.sync().then(() => selection.changes),
    source: () => selection.source(),
    read: async (limit, formats) => contentOf(formats ? sourceOfFormats(formats) : await selection.source(), limit),
    readImage: async () => imageOf(await selection.source()),
    save: () => save(selection),
    formatsIn: (formats) => [...formats.keys()],
    encode: async (content, options) => encodeFormats(content, options),
    async put(formats, options) {
      await selection.take(formats, (type, pipe) =>
        options?.answer({
          format: type,
          wants: wantedBy(type),
          isBy: async (app) => (x11Windows.has(app.window) ? undefined : isReadBy(app, pipe)),
        }),
      );
      // This round trip also lets XWayland learn of the offer before the chord.
      if (options?.isLoan && (await focusOf(x))) x11Windows.add((await input.focus()).window);
      return true;
    },
    watchChanges: async (listener) => ({
      stop: selection.onChange((isOwn) => {
        const isBy = async (app: Focus, thorough: boolean): Promise<boolean | undefined> =>
          thorough ? isCopyBy(access, app) : undefined;
        if (!isOwn) listener({ isEmpty: !isClaim(selection, isOwn), isBy });
      }),
      flush: () => wayland.sync(),
    }),
    flushReplies: () => Promise.race([selection.flushReplies(), sleep(REPLY_MS)]),
  };
}

function systemSelection(wayland: Wayland, x: Connection, selection: DataSelection): SystemSelection {
  /** What Klipper puts back, or Enso serves, was made in no window. */
  let isFromApplication = false;
  selection.onChange((isOwn) => {
    isFromApplication = isClaim(selection, isOwn);
  });
  return {
    driver: (input) => clipboardDriver({ wayland, x, selection, input }),
    source: () => selection.source(),
    isOwn: () => wayland.sync().then(() => selection.ownFormats !== undefined),
    onChange: (listener) => void selection.onChange((isOwn) => listener(isClaim(selection, isOwn), performance.now())),
    isFrom: async ({ window }, madeIn) => isFromApplication && window !== 0 && madeIn?.window === window,
  };
}

export async function openWaylandSelections(wayland: Wayland, x: Connection): Promise<SystemSelections> {
  const { clipboard, primary } = await openDataControl(wayland);
  return { CLIPBOARD: systemSelection(wayland, x, clipboard), PRIMARY: systemSelection(wayland, x, primary) };
}
