/** An image that has a fault, and what is known about its causes. */

import * as Effect from "effect/Effect";
import { isSpace } from "../../bytes/bytes.ts";
import type { DecodeError, Nonconforming } from "../../errors/errors.ts";
import type { Samples } from "../../image/image.ts";
import { type Raster, rasterOf } from "../../netpbm/open_file.ts";
import type { Shortcuts } from "../../netpbm/raster/raster.ts";
import type { Input } from "../../parser/input.ts";
import { textPlace } from "../../parser/places.ts";
import { Evidence } from "../evidence/evidence.ts";
import type { RasterCause } from "../mistakes/cause.ts";
import { diagnose, type RasterReport } from "../mistakes/diagnose.ts";
import type { Reading } from "../reading.ts";
import type { Context } from "./context.ts";
import type { Tallied } from "./findings.ts";
import { holdImage } from "./hold_image.ts";
import { paddingReader } from "./padding.ts";
import { type RepairedInput, repairedInput } from "./repaired_input.ts";

export interface FaultyImage {
  readonly context: Context;
  readonly raster: Raster<Evidence>;
  readonly reading: Reading;
  /** The bytes that an error shows. The raster may be read from a repaired copy. */
  readonly file: Input;
  /** It is missing before the diagnosis, and for an image that is too large to hold. */
  report?: RasterReport;
  /** The offset of the first fault, or 0. */
  faultAt: number;
  /** The causes that are known and have not been repaired. */
  causes: readonly RasterCause[];
  /** The fault at the cursor needs an error of its own, and must not be counted twice. */
  wantsError: boolean;
  isPadded: boolean;
  repaired?: RepairedInput;
}

export function faultyImageOf(context: Context, raster: Raster<Evidence>, reading: Reading): FaultyImage {
  return { context, raster, reading, file: context.input, faultAt: 0, causes: [], wantsError: false, isPadded: false };
}

/** The cursor is at the raster. `known` is what an earlier look at the same image found, and `reading` has repaired. */
export function openImage(context: Context, reading: Reading, known?: { report?: RasterReport }): FaultyImage {
  const evidence = new Evidence(context.file, reading);
  const image = faultyImageOf(context, rasterOf(context.file, reading, evidence), reading);
  if (known) evidence.isDiagnosed = true;
  image.report = known?.report;
  if (image.report?.beyondRepair) image.causes = image.report.causes;
  readFrom(image, repairedInput(context.input, reading, image.report?.textEnd ?? 0));
  return image;
}

function readFrom(image: FaultyImage, repaired: RepairedInput | undefined): void {
  image.repaired = repaired;
  image.raster.source.input = repaired?.input ?? image.file;
}

export function isDiagnosed({ raster }: FaultyImage): boolean {
  return raster.watcher.isDiagnosed;
}

/** The offset in the file for one in the input of the raster. */
export function originOf({ repaired }: FaultyImage, at: number): number {
  return repaired ? repaired.origin(at) : at;
}

/** Holds the rest of the image and asks mistakes/ about it, once. `index` samples lie before the cursor. */
export function diagnoseOnce(image: FaultyImage, index: number): Effect.Effect<void> {
  if (isDiagnosed(image)) return Effect.void;
  const { context, reading, raster: { source: { input }, watcher } } = image;
  const faultAt = originOf(image, input.offset);
  const known = { reading, earlier: watcher.earlier, index, edge: () => watcher.edge };
  return Effect.map(holdImage(context, known), (held) => {
    watcher.isDiagnosed = true;
    image.faultAt = faultAt;
    image.report = held && diagnose(held);
    image.causes = image.report?.causes ?? [];
  });
}

/** Reads on with the repair that loses nothing, if there is one, and says so. */
export function repairLosslessly(image: FaultyImage): Effect.Effect<void, Nonconforming> {
  const { report, file, causes, context: { findings } } = image;
  const cause = report?.lossless;
  if (!cause?.reading || !report || !causes.includes(cause)) return Effect.void;
  image.causes = causes.filter((other) => other !== cause);
  readFrom(image, repairedInput(file, cause.reading, report.textEnd));
  return Effect.flatMap(textPlace(file), (place) => findings.repaired(cause, place));
}

export function allowShortcuts({ raster }: FaultyImage, more: Shortcuts): void {
  raster.source.shortcuts = { ...raster.source.shortcuts, ...more };
}

/** From now on, the raster gives the start of a row, and then black. */
export function padAfter(image: FaultyImage, partialRow: Samples): void {
  const { raster, reading: { header, plain } } = image;
  image.isPadded = true;
  raster.reader = paddingReader(header, header.height - raster.y, partialRow, raster.source.scratch);
  // A plain raster also ends early where the next image starts.
  raster.endsInput = !plain;
}

/** Counts the fault at the cursor if that is all it needs. Otherwise it gives false, until `reportFault`. */
export function countFault(image: FaultyImage, kind: Tallied | undefined): boolean {
  image.wantsError ||= !image.context.findings.count(kind);
  return !image.wantsError;
}

/** Fails with `error`, unless the mode repairs this kind of fault or only lists it. */
export function reportFault<E extends DecodeError>(
  image: FaultyImage,
  kind: Tallied | undefined,
  error: E,
  count = 1,
): Effect.Effect<void, E> {
  image.wantsError = false;
  return image.context.findings.report(image.report?.beyondRepair ? undefined : kind, error, count);
}

/** Moves the file's cursor to where the reader has got. */
export function leaveRaster(image: FaultyImage): void {
  const { repaired, reading, file } = image;
  if (!repaired) return;
  if (reading.plain) repaired.input.advanceWhile(isSpace);
  file.seek(repaired.origin(repaired.input.offset));
  readFrom(image, undefined);
}
