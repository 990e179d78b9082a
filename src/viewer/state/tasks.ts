/** Which work the state calls for. There is one task at a time, so no reply can overtake another. */

import type { Jobs, Reply, Snapshot } from "../protocol.ts";
import { playOn } from "./changes.ts";
import * as news from "./news.ts";
import { frameCountOf, type OpenFile, snapshotOf } from "./open_file.ts";
import { type Change, isUpToDate, judgingOf, lookOf, pairOf, shownFile, type State } from "./state.ts";

/** The bytes of snapshots, by their ids. */
export type Blobs = ReadonlyMap<string, Blob>;

/** The worker, which does all reading and converting. */
export interface Backend {
  /** Gives `undefined` if the work is abandoned. */
  ask<Name extends keyof Jobs>(
    name: Name,
    question: Jobs[Name]["question"],
    blobs: Blobs,
  ): Promise<Reply<Name> | undefined>;
  /** Stops all work that is under way. */
  abandon(): void;
}

/** Gives what it has learnt, or `undefined` if it was abandoned. */
export type Task = (backend: Backend) => Promise<Change | undefined>;

/** The most urgent one. */
export function nextTask(state: State): Task | undefined {
  const pair = pairOf(state);
  if (state.pollsAt <= state.now && followedFiles(state).length > 0) return poll(state);
  const unread = pair.find(({ content, stamp, loss }) => !loss && (!content || content.id !== stamp?.id));
  if (unread) return async () => news.fileRead(unread.id, await unread.source.read());
  const unchecked = pair.find(({ settings, content }) => settings && content && settings.checkedFor !== content.id);
  if (unchecked) return recheck(unchecked);
  if (!isUpToDate(state)) return look(state);
  if (state.playsAt !== undefined && state.playsAt <= state.now) return () => Promise.resolve(ifStillPlaying);
  return measure(shownFile(state)) ?? countFrames(pair) ?? (state.playsAt === undefined ? judge(state) : undefined);
}

const ifStillPlaying: Change = (state) => state.playsAt === undefined ? state : playOn(state);

/** When there may be a task again, if nothing else happens. */
export function nextDue(state: State): number {
  const pollsAt = followedFiles(state).length > 0 ? state.pollsAt : Infinity;
  return Math.min(pollsAt, state.playsAt ?? Infinity, state.notice?.until ?? Infinity);
}

function followedFiles({ files }: State): OpenFile[] {
  return [...files.values()].filter(({ source }) => source.stamp);
}

export function blobsOf(files: readonly OpenFile[]): Map<string, Blob> {
  return new Map(files.map((file) => [snapshotOf(file).id, file.content?.blob ?? new Blob()]));
}

function poll(state: State): Task {
  return async () => {
    const stamps = await Promise.all(
      followedFiles(state).map(async ({ id, source }) => [id, await source.stamp?.() ?? "unreadable"] as const),
    );
    return news.stamped(new Map(stamps), state.now);
  };
}

function recheck(file: OpenFile): Task {
  return async (backend) => {
    const question = { file: snapshotOf(file), settings: file.settings?.wanted ?? {} };
    const reply = await backend.ask("recheck", question, blobsOf([file]));
    return reply && news.rechecked(file, reply);
  };
}

function look(state: State): Task {
  return async (backend) => {
    const reply = await backend.ask("look", lookOf(state), blobsOf(pairOf(state)));
    return reply && news.looked(state, reply);
  };
}

function measure(file: OpenFile | undefined): Task | undefined {
  if (!file?.sizing?.isOpen || !file.shown?.view.isResizable) return undefined;
  const { newLayout, measured } = file.sizing;
  if (!newLayout && measured && measured.of === file.content?.id) return undefined;
  return async (backend) => {
    const reply = await backend.ask("measure", { file: snapshotOf(file), layout: newLayout }, blobsOf([file]));
    return reply && news.measured(file, "answer" in reply ? reply.answer : undefined);
  };
}

function countFrames(pair: readonly OpenFile[]): Task | undefined {
  const file = pair.find((each) => frameCountOf(each) === undefined);
  return file && (async (backend) => {
    const reply = await backend.ask("countFrames", snapshotOf(file), blobsOf([file]));
    // After a failure, the file ends where the user is.
    const count = reply && ("answer" in reply ? reply.answer : (file.shown?.view.index ?? 0) + 1);
    return count === undefined ? undefined : news.framesCounted(file, count);
  });
}

function judge(state: State): Task | undefined {
  const judging = judgingOf(state);
  const file = judging?.files.find((each) => !each.loss && !judging.verdictOn(each));
  if (!file || !judging?.reference.content) return undefined;
  return async (backend) => {
    const version = await file.source.read();
    if (typeof version === "string") return news.lost(file.id, version);
    const snapshot: Snapshot = snapshotOf(file, version);
    const { tolerance, minPsnr, display: { recipe } } = state;
    const reference = snapshotOf(judging.reference);
    const name = file.stamp?.path ?? file.source.name;
    const question = { name, file: snapshot, reference, leeway: { tolerance, minPsnr }, recipe };
    const reply = await backend.ask("judge", question, blobsOf([judging.reference]).set(snapshot.id, version.blob));
    if (!reply) return undefined;
    const judgement = "answer" in reply
      ? reply.answer
      : { verdict: "unreadable", remark: reply.failure.message } as const;
    return news.judged(state, file, version.id, judgement);
  };
}
