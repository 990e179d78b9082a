/** What is open and how it is being looked at. It keeps the worker's pictures in step with that. */

import type { Difference, Note, SaveFormat, Tone } from "../protocol.ts";
import { Backend } from "./backend.ts";
import { download, type Offered } from "./files.ts";
import { OpenFile } from "./open_file.ts";

const POLL_MS = 300;

export class Session {
  /** None, one or two. */
  files: readonly OpenFile[] = [];
  frame = 0;
  tone: Tone = { normalize: false, srgb: false };
  marksDifferences = false;
  difference: Difference | undefined;
  /** Why the last attempt to save failed. */
  unsaved: Note | undefined;

  readonly #backend = new Backend();
  readonly #changed: () => void;
  #shown = 0;
  #working = 0;
  #looking = false;
  #outdated = false;
  #counting = false;

  constructor(changed: () => void) {
    this.#changed = changed;
    this.#follow();
  }

  get shown(): OpenFile | undefined {
    return this.files[this.#shown];
  }

  get busy(): boolean {
    return this.#working > 0;
  }

  /** Of the longer file, once that is known. */
  get frames(): number | undefined {
    const most = Math.max(...this.files.map(({ frames }) => frames ?? Infinity));
    return Number.isFinite(most) ? most : undefined;
  }

  /** `beside` keeps the first file, for comparing. */
  async open(offered: readonly Offered[], beside: boolean): Promise<void> {
    const kept = this.files.slice(0, beside ? 1 : 0);
    const added = offered.slice(0, 2 - kept.length).map((each) => new OpenFile(each));
    if (kept.length === 0) [this.frame, this.tone] = [0, { normalize: false, srgb: false }];
    this.#keep([...kept, ...added], kept.length);
    this.#backend.abandon();
    await this.#whileBusy(Promise.all(added.map((file) => file.catchUp())));
    await this.#look();
  }

  async openSample(broken: boolean): Promise<void> {
    const reply = await this.#whileBusy(this.#backend.ask("sample", { broken }));
    if (!reply || !("answer" in reply)) return;
    await this.open([{ file: new File([reply.answer], broken ? "broken.ppm" : "spheres.ppm") }], false);
  }

  close(file: OpenFile): void {
    this.#keep(this.files.filter((other) => other !== file), 0);
    this.frame = this.shown?.view?.index ?? 0;
    this.#changed();
  }

  /** By default, the other one. */
  flipTo(file: OpenFile | undefined = this.files[1 - this.#shown]): void {
    if (!file) return;
    this.#shown = this.files.indexOf(file);
    this.marksDifferences = false;
    this.#changed();
  }

  goToFrame(frame: number): void {
    const wanted = Math.max(Math.min(frame, (this.frames ?? Infinity) - 1), 0);
    if (wanted === this.frame) return;
    this.frame = wanted;
    this.#look();
  }

  toggleTone(which: keyof Tone): void {
    this.tone = { ...this.tone, [which]: !this.tone[which] };
    this.#look();
  }

  toggleDifferences(): void {
    this.marksDifferences = !this.marksDifferences;
    this.#changed();
  }

  async save(format: SaveFormat): Promise<void> {
    const { shown: file, tone } = this;
    if (!file?.view?.picture) return;
    const { index: frame, picture } = file.view;
    const mended = format === "netpbm" && file.faulty ? "-mended" : "";
    const stem = file.name.replace(/(?<=.)\.[^.]*?(\.gz)?$/i, "") + (file.frames === 1 ? "" : `-${frame}`) + mended;
    const reply = await this.#whileBusy(this.#backend.ask("save", { file: file.snapshot, frame, tone, format }));
    this.unsaved = reply && "failure" in reply ? reply.failure : undefined;
    const extension = { png: "png", jpeg: "jpg", netpbm: picture.netpbm }[format];
    if (reply && "answer" in reply) download(reply.answer, `${stem}.${extension}`);
    this.#changed();
  }

  #keep(files: readonly OpenFile[], shown: number): void {
    for (const file of this.files) if (!files.includes(file)) file.release();
    [this.files, this.#shown, this.marksDifferences, this.unsaved] = [files, shown, false, undefined];
    this.#setDifference(undefined);
  }

  #setDifference(difference: Difference | undefined): void {
    this.difference?.tiles.forEach(({ bitmap }) => bitmap.close());
    this.difference = difference;
  }

  async #whileBusy<A>(work: Promise<A>): Promise<A> {
    this.#working++;
    this.#changed();
    const result = await work;
    this.#working--;
    return result;
  }

  /** Whatever is asked for while the worker is busy comes to one more look. */
  async #look(): Promise<void> {
    this.#outdated = true;
    if (this.#looking) return this.#changed();
    for (this.#looking = true; this.#outdated;) {
      this.#outdated = false;
      const { files, frame, tone } = this;
      const question = { files: files.map(({ snapshot }) => snapshot), frame, tone };
      const reply = await this.#whileBusy(this.#backend.ask("look", question));
      this.#outdated ||= files !== this.files;
      if (!reply || files !== this.files) continue;
      const { views, difference } = "answer" in reply ? reply.answer : {
        views: files.map(() => ({ index: frame, last: true, notes: [reply.failure], tiles: [] })),
        difference: undefined,
      };
      files.forEach((file, index) => file.show(views[index]));
      this.#setDifference(difference);
      if (frame === this.frame) this.frame = Math.max(...views.map(({ index }) => index), 0);
    }
    this.#looking = false;
    this.#changed();
    this.#countFrames();
  }

  async #countFrames(): Promise<void> {
    const file = this.files.find(({ view, frames }) => view && frames === undefined);
    if (!file || this.#counting) return;
    this.#counting = true;
    const reply = await this.#backend.ask("countFrames", file.snapshot);
    this.#counting = false;
    if (!reply || !("answer" in reply)) return;
    file.frames = reply.answer;
    this.#changed();
    await this.#countFrames();
  }

  async #follow(): Promise<void> {
    for (const file of this.busy ? [] : this.files) {
      if (!await file.catchUp()) continue;
      file.frames = undefined;
      await this.#look();
    }
    setTimeout(() => this.#follow(), POLL_MS);
  }
}
