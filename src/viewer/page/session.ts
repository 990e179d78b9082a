import {
  type Display,
  type Look,
  type Note,
  type Reply,
  type Save,
  type Seen,
  type Sizing,
  type Snapshot,
  type Subject,
  UNCHANGED,
} from "../protocol.ts";
import { Backend } from "./backend.ts";
import { ListVerdicts } from "./list_verdicts.ts";
import { OpenFile, releaseTiles } from "./open_file.ts";
import { Selection } from "./selection.ts";
import { type FileSource, fixedSource } from "./sources.ts";

/** What is open and how it is being looked at. It keeps the worker's pictures in step with that. */

const POLL_MS = 300;
const NOTICE_MS = { withButton: 30_000, error: 8000, repair: 2000, warning: 2000 };
const FRAMES_PER_SECOND = 24;

export class Session {
  readonly selection: Selection = new Selection();
  frame = 0;
  display: Display = UNCHANGED;
  tolerance = 0;
  showsHeatMap = false;
  playing = false;
  seen: Omit<Seen, "views"> = {};
  /** A message about the last action of the user, such as a failure to save. */
  notice: Note | undefined;
  readonly #backend = new Backend((id) => [...this.#loaded].find(({ snapshot }) => snapshot.id === id)?.blob);
  readonly verdicts: ListVerdicts = new ListVerdicts(this.selection, this.#backend, () => this);
  /** The command watches a directory that has no image yet. */
  awaitsFiles = false;
  readonly #changed: () => void;
  /** The files that hold memory. */
  #loaded = new Set<OpenFile>();
  #working = 0;
  #looking: Promise<void> | undefined;
  #outdated = false;
  #counting = false;
  #plays = 0;

  constructor(changed: () => void) {
    this.#changed = changed;
    this.#follow();
  }

  get busy(): boolean {
    return this.#working > 0;
  }

  /** The number of frames in the longer file, once that is known. */
  get frames(): number | undefined {
    const most = Math.max(...this.selection.files.map(({ frames }) => frames ?? Infinity));
    return Number.isFinite(most) ? most : undefined;
  }

  get hasFrames(): boolean {
    return this.selection.files.some(({ view }) => view && (view.index > 0 || !view.last));
  }

  /** What is on the screen. */
  get subject(): Subject {
    const { files, shown } = this.selection;
    return this.showsHeatMap && this.seen.difference?.tiles.length
      ? "difference"
      : files.findIndex((file) => file === shown);
  }

  /** Makes a change, and then shows its result. */
  change(act: () => unknown): Promise<void> {
    act();
    return this.#look();
  }

  /** The same for a change that needs no new picture. */
  adjust(act: () => unknown): void {
    act();
    this.#changed();
  }

  notify(notice: Note): void {
    this.adjust(() => this.notice = notice);
    setTimeout(
      () => this.notice === notice && this.adjust(() => this.notice = undefined),
      NOTICE_MS[notice.remedies?.length ? "withButton" : notice.severity],
    );
  }

  /** With `beside`, the first of them is compared with the current file. */
  open(sources: readonly FileSource[], beside = false, display: Display = UNCHANGED): void {
    const files = sources.map((source) => new OpenFile(source));
    this.#backend.abandon();
    this.change(() => {
      this.showsHeatMap = false;
      this.playing = false;
      if (!beside || !this.selection.current) {
        this.frame = 0;
        this.display = display;
        this.tolerance = 0;
        return this.selection.replace(files);
      }
      if (files.length > 1) this.selection.add(files);
      this.selection.compareWith(files[0]);
    });
  }

  async openSample(broken: boolean): Promise<void> {
    const reply = await this.#whileBusy(this.#backend.ask("sample", { broken }));
    if (reply && "answer" in reply) {
      this.open([fixedSource(new Blob([reply.answer]), broken ? "broken.ppm" : "spheres.ppm")]);
    }
  }

  goToFrame(frame: number): Promise<void> {
    return this.change(() => this.frame = Math.max(Math.min(frame, (this.frames ?? Infinity) - 1), 0));
  }

  /** Plays the frames of a file that has several, and otherwise the list of files. It starts again after the last. */
  async togglePlaying(): Promise<void> {
    this.adjust(() => this.playing = !this.playing);
    const { selection, hasFrames } = this;
    for (const play = ++this.#plays; this.playing && play === this.#plays;) {
      const shown = hasFrames
        ? this.goToFrame(this.frame + 1 === this.frames ? 0 : this.frame + 1)
        : this.change(() => selection.goTo((selection.index + 1) % selection.list.length));
      await Promise.all([shown, new Promise((resolve) => setTimeout(resolve, 1000 / FRAMES_PER_SECOND))]);
    }
  }

  /** Stops playing, and waits until the screen shows the frame that it stopped at. */
  async pause(): Promise<void> {
    this.adjust(() => this.playing = false);
    while (this.#looking) await this.#looking;
  }

  /** Whether there are frames, or files, to make an animation of. */
  get isSequence(): boolean {
    return this.subject !== "difference" && (this.hasFrames || this.selection.list.length > 1);
  }

  /** A file that holds what is on the screen. After a failure it gives `undefined`, and shows a notice. */
  async encode(format: string, enlargement = 1, resize?: Save["resize"]): Promise<Blob | undefined> {
    await this.pause();
    const { shown, list } = this.selection;
    const animated = format === "gif" && this.isSequence && shown ? this.hasFrames ? [shown] : list : undefined;
    const work = async (): Promise<Reply<"save"> | undefined> => {
      const blobs: [Snapshot, Blob][] = [];
      for (const file of animated ?? []) {
        const news = await file.source.read(undefined);
        const blob = typeof news === "object" ? news.blob : new Blob();
        blobs.push([file.snapshotOf(blob), blob]);
      }
      const sequence = animated && blobs.map(([snapshot]) => snapshot);
      const question = { ...this.#question(), subject: this.subject, format, enlargement, resize, sequence };
      return this.#backend.lending(blobs, () => this.#backend.ask("save", question));
    };
    const reply = await this.#whileBusy(work());
    if (reply && "failure" in reply) this.notify(reply.failure);
    else this.#changed();
    return reply && "answer" in reply ? new Blob(reply.answer) : undefined;
  }

  async measure(file: OpenFile, layout?: Sizing["layout"]): Promise<Sizing | undefined> {
    const reply = await this.#whileBusy(this.#backend.ask("measure", { file: file.snapshot, layout }));
    this.#changed();
    return reply && "answer" in reply ? reply.answer : undefined;
  }

  #question(): Look {
    const { frame, display, tolerance, selection: { files, reference } } = this;
    return { files: files.map(({ snapshot }) => snapshot), frame, display, tolerance, reference };
  }

  async #whileBusy<A>(work: Promise<A>): Promise<A> {
    this.adjust(() => this.#working++);
    const result = await work;
    this.#working--;
    return result;
  }

  /** All changes that are made while the worker is busy lead to one more look. */
  #look(): Promise<void> {
    this.#outdated = true;
    this.#changed();
    return this.#looking ??= this.#whileBusy(this.#lookUntilCurrent()).then(() => {
      this.#looking = undefined;
      if (this.#outdated) return void this.#look();
      this.#changed();
      this.#countFrames();
    });
  }

  async #lookUntilCurrent(): Promise<void> {
    while (this.#outdated) {
      this.#outdated = false;
      const { files } = this.selection;
      files.forEach((file) => this.#loaded.add(file));
      await Promise.all(files.map((file) => file.blob ?? file.catchUp()));
      const question = { ...this.#question(), files: files.map(({ snapshot }) => snapshot) };
      const reply = await this.#backend.ask("look", question);
      if (reply) this.#take(files, question, reply);
      else this.#outdated = true;
    }
  }

  #take(files: readonly OpenFile[], { frame, files: asked }: Look, reply: Reply<"look">): void {
    const { views, ...seen }: Seen = "answer" in reply
      ? reply.answer
      : { views: files.map(() => ({ index: frame, last: true, notes: [reply.failure], tiles: [] })) };
    files.forEach((file, index) => {
      const isCurrent = file.snapshot.id === asked[index].id;
      file.show(views[index]);
      if (isCurrent && file.dropsCorrections(views[index])) this.#outdated = true;
    });
    releaseTiles(this.seen.difference);
    this.seen = seen;
    if (!this.#outdated) this.frame = Math.max(...views.map(({ index }) => index), 0);
    this.#changed();
    for (const file of this.#loaded) if (!files.includes(file)) file.release();
    this.#loaded = new Set(files);
  }

  async #countFrames(): Promise<void> {
    if (this.#counting) return;
    this.#counting = true;
    while (!this.busy) {
      const file = this.selection.files.find(({ view, frames }) => view && frames === undefined);
      if (!file) break;
      const { snapshot } = file;
      const reply = await this.#backend.ask("countFrames", snapshot);
      if (!reply || !("answer" in reply)) break;
      if (snapshot.id === file.snapshot.id) this.adjust(() => file.frames ??= reply.answer);
    }
    this.#counting = false;
  }

  async #follow(): Promise<void> {
    const followed = this.busy ? [] : this.selection.files.filter(({ source }) => source.followed);
    const changes = await Promise.all(followed.map((file) => file.catchUp()));
    if (changes.includes(true)) await this.#look();
    else if (followed.length > 0) this.#changed();
    for (const until = performance.now() + POLL_MS; !this.busy && !this.playing && performance.now() < until;) {
      const judged = await this.verdicts.step();
      if (this.selection.listReference) this.#changed();
      if (!judged) break;
    }
    setTimeout(() => this.#follow(), POLL_MS);
  }
}
