/** What the user can do. Each function gives a pure change of the state. */

import { compareNames } from "../../bytes/text.ts";
import type { LayoutName } from "../../formats/raw/layouts.ts";
import { combined, type FileOptions, type Note, type Sizing, UNCHANGED } from "../protocol.ts";
import type { FileSource } from "./file_source.ts";
import { type FileId, openFile } from "./open_file.ts";
import {
  type Change,
  EMPTY,
  fileWithId,
  frameCount,
  listOf,
  pairHasFrames,
  pairOf,
  shownFile,
  type State,
  withCurrentInList,
  withFile,
} from "./state.ts";

const NOTICE_MS = { withButton: 30_000, error: 8000, repair: 2000, warning: 2000 };
const FRAME_MS = 1000 / 24;

/** How the command asks for its files to be shown. */
export interface Opening extends Partial<Pick<State, "frame" | "display" | "minPsnr">> {
  /** They were given with a folder, even if that is still empty. */
  readonly hasFolder?: boolean;
}

/** Of two named files, the first is the reference. So is one named file beside a folder. Any others make a list. */
export function open(sources: readonly FileSource[], opening: Opening = {}): Change {
  const { frame = 0, display = UNCHANGED, minPsnr, hasFolder = sources.some(({ inFolder }) => inFolder) } = opening;
  return ({ now, nextId, jobs }) => {
    const [state, ids] = withSources({ ...EMPTY, now, nextId, jobs, frame, display, minPsnr }, sources);
    const named = ids.filter((_, index) => !sources[index].inFolder);
    if (!hasFolder && ids.length <= 2) return { ...state, members: ids.slice(0, 1), current: ids[0], other: ids[1] };
    const other = hasFolder && named.length === 1 ? named[0] : undefined;
    return withMembers({ ...state, other, otherIsReference: true }, ids.filter((id) => id !== other));
  };
}

/** One file is compared with the current one. Several make a list, whose reference is the file on the screen. */
export function openBeside(sources: readonly FileSource[]): Change {
  return (before) => {
    const shown = shownFile(before);
    if (!shown) return open(sources)(before);
    const [state, ids] = withSources({ ...before, showsHeatMap: false, playsAt: undefined }, sources);
    const opened = ids.length === 1
      ? { ...state, other: ids[0], otherIsReference: state.isList, showsOther: true }
      : withMembers({ ...state, members: [], other: shown.id, otherIsReference: true }, ids);
    return withoutClosedFiles(opened);
  };
}

/** New files in a folder. The current file and the reference stay what they are. */
export function addToList(sources: readonly FileSource[]): Change {
  return (state) => withMembers(...withSources(state, sources));
}

function withSources(state: State, sources: readonly FileSource[]): [State, FileId[]] {
  const added = sources.map((source, index) => openFile(state.nextId + index, source));
  const files = new Map([...state.files, ...added.map((file) => [file.id, file] as const)]);
  // One of them may have been deleted since it was found.
  return [{ ...state, files, nextId: state.nextId + added.length, pollsAt: state.now }, added.map(({ id }) => id)];
}

function withMembers(state: State, added: readonly FileId[]): State {
  const nameOf = (id: FileId): string => fileWithId(state, id)?.source.name ?? "";
  const members = [...state.members, ...added].sort((a, b) => compareNames(nameOf(a), nameOf(b)));
  return withCurrentInList({ ...state, members, isList: true });
}

function withoutClosedFiles(state: State): State {
  const open = [...state.members, state.other].flatMap((id) =>
    typeof id === "number" ? fileWithId(state, id) ?? [] : []
  );
  const kept = new Set(open.flatMap(({ id, previous }) => [id, previous]));
  return { ...state, files: new Map([...state.files].filter(([id]) => kept.has(id))) };
}

/** `index` is the place of the file in the pair. */
export function closeFile(index: number): Change {
  return (before) => {
    const state = { ...before, playsAt: undefined, showsOther: false };
    const pair = pairOf(state);
    const closed = pair[index]?.id;
    if (closed !== state.current) return withoutClosedFiles({ ...state, other: undefined });
    const members = state.members.filter((id) => id !== closed);
    const other = state.other === closed ? undefined : state.other;
    const rest = withCurrentInList({ ...state, members, other }, state.members);
    if (rest.current !== undefined) return withoutClosedFiles(rest);
    const last = pair.slice(1).map(({ id }) => id);
    return withoutClosedFiles({ ...rest, members: last, current: last[0], other: undefined, isList: false });
  };
}

export const makeCurrentTheReference: Change = (state) => (
  { ...state, other: state.current, otherIsReference: true, showsOther: false }
);

export const compareWithPrevious: Change = (state) => (
  { ...state, other: "previous", otherIsReference: true, showsOther: false }
);

/** For a pair. In a list, the reference is never the file that changes with each step. */
export const exchangeReference: Change = (state) => ({ ...state, otherIsReference: !state.otherIsReference });

/** Without a place in the pair, it shows the other file. */
export function showFile(index?: number): Change {
  return (state) => ({
    ...state,
    showsOther: index === undefined ? !state.showsOther : index > 0,
    showsHeatMap: false,
  });
}

export function goToFile(id: FileId): Change {
  return (state) => withCurrentInList({ ...state, current: id, showsOther: false });
}

export function stepFiles(steps: number): Change {
  return (state) => {
    const list = listOf(state);
    const index = list.findIndex(({ id }) => id === state.current) + steps;
    const file = list[Math.max(Math.min(index, list.length - 1), 0)];
    return file ? goToFile(file.id)(state) : state;
  };
}

export function goToFrame(frame: number): Change {
  return (state) => ({ ...state, frame: Math.max(Math.min(frame, (frameCount(state) ?? Infinity) - 1), 0) });
}

export function stepFrames(steps: number): Change {
  return (state) => goToFrame(state.frame + steps)(state);
}

export const pause: Change = (state) => ({ ...state, playsAt: undefined });

export const togglePlaying: Change = (state) => state.playsAt === undefined ? playOn(state) : pause(state);

/** Plays the frames of a file that has several, and otherwise the list of files. It starts again after the last. */
export const playOn: Change = (before) => {
  const state = { ...before, playsAt: before.now + FRAME_MS };
  if (pairHasFrames(state)) return goToFrame(state.frame + 1 === frameCount(state) ? 0 : state.frame + 1)(state);
  const list = listOf(state);
  if (list.length < 2) return pause(state);
  return stepFiles(list.at(-1)?.id === state.current ? -Infinity : 1)(state);
};

export function toggleDisplay(name: "normalize" | "srgb"): Change {
  return (state) => ({ ...state, display: { ...state.display, [name]: !state.display[name] } });
}

export function setExposure(exposure: number): Change {
  return (state) => ({ ...state, display: { ...state.display, exposure } });
}

export function setTolerance(value: number): Change {
  return (state) => ({ ...state, tolerance: value > 0 ? value : 0, showsHeatMap: true });
}

export const toggleHeatMap: Change = (state) => ({ ...state, showsHeatMap: !state.showsHeatMap });

/** Adds to the settings of a file, which by default is the one on the screen. */
export function correct(corrections: FileOptions, id?: FileId): Change {
  return (state) =>
    withFile(state, id ?? shownFile(state)?.id, ({ settings, content }) => {
      const wanted = combined(settings?.checkedFor === content?.id ? settings?.needed : undefined, corrections);
      return { settings: { wanted, needed: wanted, checkedFor: content?.id } };
    });
}

export const undoCorrections: Change = (state) =>
  withFile(state, shownFile(state)?.id, () => ({ settings: undefined, flags: undefined }));

export function setSizingOpen(isOpen: boolean): Change {
  return (state) => withFile(state, shownFile(state)?.id, ({ sizing }) => ({ sizing: { ...sizing, isOpen } }));
}

export function chooseLayout(newLayout: LayoutName): Change {
  return (state) =>
    withFile(state, shownFile(state)?.id, ({ sizing }) => ({ sizing: { ...sizing, isOpen: true, newLayout } }));
}

/** As many whole rows as the data has. */
export function heightFor(width: number, { pixels, multiple }: Sizing): number {
  return Math.max(Math.floor(pixels / (multiple * Math.ceil(width / multiple))), 1);
}

/** Without a height, that follows from the data. */
export function chooseSize(width: number, height?: number, id?: FileId): Change {
  return (state) => {
    const file = fileWithId(state, id) ?? shownFile(state);
    const sizing = file?.sizing?.measured?.sizing;
    if (!file || !sizing) return state;
    const size = { width, height: height ?? heightFor(width, sizing) };
    if (!Object.values(size).every((side) => Number.isInteger(side) && side > 0 && side < 2 ** 31)) return state;
    const { layout } = sizing;
    // What is left after the last whole row is no second frame, unless the user has given the height of a frame.
    const images = height === undefined ? 1 : undefined;
    return correct(layout ? { raw: { ...size, layout }, images } : { override: size }, file.id)(state);
  };
}

export function notify(note: Note | undefined): Change {
  return (state) => {
    const lasts = note && NOTICE_MS[note.remedies?.length ? "withButton" : note.severity];
    return { ...state, notice: note && lasts ? { note, until: state.now + lasts } : undefined };
  };
}
