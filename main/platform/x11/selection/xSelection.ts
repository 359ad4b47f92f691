import { enforceLimit } from "../../../../app/base/limits.ts";
import { isContentFormat } from "../../linux/selection/clipboardFormats.ts";
import type { Connection } from "../connection.ts";
import { Owner } from "./owner.ts";
import { type Offer, type Source, sourceOf, Transfers } from "./transfer.ts";

export interface Change {
  /** 0 if the selection has no owner. */
  owner: number;
  /** The time that the owner gave, which may be an earlier event's. */
  time: number;
  /** The server's time of the change. */
  seenAt: number;
}

const ALL_OWNER_CHANGES = 0b111;

/** Reads, owns and watches the ownership of one X selection: CLIPBOARD or PRIMARY. */
export class XSelection {
  readonly atom: number;
  readonly owner: Owner;
  readonly #x: Connection;
  readonly #transfers: Transfers;
  #saved: Offer | undefined;
  #changes = 0;
  /** The time of the latest change, as its owner gave it. */
  changedAt: number | undefined;

  private constructor(x: Connection, atom: number) {
    this.#x = x;
    this.atom = atom;
    this.owner = new Owner(x, atom);
    this.#transfers = new Transfers(x);
    this.onChange(({ time }) => {
      this.changedAt = time;
      this.#saved = undefined;
      this.#changes++;
    });
  }

  static async open(x: Connection, name: "CLIPBOARD" | "PRIMARY"): Promise<XSelection> {
    const selection = new XSelection(x, await x.atom(name));
    (await x.extension("fixes")).SelectSelectionInput(selection.owner.window, selection.atom, ALL_OWNER_CHANGES);
    return selection;
  }

  /** Returns a function that stops listening. */
  onChange(listener: (change: Change) => void): () => void {
    return this.#x.listen((event) => {
      if (event.name !== "SelectionNotify" || event.subtype === undefined || event.selection !== this.atom) return;
      listener({ owner: event.owner, time: event.selectionTimestamp, seenAt: event.timestamp });
    });
  }

  async changeCount(): Promise<number> {
    await this.#x.client.sync();
    return this.#changes;
  }

  async source(): Promise<Source> {
    await this.#x.client.sync();
    return this.owner.offer ? sourceOf(this.owner.offer) : this.#transfers.open(this.atom);
  }

  /** Returns the selection's content in every format, so that it can be restored later. */
  async save(): Promise<Offer> {
    await this.#x.client.sync();
    const known = this.owner.offer ?? this.#saved;
    if (known) return known;
    const changes = this.#changes;
    const source = await this.source();
    const saved: Offer = new Map();
    let size = 0;
    for (const target of source.targets.filter(isContentFormat)) {
      const value = await source.get(target, "clipboard");
      if (changes !== this.#changes) return this.save();
      if (!value) continue;
      size += value.data.length;
      enforceLimit("clipboard", size);
      saved.set(target, value);
    }
    this.#saved = saved;
    return saved;
  }
}
