/** A file in the page, and what is known about it. */

import type { LayoutName } from "../../formats/raw/layouts.ts";
import {
  combined,
  correctionsIn,
  type FileOptions,
  type Judgement,
  type Sizing,
  type Snapshot,
  type Stamp,
  type View,
} from "../protocol.ts";
import type { FileSource, Loss, Version } from "./file_source.ts";

export type FileId = number;

export interface OpenFile {
  readonly id: FileId;
  readonly source: FileSource;
  /** The latest that is known. It may be newer than `content`. */
  readonly stamp?: Stamp;
  readonly loss?: Loss;
  /** The corrections among the flags of the command. They hold until the user undoes them. */
  readonly flags?: FileOptions;
  readonly settings?: Settings;
  /** Only for a file that is being looked at. */
  readonly content?: Content;
  readonly shown?: Shown;
  /** Known once the last frame of the snapshot with the id `of` has been reached. */
  readonly frames?: { readonly of: string; readonly count: number };
  /** The last complete version before this one. */
  readonly previous?: FileId;
  /** `of` names all that it depends on. */
  readonly judgement?: Judgement & { readonly of: string };
  readonly sizing?: SizingState;
}

/** The corrections that the user has chosen in the page. */
export interface Settings {
  /** They wait while a new version is being written, which may need them again in the end. */
  readonly wanted: FileOptions;
  /** Those that the version with the id `checkedFor` needs. */
  readonly needed?: FileOptions;
  readonly checkedFor: string | undefined;
}

export interface Content extends Omit<Version, "age"> {
  readonly changedAt: number;
  /** The version before it ended early, so a program is filling the file. */
  readonly hasGrown: boolean;
}

export interface Shown {
  readonly view: View;
  /** The id of the version from which the picture of `view` comes. */
  readonly pictured: string | undefined;
  /** That is an earlier version than the rest of `view` is about. */
  readonly isStale: boolean;
  /** The file has been seen while it was being written. */
  readonly wasRendering: boolean;
}

/** "Find the size". */
export interface SizingState {
  readonly isOpen: boolean;
  /** The user's choice. Once it has been measured, the file is read in it. */
  readonly newLayout?: LayoutName;
  /** `of` is the id of the version that was measured. */
  readonly measured?: { readonly of: string | undefined; readonly sizing: Sizing | undefined };
}

export function openFile(id: FileId, source: FileSource): OpenFile {
  return { id, source, flags: correctionsIn(source.options ?? {}) };
}

/** The corrections for a version of the file. Settings hold only for a version that is known to need them. */
export function correctionsOf({ flags, settings, content }: OpenFile, version = content?.id): FileOptions | undefined {
  const needed = settings?.checkedFor === version ? settings?.needed : undefined;
  return needed ? combined(flags, needed) : flags;
}

/** By default, of the version that is being looked at. */
export function snapshotOf(file: OpenFile, version: Omit<Version, "age"> | undefined = file.content): Snapshot {
  const options: FileOptions = {
    ...file.source.options,
    override: undefined,
    byteOrder: undefined,
    raw: undefined,
    ...correctionsOf(file, version?.id),
    mayGrow: version?.growing,
  };
  return { id: JSON.stringify([file.id, version?.id, options]), size: version?.blob.size ?? 0, options };
}

export function frameCountOf(file: OpenFile): number | undefined {
  return file.frames?.of === snapshotOf(file).id ? file.frames.count : undefined;
}

/** Something is wrong at a place in the file. */
export function isFaulty(file: OpenFile): boolean {
  return correctionsOf(file) !== undefined ||
    file.shown?.view.notes.some(({ offset }) => offset !== undefined) === true;
}
