/** The viewer's session with no browser: files in memory, a clock that the test moves, and the worker's own jobs. */

import * as Effect from "effect/Effect";
import { setImmediate } from "node:timers/promises";
import type { Call, Jobs, Reply } from "../../src/viewer/protocol.ts";
import type { FileSource, Loss } from "../../src/viewer/state/file_source.ts";
import { Session } from "../../src/viewer/state/session.ts";
import { judgingOf, listOf, shownFile } from "../../src/viewer/state/state.ts";
import type { Blobs } from "../../src/viewer/state/tasks.ts";
import { notesOf, verdictOf } from "../../src/viewer/state/verdict.ts";
import { BytesOfFiles } from "../../src/viewer/worker/file_bytes.ts";
import { replyTo } from "../../src/viewer/worker/jobs.ts";
import { bytes } from "../helpers.ts";

let versions = 0;

export class Page {
  now = 0;
  /** While this is set, a reply waits until the test calls `release`. */
  holdsReplies = false;
  isConnected = true;
  readonly asked: (keyof Jobs)[] = [];
  readonly #held: ((isAbandoned: boolean) => void)[] = [];
  readonly #timers = new Set<{ at: number; call: () => void }>();
  readonly #disk = new Map<string, { id: string; content: Uint8Array<ArrayBuffer>; at: number; growing?: boolean }>();
  #running = 0;

  readonly session: Session = new Session({
    ask: <Name extends keyof Jobs>(name: Name, question: Jobs[Name]["question"], blobs: Blobs) =>
      this.#ask({ name, question }, blobs),
    abandon: () => this.#held.splice(0).forEach((go) => go(true)),
  }, {
    now: () => this.now,
    after: (milliseconds, call) => {
      const timer = { at: this.now + milliseconds, call };
      this.#timers.add(timer);
      return () => this.#timers.delete(timer);
    },
  }, () => {});

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  get state() {
    return this.session.state;
  }

  get view() {
    return shownFile(this.state)?.shown?.view;
  }

  get title() {
    return verdictOf(shownFile(this.state)!, this.now)?.title;
  }

  get remedies() {
    return notesOf(shownFile(this.state)!, this.now).flatMap(({ remedies = [] }) => remedies);
  }

  /** By name. */
  get verdicts() {
    const judging = judgingOf(this.state);
    return Object.fromEntries(listOf(this.state).map((file) => [file.source.name, judging?.verdictOn(file)?.verdict]));
  }

  write(name: string, content: string | Uint8Array, growing?: boolean) {
    this.#disk.set(name, { id: `${versions++}`, content: bytes(content), at: this.now, growing });
  }

  remove(name: string) {
    this.#disk.delete(name);
  }

  /** A name with a slash is found in a folder. */
  sources(...names: string[]): FileSource[] {
    return names.map((name) => {
      const look = () => this.isConnected ? this.#disk.get(name) ?? "deleted" as Loss : "disconnected" as Loss;
      return {
        name,
        inFolder: name.includes("/"),
        stamp: () => Promise.resolve(look()).then((file) => typeof file === "string" ? file : { id: file.id }),
        read: () =>
          Promise.resolve(look()).then((file) =>
            typeof file === "string"
              ? file
              : { id: file.id, blob: new Blob([file.content]), age: this.now - file.at, growing: file.growing }
          ),
      };
    });
  }

  async open(names: string[], opening?: Parameters<Session["open"]>[1]) {
    if (this.state.nextId === 0) this.session.run();
    this.session.open(this.sources(...names), opening);
    await this.settle();
    return this;
  }

  async apply(change: Parameters<Session["apply"]>[0]) {
    this.session.apply(change);
    await this.settle();
  }

  /** Lets the oldest reply that waits go. */
  async release() {
    this.#held.shift()!(false);
    await this.settle();
  }

  /** By default, long enough for the page to look at its files again. */
  async wait(milliseconds = 400) {
    this.now += milliseconds;
    for (const timer of this.#timers) if (timer.at <= this.now && this.#timers.delete(timer)) timer.call();
    await this.settle();
  }

  /** Until the session has nothing to do, or waits for a reply that is held. */
  async settle() {
    do await setImmediate(); while (this.#running > 0);
  }

  async #ask<Name extends keyof Jobs>(call: Call<Name>, blobs: Blobs): Promise<Reply<Name> | undefined> {
    this.asked.push(call.name);
    if (this.holdsReplies && await new Promise((go) => this.#held.push(go))) return undefined;
    this.#running++;
    const reply = await Effect.runPromise(
      replyTo(call).pipe(
        Effect.provideService(
          BytesOfFiles,
          ({ id, from, to }) => Effect.promise(async () => await blobs.get(id)?.slice(from, to).bytes()),
        ),
      ),
    );
    this.#running--;
    return reply;
  }
}
