/// <reference lib="dom" />

import { correctionsIn, type FileOptions, type Judgement, type Snapshot, type Tile, type View } from "../protocol.ts";
import { type FileSource, fixedSource, type Loss, type Version } from "./sources.ts";

/** A file that ends early counts as a render in progress for this long after it last changed. */
const RENDERING_MS = 10_000;

let snapshots = 0;

/** A file in the page, and what is known about it. */
export class OpenFile {
  readonly source: FileSource;
  view: View | undefined;
  /** Known once the last frame has been reached. */
  frames: number | undefined;
  /** The picture of `view` comes from an earlier version of the file. */
  stale = false;
  loss: Loss | undefined;
  /** The last complete version before this one. */
  previous: OpenFile | undefined;
  /** The corrections that the user has chosen, here or with flags. */
  chosen: FileOptions | undefined;
  /** The header for which they were chosen, as text. */
  #chosenFor: string | undefined;
  /** Against the reference of a list. `of` names the reference and the settings. */
  judgement: Judgement & { readonly of: string; readonly version: string } | undefined;
  #id = snapshots++;
  #version: Version | undefined;
  /** The bytes from which the picture of `view` comes. */
  #pictured: Blob | undefined;
  #changedAt = -Infinity;
  #wasRendering = false;

  constructor(source: FileSource) {
    this.source = source;
    this.chosen = correctionsIn(source.options ?? {});
  }

  get snapshot(): Snapshot {
    return { id: this.#id, size: this.blob?.size ?? 0, options: this.#options };
  }

  get #options(): FileOptions {
    return { ...this.source.options, override: undefined, byteOrder: undefined, raw: undefined, ...this.chosen };
  }

  /** A snapshot of other bytes of this file, for work that must not disturb what is shown. */
  snapshotOf({ size }: Blob): Snapshot {
    return { id: snapshots++, size, options: this.#options };
  }

  get blob(): Blob | undefined {
    return this.#version?.blob;
  }

  /** Something is wrong at a place in the file. */
  get faulty(): boolean {
    return this.chosen !== undefined || this.view?.notes.some(({ offset }) => offset !== undefined) === true;
  }

  /** For a file that ends early: it is being written now, or it was earlier. Otherwise `undefined`. */
  get activity(): "rendering" | "paused" | undefined {
    const growing = this.#version?.growing;
    if (this.view?.progress === undefined || growing === false) return undefined;
    const isRendering = growing || performance.now() - this.#changedAt < RENDERING_MS;
    this.#wasRendering ||= isRendering;
    return isRendering ? "rendering" : this.#wasRendering ? "paused" : undefined;
  }

  /** Takes a new snapshot if the file has changed, and says whether it has. */
  async catchUp(): Promise<boolean> {
    const news = await this.source.read(this.#version?.id);
    this.loss = typeof news === "string" ? news : undefined;
    if (typeof news !== "object") return false;
    if (news.growing === undefined) this.#keepIfComplete();
    this.#version = news;
    this.#changedAt = performance.now() - news.age;
    this.#renew();
    return true;
  }

  /** Without a suggestion, it reads the file as it is written again. */
  choose(suggestion?: FileOptions): void {
    this.chosen = suggestion && combined(this.chosen, suggestion);
    this.judgement = undefined;
    if (!suggestion) this.#chosenFor = undefined;
    this.#renew();
  }

  /** Drops the corrections if the header is not the one for which they were chosen, and says whether it has. */
  dropsCorrections({ written }: View): boolean {
    if (!this.chosen) return false;
    const header = JSON.stringify(written ?? null);
    // A file that is being written again has no header for a moment.
    if ((this.#chosenFor ??= header) === header || !written) return false;
    this.choose();
    return true;
  }

  /** A file that is being written again has no pixels for a moment, so its last picture stays. */
  show(view: View): void {
    const old = this.view;
    const isBlank = view.tiles.length === 0 || view.progress === 0;
    this.stale = this.blob !== this.#pictured && isBlank && old?.index === view.index && old.tiles.length > 0 &&
      (this.stale || old.progress !== 0);
    if (!this.stale) this.#pictured = this.blob;
    releaseTiles(this.stale ? view : old);
    this.view = this.stale && old
      ? { ...view, picture: old.picture, tiles: old.tiles, histogram: old.histogram, choices: old.choices }
      : view;
    if (view.last) this.frames = view.index + 1;
  }

  /** Frees its memory. It can be read again. */
  release(): void {
    releaseTiles(this.view);
    this.view = this.#version = this.#pictured = undefined;
  }

  #renew(): void {
    this.#id = snapshots++;
    this.frames = undefined;
  }

  #keepIfComplete(): void {
    const { view, blob } = this;
    if (!blob || !view?.tiles.length || view.progress !== undefined || this.stale || this.frames !== 1) return;
    const source = fixedSource(blob, `${this.source.name} (previous)`);
    this.previous = new OpenFile({ ...source, options: this.snapshot.options });
  }
}

/** Where both have a value, the later one wins. */
function combined(earlier: FileOptions | undefined, later: FileOptions): FileOptions {
  return { ...earlier, ...later, override: { ...earlier?.override, ...later.override } };
}

export function releaseTiles(holder: { readonly tiles: readonly Tile[] } | undefined): void {
  holder?.tiles.forEach(({ bitmap }) => bitmap.close());
}
