/** What happens without the user: time passes, files change, and the worker replies. Each gives a pure change. */

import type { Jobs, Judgement, Look, Reply, Seen, Sizing, Stamp, View } from "../protocol.ts";
import { chooseSize } from "./changes.ts";
import { fixedSource, type Loss, type Version } from "./file_source.ts";
import { type FileId, frameCountOf, type OpenFile, openFile, type Shown, snapshotOf } from "./open_file.ts";
import {
  type Change,
  fileWithId,
  judgingOf,
  keyOfLook,
  keyOfPair,
  lookOf,
  pairOf,
  type State,
  withCurrentInList,
  withFile,
} from "./state.ts";
import { activityOf } from "./verdict.ts";

const POLL_MS = 300;
/** Looking at a long list for changes may take this part of the time. */
const POLLING_SHARE = 0.1;

export function timePassed(now: number): Change {
  return (state) => ({ ...state, now, notice: state.notice && state.notice.until > now ? state.notice : undefined });
}

export function jobsChanged(by: 1 | -1): Change {
  return (state) => ({ ...state, jobs: state.jobs + by });
}

/** The asking began at the time `since`. */
export function stamped(stamps: ReadonlyMap<FileId, Stamp | Loss>, since: number): Change {
  return (state) => {
    const files = new Map(state.files);
    for (const [id, news] of stamps) {
      const file = files.get(id);
      if (file) files.set(id, { ...file, ...afterStamp(file, news) });
    }
    const pollsAt = state.now + Math.max(POLL_MS, (state.now - since) / POLLING_SHARE);
    return withCurrentInList({ ...state, files, pollsAt });
  };
}

function afterStamp(file: OpenFile, news: Stamp | Loss): Partial<OpenFile> {
  if (typeof news === "string") return { loss: news };
  // A stamp needs no permission to read, so it does not show that the same file can now be opened.
  return { stamp: news, loss: file.loss === "unreadable" && file.stamp?.id === news.id ? file.loss : undefined };
}

function stampOf({ stamp }: OpenFile, id: string): Stamp {
  return stamp?.id === id ? stamp : { id };
}

export function lost(id: FileId, loss: Loss): Change {
  return (state) => withCurrentInList(withFile(state, id, () => ({ loss })));
}

export function fileRead(id: FileId, news: Version | Loss): Change {
  if (typeof news === "string") return lost(id, news);

  const { age, ...version } = news;
  return (state) =>
    withFile(version.growing === undefined ? keepingIfComplete(state, id) : state, id, (file) => ({
      loss: undefined,
      stamp: stampOf(file, version.id),
      content: { ...version, changedAt: state.now - age, hasGrown: Boolean(file.shown?.view.progress) },
    }));
}

function keepingIfComplete(state: State, id: FileId): State {
  const file = fileWithId(state, id);
  if (!file?.content || !file.shown || frameCountOf(file) !== 1) return state;
  const { view, isStale } = file.shown;
  if (view.tiles.length === 0 || view.progress !== undefined || isStale) return state;
  const source = fixedSource(file.content.blob, `${file.source.name} (previous)`);
  const previous = openFile(state.nextId, { ...source, options: snapshotOf(file).options });
  const files = new Map([...state.files].filter(([each]) => each !== file.previous)).set(previous.id, previous);
  return withFile({ ...state, files, nextId: state.nextId + 1 }, id, () => ({ previous: previous.id }));
}

export function rechecked(asked: OpenFile, reply: Reply<"recheck">): Change {
  const { needed, isComplete }: Jobs["recheck"]["answer"] = "answer" in reply ? reply.answer : { isComplete: true };
  return (state) =>
    withFile(state, asked.id, ({ settings }) => {
      // The user has chosen something else meanwhile.
      if (!settings || settings !== asked.settings) return {};
      const wanted = isComplete ? needed : settings.wanted;
      return { settings: wanted && { wanted, needed, checkedFor: asked.content?.id } };
    });
}

/** `asked` is the state in which the question was put. An answer about other files than today's is dropped. */
export function looked(asked: State, reply: Reply<"look">): Change {
  const question = lookOf(asked);
  const { views, ...seen }: Seen = "answer" in reply ? reply.answer : failedLook(question, reply);
  return (before) => {
    if (keyOfPair(before) !== keyOfPair(asked)) return before;
    const isCurrent = keyOfLook(lookOf(before)) === keyOfLook(question);
    // A file may have fewer frames than the one before it.
    const frame = isCurrent ? Math.max(...views.map(({ index }) => index)) : question.frame;
    const pair = pairOf(before);
    // Only the files on the screen hold memory.
    const files = new Map([...before.files].map(([id, file]) => {
      const index = pair.indexOf(file);
      if (index >= 0) return [id, showing(file, views[index], question.files[index].id, before.now)];
      return [id, file.content || file.shown ? { ...file, content: undefined, shown: undefined } : file];
    }));
    return {
      ...before,
      files,
      frame: isCurrent ? frame : before.frame,
      seen: { ...seen, of: keyOfLook({ ...question, frame }), pair: keyOfPair(asked) },
      // A file that changes faster than it can be read must leave time for the other work.
      pollsAt: before.playsAt === undefined ? Math.max(before.pollsAt, before.now + POLL_MS) : before.pollsAt,
    };
  };
}

function failedLook({ files, frame }: Look, { failure }: Extract<Reply<"look">, { failure: unknown }>): Seen {
  return { views: files.map(() => ({ index: frame, last: true, notes: [failure], tiles: [] })) };
}

function showing(before: OpenFile, view: View, snapshot: string, now: number): OpenFile {
  const shown = withOldPictureIfBlank(before, view);
  const file = { ...before, shown, frames: view.last ? { of: snapshot, count: view.index + 1 } : before.frames };
  const isRendering = activityOf(file, now) === "rendering";
  const lacksHeader = !shown.view.picture && view.isResizable && view.notes.some(({ tag }) => tag === "BadMagic");
  return {
    ...file,
    shown: { ...shown, wasRendering: shown.wasRendering || isRendering },
    sizing: file.sizing ?? (lacksHeader && !isRendering ? { isOpen: true } : undefined),
  };
}

/** A file that is being written again has no pixels for a moment, so its last picture stays. */
function withOldPictureIfBlank({ shown: old, content }: OpenFile, view: View): Shown {
  const isBlank = view.tiles.length === 0 || view.progress === 0;
  const hasOldPicture = old?.view.index === view.index && old.view.tiles.length > 0 &&
    (old.isStale || old.view.progress !== 0);
  if (!isBlank || !hasOldPicture || content?.id === old.pictured) {
    return { view, pictured: content?.id, isStale: false, wasRendering: old?.wasRendering ?? false };
  }
  const { picture, tiles, histogram, choices, spots } = old.view;
  return { ...old, view: { ...view, picture, tiles, histogram, choices, spots }, isStale: true };
}

export function framesCounted(asked: OpenFile, count: number): Change {
  return (state) => withFile(state, asked.id, () => ({ frames: { of: snapshotOf(asked).id, count } }));
}

export function measured(asked: OpenFile, sizing: Sizing | undefined): Change {
  const layout = asked.sizing?.newLayout;
  return (before) => {
    const state = withFile(before, asked.id, ({ sizing: old }) => ({
      sizing: {
        isOpen: old?.isOpen ?? false,
        newLayout: old?.newLayout === layout ? undefined : old?.newLayout,
        measured: { of: asked.content?.id, sizing },
      },
    }));
    if (!layout || !sizing) return state;
    const width = sizing.widths[0] ?? snapshotOf(asked).options.raw?.width ?? Math.ceil(Math.sqrt(sizing.pixels));
    return chooseSize(width, undefined, asked.id)(state);
  };
}

/** It is kept under what it was based on, so it never counts for a later reference, setting or version. */
export function judged(asked: State, file: OpenFile, version: string, judgement: Judgement): Change {
  const stamp = stampOf(file, version);
  const of = judgingOf(asked)?.keyOf({ ...file, stamp }) ?? "";
  return (state) => withFile(state, file.id, () => ({ stamp, judgement: { ...judgement, of } }));
}
