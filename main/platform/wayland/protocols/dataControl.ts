// The data-control protocol, with which a program that has no focus reads and sets the clipboard and the highlight.
import { closeSync, createWriteStream, fstatSync } from "node:fs";
import { Socket } from "node:net";
import { ignore } from "../../../../app/base/async.ts";
import { type Limit, readChunks } from "../../../../app/base/limits.ts";
import type { Source } from "../../clipboard/driver.ts";
import { isContentFormat, sourceOfFormats } from "../../linux/selection/clipboardFormats.ts";
import type { Wayland } from "./connection.ts";
import { createFullPipe, createPipe } from "./libc.ts";

/** The two protocols differ in name alone. */
export const DATA_CONTROL = ["ext_data_control_manager_v1", "zwlr_data_control_manager_v1"];
const Manager = { createSource: 0, getDevice: 1 };
const Device = { setSelection: 0, setPrimarySelection: 2, dataOffer: 0, selection: 1, primarySelection: 3 };
const DataSource = { offer: 0, destroy: 1, send: 0, cancelled: 1 };
const DataOffer = { receive: 0, destroy: 1, offer: 0 };
const TIMEOUT_MS = 2000;

export type Formats = Map<string, Buffer>;

/** Chooses other formats for one request. `pipe` is the inode of the pipe that the reader waits on. */
export type FormatsOverride = (type: string, pipe: number) => Formats | undefined | Promise<Formats | undefined>;

interface Offer {
  id: number;
  types: string[];
}

/** Resolves when the reader has it all, or has gone. */
function send(descriptor: number, data: Buffer | undefined): Promise<void> {
  // A socket needs no thread, so a reader that never reads holds up nothing else.
  const isPipe = !fstatSync(descriptor).isFile();
  const stream = isPipe ? new Socket({ fd: descriptor, readable: false }) : createWriteStream("", { fd: descriptor });
  return new Promise((resolve) =>
    stream
      .on("error", ignore)
      .on("close", resolve)
      .end(data ?? "", () => stream.destroy()),
  );
}

export class DataSelection {
  /** Differs after each change. */
  changes = 0;
  readonly #wayland: Wayland;
  readonly #manager: number;
  readonly #set: (source: number) => void;
  readonly #listeners = new Set<(isOwn: boolean) => void>();
  #offer: Offer | undefined;
  #own: { id: number; formats: Formats } | undefined;
  #takesUnderWay = 0;
  #replies: Promise<unknown> = Promise.resolve();

  constructor(wayland: Wayland, manager: number, set: (source: number) => void) {
    this.#wayland = wayland;
    this.#manager = manager;
    this.#set = set;
  }

  /** What Enso serves. Undefined while it does not own the selection. */
  get ownFormats(): Formats | undefined {
    return this.#own?.formats;
  }

  get types(): string[] {
    return this.#offer?.types ?? [];
  }

  /** Returns a function that stops listening. */
  onChange(listener: (isOwn: boolean) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  setOffer(offer: Offer | undefined): void {
    if (this.#offer) this.#wayland.request(this.#offer.id, DataOffer.destroy);
    this.#offer = offer;
    this.changes++;
    // Another program's change that comes just before Enso's own is replaced by it.
    const isOwn = this.#own !== undefined || (this.#takesUnderWay > 0 && !offer);
    for (const listener of [...this.#listeners]) listener(isOwn);
  }

  /** Serves these formats. With none, it clears the selection. */
  async take(formats: Formats, override?: FormatsOverride): Promise<void> {
    this.#own = formats.size > 0 ? { id: this.#createSource(formats, override), formats } : undefined;
    this.#set(this.#own?.id ?? 0);
    this.#takesUnderWay++;
    await new Promise<void>((resolve) =>
      this.#wayland.afterSync(() => {
        this.#takesUnderWay--;
        resolve();
      }),
    );
  }

  /** Resolves when the latest request has been answered in full. */
  flushReplies(): Promise<unknown> {
    return this.#replies;
  }

  async source(): Promise<Source> {
    await this.#wayland.sync();
    const [own, offer] = [this.ownFormats, this.#offer];
    if (own) return sourceOfFormats(own);
    return { targets: offer?.types ?? [], get: (type, limit) => this.#receive(offer, type, limit) };
  }

  /** Makes the selection's owner wait on a pipe for as long as `inspect` takes. That is given the pipe's inode. */
  async whileOwnerWrites<Result>(inspect: (pipe: number) => Promise<Result>): Promise<Result> {
    const pipe = createFullPipe();
    const type = this.types.find(isContentFormat) ?? "";
    if (this.#offer) this.#wayland.requestWithDescriptor(this.#offer.id, DataOffer.receive, pipe.write, type);
    else closeSync(pipe.write);
    try {
      return await inspect(fstatSync(pipe.read).ino);
    } finally {
      new Socket({ fd: pipe.read, writable: false }).on("error", ignore).resume().unref();
    }
  }

  #createSource(formats: Formats, override: FormatsOverride | undefined): number {
    const wayland = this.#wayland;
    let isCancelled = false;
    const id = wayland.createWith(this.#manager, Manager.createSource, [], {
      [DataSource.send]: (args) => {
        const [type, descriptor] = [args.string(), args.descriptor()];
        this.#replies = Promise.resolve(override?.(type, fstatSync(descriptor).ino))
          .then((chosen) => send(descriptor, (chosen ?? formats).get(type)))
          .catch(() => closeSync(descriptor));
      },
      [DataSource.cancelled]: () => {
        // KWin sends this twice, and would end the connection at a second request to destroy the source.
        if (!isCancelled) wayland.request(id, DataSource.destroy);
        isCancelled = true;
        if (this.#own?.id === id) this.#own = undefined;
      },
    });
    for (const type of formats.keys()) wayland.request(id, DataSource.offer, type);
    return id;
  }

  async #receive(offer: Offer | undefined, type: string, limit: Limit): Promise<{ data: Buffer } | undefined> {
    if (!offer?.types.includes(type) || offer !== this.#offer) return undefined;
    const pipe = createPipe();
    this.#wayland.requestWithDescriptor(offer.id, DataOffer.receive, pipe.write, type);
    const stream = new Socket({ fd: pipe.read, writable: false });
    const timeout = new Error(
      "The program that holds the clipboard or selection does not answer. Copy something else first.",
    );
    const timer = setTimeout(() => stream.destroy(timeout), TIMEOUT_MS);
    try {
      return { data: Buffer.concat(await readChunks(stream, limit, () => timer.refresh())) };
    } finally {
      clearTimeout(timer);
      stream.destroy();
    }
  }
}

export async function openDataControl(wayland: Wayland): Promise<{ clipboard: DataSelection; primary: DataSelection }> {
  const manager = wayland.bind(DATA_CONTROL.find((kind) => wayland.versionOf(kind)) ?? "", 2) ?? 0;
  const setter = (opcode: number) => (source: number) => wayland.request(device, opcode, source);
  const clipboard = new DataSelection(wayland, manager, setter(Device.setSelection));
  const primary = new DataSelection(wayland, manager, setter(Device.setPrimarySelection));
  // Each offer is introduced just before the event that says which selection it is.
  let introduced: Offer | undefined;
  const device: number = wayland.createWith(manager, Manager.getDevice, [wayland.seat], {
    [Device.dataOffer]: (args) => {
      const offer: Offer = { id: args.uint(), types: [] };
      wayland.listen(offer.id, { [DataOffer.offer]: (more) => void offer.types.push(more.string()) });
      introduced = offer;
    },
    [Device.selection]: (args) => clipboard.setOffer(args.uint() ? introduced : undefined),
    [Device.primarySelection]: (args) => primary.setOffer(args.uint() ? introduced : undefined),
  });
  // The first events describe what was there before Enso started.
  await wayland.sync();
  return { clipboard, primary };
}
