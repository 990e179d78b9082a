/** Compares each file of a list with its reference, one at a time, while the page has nothing else to do. */

import type { Judgement, Look } from "../protocol.ts";
import type { Backend } from "./backend.ts";
import type { OpenFile } from "./open_file.ts";
import type { Selection } from "./selection.ts";

export class ListVerdicts {
  readonly #selection: Selection;
  readonly #backend: Backend;
  readonly #settings: () => Pick<Look, "tolerance" | "display">;
  #turn = 0;

  constructor(selection: Selection, backend: Backend, settings: () => Pick<Look, "tolerance" | "display">) {
    this.#selection = selection;
    this.#backend = backend;
    this.#settings = settings;
  }

  /** `undefined` until it is known. */
  of({ judgement }: OpenFile): Judgement | undefined {
    return judgement?.of === this.#key ? judgement : undefined;
  }

  get #key(): string {
    return `${this.#selection.listReference?.snapshot.id} ${this.#settings().tolerance}`;
  }

  /** Judges a file that has no verdict, and says whether there was one. If not, it looks for a change in another. */
  async step(): Promise<boolean> {
    const { list, listReference: reference, current } = this.#selection;
    if (!reference?.blob || !current) return false;
    const open = list.find((file) => file !== reference && !this.of(file));
    for (const file of open ? [open] : [current, list[this.#turn++ % list.length]]) {
      if (file !== reference) await this.#judge(file, reference);
    }
    return open !== undefined;
  }

  async #judge(file: OpenFile, { snapshot: reference }: OpenFile): Promise<void> {
    const of = this.#key;
    const { tolerance, display: { recipe } } = this.#settings();
    const news = await file.source.read(this.of(file) && file.judgement?.version);
    if (typeof news === "string") {
      file.judgement = { verdict: news === "deleted" ? "missing" : "unreadable", of, version: "" };
    }
    if (typeof news !== "object") return;
    const snapshot = file.snapshotOf(news.blob);
    const question = { file: snapshot, reference, tolerance, recipe };
    const reply = await this.#backend.lending([[snapshot, news.blob]], () => this.#backend.ask("judge", question));
    if (reply) {
      file.judgement = { ..."answer" in reply ? reply.answer : { verdict: "unreadable" }, of, version: news.id };
    }
  }
}
