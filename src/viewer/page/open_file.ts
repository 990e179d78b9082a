/// <reference lib="dom" />

import type { Snapshot, View } from "../protocol.ts";
import type { Offered } from "./files.ts";

/** A file is copied up to this size, because a browser refuses to read on in one that has changed. */
const MOST_COPIED_BYTES = 2 ** 29;
const TRIES = 20;

let snapshots = 0;

/** A file in the page, and what is known of it. */
export class OpenFile {
  readonly name: string;
  snapshot: Snapshot;
  view: View | undefined;
  /** Known once the last frame has been reached. */
  frames: number | undefined;
  /** The picture of `view` is from before the file became unreadable. */
  stale = false;
  readonly #handle: FileSystemFileHandle | undefined;
  #copied: File | undefined;

  constructor({ file, handle }: Offered) {
    this.name = file.name;
    this.snapshot = { id: snapshots++, blob: file };
    this.#handle = handle;
  }

  get followed(): boolean {
    return this.#handle !== undefined;
  }

  /** Something is amiss at a place in the file. */
  get faulty(): boolean {
    return this.view?.notes.some(({ offset }) => offset !== undefined) === true;
  }

  /** Takes a new snapshot if the file has changed, and says whether it has. */
  async catchUp(): Promise<boolean> {
    // A renderer may write again between the look at the file and the start of the copy.
    for (let tries = 0; this.#handle && tries < TRIES; tries++) {
      try {
        const file = await this.#handle.getFile();
        if (file.lastModified === this.#copied?.lastModified && file.size === this.#copied.size) return false;
        const blob = file.size > MOST_COPIED_BYTES ? file : await new Response(file.stream()).blob();
        [this.#copied, this.snapshot] = [file, { id: snapshots++, blob }];
        return true;
      } catch (error) {
        // It may well be written anew.
        if (error instanceof DOMException && error.name === "NotFoundError") return false;
      }
    }
    return false;
  }

  /** A file that is being written anew is empty for a moment, so its last picture stays. */
  show(view: View): void {
    const old = this.view;
    this.stale = this.followed && view.tiles.length === 0 && old?.index === view.index && old.tiles.length > 0;
    if (!this.stale) this.release();
    this.view = this.stale ? { ...view, picture: old?.picture, tiles: old?.tiles ?? [] } : view;
    if (view.last) this.frames = view.index + 1;
  }

  release(): void {
    this.view?.tiles.forEach(({ bitmap }) => bitmap.close());
  }
}
