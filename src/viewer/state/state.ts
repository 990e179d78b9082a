/** All that the page knows, as one value. Only the functions in `changes.ts` and `news.ts` make a new one. */

import { type Display, type Judgement, type Look, type Note, type Seen, type Subject, UNCHANGED } from "../protocol.ts";
import { correctionsOf, type FileId, frameCountOf, type OpenFile, snapshotOf } from "./open_file.ts";

export interface State {
  /** In milliseconds, by the clock of the session. */
  readonly now: number;
  readonly files: ReadonlyMap<FileId, OpenFile>;
  readonly nextId: FileId;
  /** The files that the user can go through, in natural order. In a list, those that are deleted wait here unseen. */
  readonly members: readonly FileId[];
  /** They come from a folder, or are several. Otherwise there is one member. */
  readonly isList: boolean;
  readonly current?: FileId;
  /** The file that the current one is compared with. "previous" is its own last complete version. */
  readonly other?: FileId | "previous";
  /** Otherwise the current file is the one that the other should be like. */
  readonly otherIsReference: boolean;
  readonly showsOther: boolean;

  readonly frame: number;
  readonly display: Display;
  readonly tolerance: number;
  readonly minPsnr?: number;
  readonly showsHeatMap: boolean;
  /** While playing, the time at which the next picture is due. */
  readonly playsAt?: number;

  /** The latest reply about the files on the screen. `of` names its question, and `pair` the files. */
  readonly seen?: Omit<Seen, "views"> & { readonly of: string; readonly pair: string };
  /** When the files are next looked at for changes. */
  readonly pollsAt: number;
  /** How many jobs of the user, such as saving, are under way. */
  readonly jobs: number;
  /** A message about the last action of the user, such as a failure to save. */
  readonly notice?: { readonly note: Note; readonly until: number };
}

export const EMPTY: State = {
  now: 0,
  files: new Map(),
  nextId: 0,
  members: [],
  isList: false,
  otherIsReference: false,
  showsOther: false,
  frame: 0,
  display: UNCHANGED,
  tolerance: 0,
  showsHeatMap: false,
  pollsAt: 0,
  jobs: 0,
};

export function fileWithId({ files }: State, id: FileId | undefined): OpenFile | undefined {
  return id === undefined ? undefined : files.get(id);
}

/** The members that the user sees. */
export function listOf({ members, files, isList }: State): OpenFile[] {
  return members.flatMap((id) => files.get(id) ?? []).filter(({ loss }) => !isList || loss !== "deleted");
}

/** The files that are being looked at: none, one or two. The current one comes first. */
export function pairOf(state: State): OpenFile[] {
  const current = fileWithId(state, state.current);
  const other = fileWithId(state, state.other === "previous" ? current?.previous : state.other);
  return [...new Set([current, other])].filter((file) => file !== undefined);
}

export function shownFile(state: State): OpenFile | undefined {
  return pairOf(state).at(state.showsOther ? -1 : 0);
}

/** The index in the pair of the file that the other should be like. */
export function referenceIndex(state: State): number {
  return state.otherIsReference && pairOf(state).length === 2 ? 1 : 0;
}

/** The file that all of a list are compared with. */
export function listReference(state: State): OpenFile | undefined {
  return state.isList && state.other !== "previous" ? fileWithId(state, state.other) : undefined;
}

/** The number of frames in the longer file, once that is known. */
export function frameCount(state: State): number | undefined {
  const most = Math.max(...pairOf(state).map((file) => frameCountOf(file) ?? Infinity));
  return Number.isFinite(most) ? most : undefined;
}

export function hasFrames({ shown }: OpenFile): boolean {
  return shown !== undefined && (shown.view.index > 0 || !shown.view.last);
}

export function pairHasFrames(state: State): boolean {
  return pairOf(state).some(hasFrames);
}

/** What the screen should show. */
export function lookOf(state: State): Look {
  const { frame, display, tolerance } = state;
  const files = pairOf(state).map((file) => snapshotOf(file));
  return { files, frame, display, tolerance, reference: referenceIndex(state) };
}

/** The same for two questions that have the same answer. */
export function keyOfLook({ files, ...rest }: Look): string {
  return JSON.stringify([files.map(({ id }) => id), rest]);
}

export function keyOfPair(state: State): string {
  return JSON.stringify([pairOf(state).map(({ id }) => id), referenceIndex(state)]);
}

/** What was seen of these very files, though perhaps of an earlier version of them. */
export function seenOf(state: State): Omit<Seen, "views"> {
  return state.seen?.pair === keyOfPair(state) ? state.seen : {};
}

/** The screen shows what the user has asked for. */
export function isUpToDate(state: State): boolean {
  return pairOf(state).length === 0 || state.seen?.of === keyOfLook(lookOf(state));
}

export function isBusy(state: State): boolean {
  return state.jobs > 0 || !isUpToDate(state);
}

/** What is on the screen. */
export function subjectOf(state: State): Subject {
  if (state.showsHeatMap && seenOf(state).difference?.tiles.length) return "difference";
  return state.showsOther ? pairOf(state).length - 1 : 0;
}

/** The files that are compared as a whole with one reference. The screen is enough for two files of one frame. */
export interface Judging {
  readonly reference: OpenFile;
  readonly files: readonly OpenFile[];
  /** All that the verdict on a file depends on. */
  keyOf(file: OpenFile): string;
  /** `undefined` until it is known, and from the moment that it is out of date. */
  verdictOn(file: OpenFile): Judgement | undefined;
}

export function judgingOf(state: State): Judging | undefined {
  const pair = pairOf(state);
  const ofList = listReference(state);
  const reference = ofList ?? (pair.length === 2 && pairHasFrames(state) ? pair[referenceIndex(state)] : undefined);
  if (!reference) return undefined;
  const shared = `${snapshotOf(reference).id} ${reference.stamp?.id} ${state.tolerance}`;
  const keyOf = (file: OpenFile): string =>
    `${shared} ${file.stamp?.id} ${JSON.stringify(correctionsOf(file, file.stamp?.id))}`;
  return {
    reference,
    files: (ofList ? listOf(state) : pair).filter((file) => file !== reference),
    keyOf,
    verdictOn(file): Judgement | undefined {
      if (file.loss === "unreadable") return { verdict: "unreadable", remark: "The file cannot be opened." };
      return file.stamp?.fault ?? (file.judgement?.of === keyOf(file) ? file.judgement : undefined);
    },
  };
}

export type Change = (state: State) => State;

/** Nothing happens if that file has been closed. */
export function withFile(state: State, id: FileId | undefined, change: (file: OpenFile) => Partial<OpenFile>): State {
  const file = fileWithId(state, id);
  return file ? { ...state, files: new Map(state.files).set(file.id, { ...file, ...change(file) }) } : state;
}

/** If the current file has left the list, the next one takes its place, or else the last. */
export function withCurrentInList(state: State, members: readonly FileId[] = state.members): State {
  const list = listOf(state);
  if (list.some(({ id }) => id === state.current)) return state;
  const later = new Set(members.slice(members.findIndex((id) => id === state.current) + 1));
  return { ...state, current: (list.find(({ id }) => later.has(id)) ?? list.at(-1))?.id, showsOther: false };
}
