// Asks a selection's owner for its contents, as the ICCCM describes.

import type { Property } from "x11";
import { ignore } from "../../../../app/base/async.ts";
import { enforceLimit, type Limit } from "../../../../app/base/limits.ts";
import type { Source as AnySource } from "../../clipboard/driver.ts";
import { type Connection, wordsOf } from "../connection.ts";

/** A selection's contents by target name, such as "UTF8_STRING" or "image/png". */
export type Offer = Map<string, Property>;

export type Source = AnySource<Property>;

export class OwnerTimeoutError extends Error {}

const TIMEOUT_MS = 2000;
const NEW_VALUE = 0;

export function sourceOf(offer: Offer): Source {
  return { targets: [...offer.keys()], get: async (target) => offer.get(target) };
}

export class Transfers {
  readonly #x: Connection;
  /**
   * Requestor windows that can be reused. A window whose request timed out is not reused, since the reply may still
   * arrive. Nor is it destroyed, since some owners crash when they reply to a window that is gone.
   */
  readonly #idleWindows: number[] = [];

  /**
   * By selection: an oversized transfer that is being read to its end and discarded. Some owners drop other requests
   * meanwhile.
   */
  readonly #draining = new Map<number, Promise<unknown>>();

  constructor(x: Connection) {
    this.#x = x;
  }

  async open(selection: number): Promise<Source> {
    const get: Source["get"] = async (target, limit) => {
      await this.#draining.get(selection);
      return new Promise((resolve, reject) => {
        const rejectEarly = (error: unknown): void => {
          this.#draining.set(selection, converting.then(ignore, ignore));
          reject(error);
        };
        const converting = this.#convert(selection, target, limit, rejectEarly);
        converting.then(resolve, reject);
      });
    };
    if ((await this.#x.ownerOf(selection)) === 0) return sourceOf(new Map());
    const listed = await get("TARGETS", "clipboard");
    if (listed?.format !== 32) return { targets: ["UTF8_STRING", "STRING"], get };
    const names = await Promise.all(wordsOf(listed.data).map((atom) => this.#x.nameOf(atom).catch(() => "")));
    return { targets: [...new Set(names)].filter(Boolean), get };
  }

  async #convert(
    selection: number,
    target: string,
    limit: Limit,
    rejectEarly: (error: unknown) => void,
  ): Promise<Property | undefined> {
    const x = this.#x;
    const [targetAtom, property, incremental] = await Promise.all([
      x.atom(target),
      x.atom("ENSO_TRANSFER"),
      x.atom("INCR"),
    ]);
    const window = this.#idleWindows.pop() ?? x.createWindow();
    const orThrowTimeout = <Value>(value: Value | undefined): Value => {
      if (value === undefined)
        throw new OwnerTimeoutError("The program that holds the clipboard or selection does not answer.");
      return value;
    };

    const answer = x.next(
      (event) =>
        event.name === "SelectionNotify" && event.subtype === undefined && event.requestor === window
          ? event.property
          : undefined,
      TIMEOUT_MS,
    );
    x.client.ConvertSelection(window, selection, targetAtom, property, 0);
    if (orThrowTimeout(await answer) === 0) {
      this.#idleWindows.push(window);
      return undefined;
    }

    // Deleting the property requests the next chunk, so start waiting for that chunk first.
    const take = async (): Promise<[Property, Promise<true | undefined>]> => {
      const more = x.next(
        (event) => (event.name === "PropertyNotify" && event.wid === window && event.state === NEW_VALUE) || undefined,
        TIMEOUT_MS,
      );
      return [await x.property(window, property, true), more];
    };

    let [chunk, more] = await take();
    if (chunk.type === incremental) {
      const chunks: Buffer[] = [];
      let size = 0;
      let first: Property | undefined;
      do {
        orThrowTimeout(await more);
        [chunk, more] = await take();
        first ??= chunk;
        size += chunk.data.length;
        try {
          enforceLimit(limit, size);
          chunks.push(chunk.data);
        } catch (error) {
          // Reject at once, but keep reading: an owner left in mid-transfer would not serve any other request.
          rejectEarly(error);
          chunks.length = 0;
        }
      } while (chunk.data.length > 0);
      chunk = { ...first, data: Buffer.concat(chunks) };
    }
    this.#idleWindows.push(window);
    enforceLimit(limit, chunk.data.length);
    return chunk.type === 0 ? undefined : chunk;
  }
}

export async function offerOf(x: Connection, formats: Map<string, Uint8Array>): Promise<Offer> {
  const offer: Offer = new Map();
  for (const [target, data] of formats)
    offer.set(target, {
      type: await x.atom(target === "TEXT" ? "UTF8_STRING" : target),
      format: 8,
      data: Buffer.from(data),
    });
  return offer;
}
