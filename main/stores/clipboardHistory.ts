import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { ignore, serialQueue } from "../../app/base/async.ts";
import { isRecord, isStrings } from "../../app/base/guards.ts";
import type { Thumbnail } from "../../app/overlay/view.ts";
import { type ClipboardEntry, type Content, pngSize } from "../../app/platform/content.ts";
import { passwordManagers } from "../../app/platform/passwordManagers.ts";
import type { ResolvedSettings } from "../../app/settings/settings.ts";
import type { Store, StoreFormat } from "./store.ts";
import { writeAtomically } from "./writeAtomically.ts";

/** A picture's id is the hash of its bytes, and names its file. */
const PICTURE_ID = /^[\da-f]{64}$/;

function isEntry(value: unknown): value is ClipboardEntry {
  if (!isRecord(value)) return false;
  const { text, files, image } = value;
  if (image === undefined)
    return files === undefined ? typeof text === "string" : isStrings(files) && isStrings([text ?? ""]);
  return (
    isRecord(image) &&
    PICTURE_ID.test(String(image.id)) &&
    [image.width, image.height, image.size].every(Number.isFinite)
  );
}

export const clipboardFormat: StoreFormat<ClipboardEntry[]> = {
  version: 2,
  empty: [],
  read: (stored) => (Array.isArray(stored) && stored.every(isEntry) ? stored : undefined),
  readEarlier: { 1: (stored) => (isStrings(stored) ? stored.map((text) => ({ text })) : undefined) },
};

const MAX_ENTRIES = 100;
const MAX_TEXT_LENGTH = 200_000;
/** Of all the pictures together. The oldest make way. */
const MAX_PICTURE_BYTES = 32 * 1024 * 1024;

/** The window classes whose copies are not read. Undefined when the history is off. */
export function excludedBy({ clipboardHistory, clipboardExclude, pauseIn }: ResolvedSettings): string[] | undefined {
  return clipboardHistory === "off"
    ? undefined
    : [...passwordManagers, ...clipboardExclude, ...pauseIn].map((name) => name.toLowerCase());
}

/** Drops repeats, and what is beyond the limits. */
function trimmed(entries: ClipboardEntry[]): ClipboardEntry[] {
  const seen = new Set<string>();
  let pictureBytes = 0;
  const kept = entries.filter(({ text, files, image }) => {
    const key = image ? `image ${image.id}` : files ? `files ${files.join("\0")}` : `text ${text}`;
    if (seen.has(key)) return false;
    seen.add(key);
    pictureBytes += image?.size ?? 0;
    return !image || pictureBytes <= MAX_PICTURE_BYTES;
  });
  return kept.slice(0, MAX_ENTRIES);
}

/** What was copied, the latest first. On the disk, each picture is a file in a folder beside the store's file. */
export class ClipboardHistory {
  #entries: ClipboardEntry[] = [];
  readonly #store: Store<ClipboardEntry[]>;
  readonly #folder: string;
  readonly #makeThumbnail: (picture: Uint8Array) => Promise<Thumbnail | undefined>;
  /** The pictures that are not on the disk. */
  readonly #pictures = new Map<string, Uint8Array>();
  readonly #thumbnails = new Map<string, Promise<string | undefined>>();
  readonly #enqueue = serialQueue();
  #mode: ResolvedSettings["clipboardHistory"] = "off";

  constructor(store: Store<ClipboardEntry[]>, makeThumbnail: (picture: Uint8Array) => Promise<Thumbnail | undefined>) {
    this.#store = store;
    this.#folder = store.file.replace(/\.json$/, "-pictures");
    this.#makeThumbnail = makeThumbnail;
  }

  /** Changing the mode never deletes the history on disk, so a mistake in the settings loses nothing. `clear` does. */
  setMode(mode: ResolvedSettings["clipboardHistory"]): void {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#set(mode === "off" ? [] : this.#entries);
  }

  add({ text, files, image }: Content): void {
    if (this.#mode === "off") return;
    const dimensions = image && pngSize(image);
    if (image && dimensions) {
      const id = createHash("sha256").update(image).digest("hex");
      this.#pictures.set(id, image);
      this.#set([{ image: { id, ...dimensions, size: image.length } }, ...this.#entries]);
    } else if ((files || text?.trim()) && (files?.join("") ?? text ?? "").length <= MAX_TEXT_LENGTH) {
      this.#set([files ? { text, files } : { text }, ...this.#entries]);
    }
  }

  /** A thumbnail is made when it is first listed, so a copy costs no decoding. */
  list(): Promise<ClipboardEntry[]> {
    const listed = this.#entries.map(async (entry) =>
      entry.image ? { image: { ...entry.image, thumbnail: await this.#thumbnailOf(entry.image.id) } } : entry,
    );
    return Promise.all(listed);
  }

  async image(id: string): Promise<Uint8Array> {
    const isListed = this.#entries.some(({ image }) => image?.id === id);
    const bytes = isListed && (this.#pictures.get(id) ?? (await readFile(this.#fileOf(id)).catch(ignore)));
    if (!bytes) throw new Error("That picture is no longer in the history.");
    return bytes;
  }

  async clear(): Promise<void> {
    this.#entries = [];
    this.#forgetUnlisted();
    if (this.#store.data.length > 0 && !(await this.#store.set([])))
      throw new Error("The history on the disk could not be cleared.");
    await this.#enqueue(() => rm(this.#folder, { recursive: true, force: true }));
  }

  /** Resolves when the pictures have been written. */
  flushed(): Promise<void> {
    return this.#enqueue(async () => {});
  }

  #fileOf(id: string): string {
    return join(this.#folder, `${id}.png`);
  }

  #thumbnailOf(id: string): Promise<string | undefined> {
    // One at a time, since each is decoded at its full size.
    const make = async (): Promise<string | undefined> => (await this.#makeThumbnail(await this.image(id)))?.url;
    const thumbnail = this.#thumbnails.get(id) ?? this.#enqueue(make).catch(() => undefined);
    this.#thumbnails.set(id, thumbnail);
    return thumbnail;
  }

  #forgetUnlisted(): void {
    const listed = new Set(this.#entries.map(({ image }) => image?.id));
    for (const byId of [this.#pictures, this.#thumbnails])
      for (const id of byId.keys()) if (!listed.has(id)) byId.delete(id);
  }

  #set(entries: ClipboardEntry[]): void {
    // Merged every time, since the file may have been unreadable until now.
    const stored = this.#mode === "disk" ? this.#store.data : [];
    this.#entries = trimmed([...entries, ...stored]);
    this.#forgetUnlisted();
    if (this.#mode !== "disk") return;
    const saving = this.#store.set(this.#entries);
    // A picture that cannot be written stays in memory, and is tried again at the next copy.
    this.#enqueue(async () => (await saving) && this.#savePictures()).catch(ignore);
  }

  async #savePictures(): Promise<void> {
    for (const [id, bytes] of this.#mode === "disk" ? this.#pictures : []) {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await writeAtomically(this.#fileOf(id), bytes);
      this.#pictures.delete(id);
    }
    const wanted = this.#store.data.flatMap(({ image }) => (image ? `${image.id}.png` : []));
    for (const name of await readdir(this.#folder)) if (!wanted.includes(name)) await rm(join(this.#folder, name));
  }
}
