/** Holds the state, and does the work that it calls for. It knows nothing of the browser. */

import { type Save, type Tile, tilesIn } from "../protocol.ts";
import { notify, open, openBeside, type Opening, pause } from "./changes.ts";
import { type FileSource, fixedSource } from "./file_source.ts";
import { jobsChanged, timePassed } from "./news.ts";
import { type OpenFile, snapshotOf } from "./open_file.ts";
import { type Change, EMPTY, isUpToDate, listOf, lookOf, pairOf, shownFile, type State, subjectOf } from "./state.ts";
import { type Backend, blobsOf, nextDue, nextTask } from "./tasks.ts";

export interface Clock {
  now(): number;
  /** Gives a function that cancels the call. */
  after(milliseconds: number, call: () => void): () => void;
}

/** What to save. A GIF gets all frames of the file on the screen, or with `wholeList` those of every file. */
export interface Saving extends Pick<Save, "format" | "enlargement" | "resize"> {
  readonly wholeList?: boolean;
}

export class Session {
  #state = EMPTY;
  readonly #backend: Backend;
  readonly #clock: Clock;
  readonly #changed: (state: State) => void;
  /** They are called once, at the next change. */
  #waiting: (() => void)[] = [];
  /** The bitmaps that have not been freed. */
  #tiles = new Set<Tile>();

  /** Nothing happens until `run` is called. */
  constructor(backend: Backend, clock: Clock, changed: (state: State) => void) {
    this.#backend = {
      abandon: () => backend.abandon(),
      ask: async (name, question, blobs) => {
        const reply = await backend.ask(name, question, blobs);
        // They must be freed also if the state does not take them.
        for (const tile of reply ? tilesIn(reply) : []) this.#tiles.add(tile);
        return reply;
      },
    };
    this.#clock = clock;
    this.#changed = changed;
  }

  get state(): State {
    return this.#state;
  }

  apply(change: Change): void {
    this.#state = change(timePassed(this.#clock.now())(this.#state));
    this.#changed(this.#state);
    for (const wake of this.#waiting.splice(0)) wake();
  }

  /** Does one task after the other, and waits while there is none. It never ends. */
  async run(): Promise<never> {
    while (true) {
      const task = nextTask(this.#state);
      const change = task ? await task(this.#backend) : await this.#untilDue();
      this.apply(change ?? ((state) => state));
      this.#freeUnusedTiles();
    }
  }

  /** The work on the files that were open is of no use any more, so it is stopped. */
  open(sources: readonly FileSource[], how: Opening | "beside" = {}): void {
    this.#backend.abandon();
    this.apply(how === "beside" ? openBeside(sources) : open(sources, how));
  }

  async openSample(broken: boolean): Promise<void> {
    const reply = await this.#asJob(() => this.#backend.ask("sample", { broken }, new Map()));
    if (!reply || !("answer" in reply)) return;
    this.open([fixedSource(new Blob([reply.answer]), broken ? "broken.ppm" : "spheres.ppm")]);
  }

  /** Stops playing, and waits until the screen shows the frame that it stopped at. */
  async pause(): Promise<void> {
    this.apply(pause);
    while (!isUpToDate(this.#state)) await new Promise<void>((wake) => this.#waiting.push(wake));
  }

  /** A file that holds what is on the screen. After a failure it gives `undefined`, and shows a notice. */
  async encode({ wholeList, ...saving }: Saving): Promise<Blob | undefined> {
    await this.pause();
    const state = this.#state;
    const subject = subjectOf(state);
    const reply = await this.#asJob(async () => {
      const blobs = blobsOf(pairOf(state));
      const files = wholeList ? await withLatestContent(listOf(state)) : [shownFile(state) ?? []].flat();
      for (const [id, blob] of blobsOf(files)) blobs.set(id, blob);
      const sequence = saving.format === "gif" && subject !== "difference"
        ? files.map((file) => ({ name: file.source.name, file: snapshotOf(file) }))
        : undefined;
      return this.#backend.ask("save", { ...lookOf(state), ...saving, subject, sequence }, blobs);
    });
    if (reply && "failure" in reply) this.apply(notify(reply.failure));
    return reply && "answer" in reply ? new Blob(reply.answer) : undefined;
  }

  async #asJob<A>(work: () => Promise<A>): Promise<A> {
    this.apply(jobsChanged(1));
    const result = await work();
    this.apply(jobsChanged(-1));
    return result;
  }

  #untilDue(): Promise<undefined> {
    return new Promise((resolve) => {
      const wait = nextDue(this.#state) - this.#clock.now();
      const cancel = wait < Infinity ? this.#clock.after(Math.max(wait, 0), () => resolve(undefined)) : undefined;
      this.#waiting.push(() => {
        cancel?.();
        resolve(undefined);
      });
    });
  }

  #freeUnusedTiles(): void {
    const { files, seen } = this.#state;
    const holders = [...[...files.values()].map(({ shown }) => shown?.view), seen?.difference];
    const used = new Set(holders.flatMap((holder) => holder?.tiles ?? []));
    for (const tile of this.#tiles) if (!used.has(tile)) tile.bitmap.close();
    this.#tiles = used;
  }
}

/** Those that have been deleted since the list was last looked at are left out. */
async function withLatestContent(files: readonly OpenFile[]): Promise<OpenFile[]> {
  const found: OpenFile[] = [];
  for (const file of files) {
    const version = await file.source.read();
    if (version === "deleted") continue;
    found.push({
      ...file,
      content: typeof version === "object" ? { ...version, changedAt: 0, hasGrown: false } : undefined,
    });
  }
  return found;
}
