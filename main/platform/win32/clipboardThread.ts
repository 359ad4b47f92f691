// The entry point of the clipboard thread. The clipboard's owner may be slow to supply its data, and Enso's own window
// must respond when an application pastes, so neither happens on the main thread. Main wakes this thread with a window
// message after posting each call.
import { type MessagePort, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { ignore } from "../../../app/base/async.ts";
import { enforceLimit, type Limit } from "../../../app/base/limits.ts";
import { connectRpc, type RpcMessage } from "../../../app/ipc/rpc.ts";
import type { Content } from "../../../app/platform/content.ts";
import { decode, type Encoded, encode } from "./clipboardFormats.ts";
import * as win from "./native.ts";

export type Saved = Map<number, Uint8Array>;

export interface ClipboardThread {
  read(limit: Limit, saved?: Saved): Content;
  readImage(): Uint8Array | undefined;
  /** The names of the formats that are on offer. The system's own have none. */
  formatNames(): string[];
  readFormat(name: string, limit: Limit): Uint8Array | undefined;
  encode(content: Content): Saved;
  write(data: Saved): void;
  /** Uses delayed rendering: each format is supplied only when it is first asked for, which shows that read. */
  lend(data: Saved): void;
  isOwn(): boolean;
  save(): Saved;
  restore(saved: Saved): void;
}

export interface ClipboardEvents {
  started(thread: number): void;
  changed(): void;
  /** A lent format has been read. `window` has the clipboard open, and is 0 if its program gave none. */
  read(format: number, window: number): void;
  /** This thread reports it, since it has a message loop. */
  focusChanged(): void;
}

const formats: Record<keyof Encoded, number> = {
  text: 13,
  files: 15,
  html: win.registerFormat("HTML Format"),
  image: win.registerFormat("PNG"),
};
const METAFILE = 14;
/**
 * These formats hold handles to drawing objects, or are private to their owner. Windows recreates bitmaps from DIBs.
 */
const isHandle = (format: number): boolean => [2, 3, 9].includes(format) || (format >= 0x80 && format <= 0x3ff);
/** These formats refer to a live object in their owner, and merely requesting some of them changes its document. */
const liveObjects = [
  "DataObject",
  "Ole Private Data",
  "Link Source",
  "Link Source Descriptor",
  "ObjectLink",
  "OwnerLink",
  "Native",
  "Embed Source",
].map((name) => win.registerFormat(name));
/**
 * Excel makes each format only when it is asked, which for many cells takes seconds. Its own current format, the text
 * and the HTML hold all that these others do.
 */
const EXCEL = win.registerFormat("Biff12");
const [SYLK, DIF, DIB, DIB_V5] = [4, 5, 8, 17];
const otherExcelFormats = [
  ...[SYLK, DIF, DIB, DIB_V5, METAFILE],
  ...["Biff8", "Biff5", "XML Spreadsheet", "Rich Text Format", "Link"].map((name) => win.registerFormat(name)),
];
const EXCLUDED = win.registerFormat("ExcludeClipboardContentFromMonitorProcessing");
const IN_HISTORY = win.registerFormat("CanIncludeInClipboardHistory");
const IN_CLOUD = win.registerFormat("CanUploadToCloudClipboard");
const VIEWERS_IGNORE = win.registerFormat("Clipboard Viewer Ignore");
const [MOVEABLE, MESSAGE_ONLY, WINDOW_PROCEDURE] = [2, -3, -4];
const FOREGROUND_EVENT = 3;
const OPEN_TIMEOUT_MS = 1000;

const port = parentPort as MessagePort;
let lent: Saved | undefined;

const window = win.createWindow(0, "STATIC", null, 0, 0, 0, 0, 0, MESSAGE_ONLY, 0, 0, 0);
const procedure = win.callback(
  "intptr_t",
  ["intptr_t", "uint32_t", "uintptr_t", "intptr_t"],
  (self = 0, message = 0, wParam = 0, lParam = 0) => {
    if (message === win.WM.clipboardUpdate) main.remote.changed().catch(ignore);
    const data = message === win.WM.renderFormat && lent?.get(Number(wParam));
    if (!data) return win.defaultProcedure(self, message, wParam, lParam);
    main.remote.read(Number(wParam), Number(win.clipboardOpener())).catch(ignore);
    put(Number(wParam), data);
    return 0;
  },
);
win.setWindowLong(window, WINDOW_PROCEDURE, procedure);
win.listenToClipboard(window);
const onFocusChange = win.callback(
  "void",
  ["intptr_t", "uint32_t", "intptr_t", "int32_t", "int32_t", "uint32_t", "uint32_t"],
  () => {
    main.remote.focusChanged().catch(ignore);
    return 0;
  },
);
win.setEventHook(FOREGROUND_EVENT, FOREGROUND_EVENT, 0, onFocusChange, 0, 0, 0);

function listFormats(): number[] {
  const listed: number[] = [];
  for (let format = win.nextFormat(0); format !== 0; format = win.nextFormat(format)) listed.push(format);
  return listed;
}

function whileOpen<Result>(work: () => Result): Result {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (
    const deadline = performance.now() + OPEN_TIMEOUT_MS;
    !win.openClipboard(window);
    Atomics.wait(pause, 0, 0, 10)
  ) {
    if (performance.now() > deadline) throw new Error("Another program is keeping the clipboard open.");
    // The other program may be waiting for this thread to render the lent data.
    win.peekMessage(Buffer.alloc(win.MESSAGE_SIZE), 0, 0, 0, 0);
  }
  try {
    return work();
  } finally {
    win.closeClipboard();
  }
}

function get(format: number, limit: Limit): Buffer | undefined {
  const handle = win.getClipboardData(format);
  if (!handle) return undefined;
  if (format === METAFILE) {
    const bits = Buffer.alloc(win.metafileBits(handle, 0, null));
    win.metafileBits(handle, bits.length, bits);
    return bits;
  }
  const size = Number(win.globalSize(handle));
  enforceLimit(limit, format === formats.text ? size / 2 : size);
  const address = win.globalLock(handle);
  const bytes = address ? win.bytesAt(address, size) : undefined;
  win.globalUnlock(handle);
  return bytes;
}

function put(format: number, data: Uint8Array): void {
  const handle = format === METAFILE ? win.metafileFrom(data.length, data) : win.globalAlloc(MOVEABLE, data.length);
  if (format !== METAFILE) {
    win.moveIn(win.globalLock(handle), data, data.length);
    win.globalUnlock(handle);
  }
  win.setClipboardData(format, handle);
}

function dataOf(content: Content): Saved {
  const encoded = Object.entries(encode(content)) as [keyof Encoded, Buffer | undefined][];
  return new Map(encoded.flatMap(([name, bytes]) => (bytes ? [[formats[name], bytes] as const] : [])));
}

function replace(data: Saved, delayed: Saved = new Map()): void {
  whileOpen(() => {
    win.emptyClipboard();
    for (const format of delayed.keys()) win.setClipboardData(format, 0);
    for (const [format, bytes] of data) put(format, bytes);
  });
}

/** Adds the formats that keep the data out of Windows' clipboard history and cloud clipboard. */
function unrecorded(data: Saved, ...more: number[]): Saved {
  return new Map([...data, ...[IN_HISTORY, IN_CLOUD, ...more].map((format) => [format, Buffer.alloc(4)] as const)]);
}

function decodeWith(bytesOf: (format: number) => Buffer | undefined): Content {
  return decode({ text: bytesOf(formats.text), html: bytesOf(formats.html), files: bytesOf(formats.files) });
}

const methods: ClipboardThread = {
  read: (limit, saved) =>
    saved
      ? decodeWith((format) => Buffer.from(saved.get(format) ?? []))
      : whileOpen(() => decodeWith((format) => get(format, limit))),
  readImage: () => whileOpen(() => get(formats.image, "picture")),
  formatNames: () => whileOpen(listFormats).map(win.nameOfFormat),
  readFormat: (name, limit) => whileOpen(() => get(win.registerFormat(name), limit)),
  encode: dataOf,
  write(data) {
    lent = undefined;
    replace(data);
  },
  lend(data) {
    lent = data;
    replace(unrecorded(new Map(), EXCLUDED, VIEWERS_IGNORE), lent);
  },
  isOwn: () => win.clipboardOwner() === window,
  save: () =>
    whileOpen(() => {
      const saved: Saved = new Map();
      const skipped = [...liveObjects, ...(win.hasFormat(EXCEL) ? otherExcelFormats : [])];
      for (const format of listFormats()) {
        const bytes = isHandle(format) || skipped.includes(format) ? undefined : get(format, "clipboard");
        if (bytes) saved.set(format, bytes);
      }
      return saved;
    }),
  restore(saved) {
    // Windows' history already has this content, from when the user copied it.
    replace(saved.size > 0 ? unrecorded(saved) : saved);
    lent = undefined;
  },
};

let receive: (rpcMessage: RpcMessage) => void = ignore;
const main = connectRpc<ClipboardEvents, ClipboardThread>(
  {
    send: (rpcMessage) => port.postMessage(rpcMessage),
    listen(listener) {
      receive = listener;
    },
  },
  methods,
);
main.remote.started(win.currentThread()).catch(ignore);

for (const message = Buffer.alloc(win.MESSAGE_SIZE); win.getMessage(message, 0, 0, 0) > 0; ) {
  win.dispatchMessage(message);
  for (let call = receiveMessageOnPort(port); call; call = receiveMessageOnPort(port)) receive(call.message);
  // Lets the RPC replies be sent before the thread blocks again.
  await new Promise(setImmediate);
}
