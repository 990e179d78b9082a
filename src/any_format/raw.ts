/** Reads frames with no header. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { expandResult, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import { type DecodeError, REPAIR_HINT, TruncatedRaster } from "../errors/errors.ts";
import type { Explanation } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import type { PictureEvent } from "../image/rows.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import { stepOf } from "../transform/step.ts";
import { StepRunner } from "../transform/step_runner.ts";
import {
  frameBytes,
  LAYOUT_NAMES,
  type LayoutName,
  type RawFrames,
  rawRowLength,
  storedFrame,
  strideOf,
} from "./raw_layouts.ts";
import type { Plane } from "./yuv.ts";

/** `really` says what the input seems to be, if that is not bare pixels. */
export function decodeRaw<E>(
  chunks: Source<Uint8Array, E>,
  frames: RawFrames,
  options: DecoderOptions,
  really?: Explanation,
): Source<PictureEvent, DecodeError | E> {
  const { header: headerless, byteOrder, arrange, planes } = storedFrame(frames);
  if (really) options.onWarning?.({ _tag: "Misdescribed", offset: 0, imageIndex: 0, count: 1, ...really });
  let read = 0;
  const counted = Effect.map(chunks, (chunk) => {
    read += chunk?.length ?? 0;
    return chunk;
  });
  const bytes = frames.stride === undefined ? counted : withoutPadding(counted, planes, frames.stride);
  const help = (): string => really ? `${really.message}; ${really.help}` : advice(frames, read);
  // The decoder counts neither padding nor the pixels of a YUV frame, so its own words would mislead.
  const reworded = (message: string): string =>
    frames.stride === undefined && headerless.width === frames.width && headerless.height === frames.height
      ? message
      : message.replace(
        /the raster ends after.*/,
        `the input ends after ${read % frameBytes(frames)} of the ${frameBytes(frames)} bytes of a frame`,
      );
  const onWarning = (warning: Warning): void =>
    options.onWarning?.({ ...warning, message: reworded(warning.message), help: help() });
  const events = Effect.mapError(
    decodeEvents(bytes, { ...options, headerless, byteOrder, onWarning }),
    (error) => {
      if (!(error instanceof TruncatedRaster)) return error;
      const hint = error.repairable && !really ? REPAIR_HINT : "";
      return new TruncatedRaster({ ...error, offset: read, message: reworded(error.message), help: help() + hint });
    },
  );
  if (!arrange) return events;
  const runner = new StepRunner([stepOf(arrange)]);
  return expandResult(events, (event) => runner.push(event));
}

function withoutPadding<E>(
  chunks: Source<Uint8Array, E>,
  planes: readonly Plane[],
  stride: number,
): Source<Uint8Array, E> {
  const scratch = new Scratch();
  let plane = 0;
  let row = 0;
  let column = 0;
  return Effect.map(chunks, (chunk) => {
    if (!chunk) return undefined;
    const kept = scratch.bytes(chunk.length);
    let filled = 0;
    for (let at = 0; at < chunk.length;) {
      const { length, rows } = planes[plane];
      const whole = strideOf(planes[plane], stride);
      const piece = chunk.subarray(at, at + Math.max(length - column, 0));
      kept.set(piece, filled);
      filled += piece.length;
      const passed = Math.min(whole - column, chunk.length - at);
      at = at + passed;
      column = (column + passed) % whole;
      if (column === 0 && ++row === rows) {
        plane = (plane + 1) % planes.length;
        row = 0;
      }
    }
    return kept.subarray(0, filled);
  });
}

/** For an input of this many bytes, which is not a whole number of frames. */
function advice(frames: RawFrames, bytes: number): string {
  const { width, height, layout, stride } = frames;
  const misfit = `the input has ${plural(bytes, "byte")}, but a ${width}x${height} ${layout} frame has ${
    frameBytes(frames)
  }`;
  if (stride !== undefined) return `${misfit}; check the height and the stride`;
  const framesAs = (name: LayoutName): number => bytes / frameBytes({ width, height, layout: name });
  // Almost any length is a whole number of small bitmaps.
  const fitting = LAYOUT_NAMES.filter((name) =>
    bytes > 0 && (name.startsWith("mono") ? framesAs(name) === 1 : Number.isInteger(framesAs(name)))
  );
  const fewest = Math.min(...fitting.map(framesAs));
  const [best, ...others] = fitting.filter((name) => framesAs(name) === fewest);
  if (best) {
    return `${misfit}; it would be ${plural(fewest, "frame")} with --raw ${width}x${height}:${best}` +
      (others.length > 0 ? ` (or ${others.join(", ")})` : "");
  }
  const padded = bytes * rawRowLength(frames) / frameBytes(frames);
  return Number.isInteger(padded) && padded > rawRowLength(frames) && padded < 2 * rawRowLength(frames)
    ? `${misfit}; if its rows are padded, pass --stride ${padded}`
    : `${misfit}, and no other layout fits; check the width and height`;
}
