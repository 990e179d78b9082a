/** Reads frames with no header. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import type { Source } from "../bytes/source.ts";
import { listOf, plural } from "../bytes/text.ts";
import { type DecodeError, TruncatedRaster } from "../errors/errors.ts";
import type { Explanation } from "../errors/place.ts";
import type { LayoutName } from "../errors/remedy.ts";
import { withRemedies, withRepair } from "../errors/remedy_help.ts";
import type { ReadOptions } from "../image/read_options.ts";
import type { PictureEvent } from "../image/rows.ts";
import { decodeEvents } from "../netpbm/decoder.ts";
import { stepOf } from "../transform/step.ts";
import { StepRunner } from "../transform/step_runner.ts";
import {
  frameBytes,
  LAYOUT_NAMES,
  type RawFrames,
  rawRemedy,
  rawRowLength,
  storedFrame,
  strideOf,
} from "./raw_layouts.ts";
import type { Plane } from "./yuv.ts";

/** `really` says what the input seems to be, if that is not bare pixels. */
export function decodeRaw<E>(
  chunks: Source<Uint8Array, E>,
  frames: RawFrames,
  options: ReadOptions,
  really?: Explanation,
): Source<PictureEvent, DecodeError | E> {
  const { header: headerless, byteOrder, arrange, planes } = storedFrame(frames);
  let read = 0;
  const counted = Effect.map(chunks, (chunk) => {
    read += chunk?.length ?? 0;
    return chunk;
  });
  const bytes = frames.stride === undefined ? counted : withoutPadding(counted, planes, frames.stride);
  // The decoder counts neither padding nor the pixels of a YUV frame, so its own words would mislead.
  const cutShort = (done: string): Explanation => {
    const message = `${done}the input ends after ${read % frameBytes(frames)} of the ${
      frameBytes(frames)
    } bytes of a frame`;
    return really
      ? { message, help: `${really.message}, so it is probably not bare pixels` }
      : advice(frames, read, message);
  };
  const reworded = (event: PictureEvent | undefined): PictureEvent | undefined => {
    if (event?._tag !== "Warning") return event;
    const words = cutShort(`padded ${plural(event.warning.count, "sample")} with black: `);
    return { ...event, warning: { ...event.warning, ...words } };
  };
  const events = Effect.mapError(
    Effect.map(decodeEvents(bytes, { ...options, headerless, byteOrder }), reworded),
    (error) => {
      if (!(error instanceof TruncatedRaster)) return error;
      return new TruncatedRaster({ ...error, offset: read, ...withRepair(cutShort(""), error.repairable && !really) });
    },
  );
  return arrange ? new StepRunner([stepOf(arrange)]).over(events) : events;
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
      at += passed;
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
function advice(frames: RawFrames, bytes: number, message: string): Explanation {
  const { width, height, layout, stride } = frames;
  const misfit = `the input has ${plural(bytes, "byte")}, but a ${width}x${height} ${layout} frame has ${
    frameBytes(frames)
  }`;
  if (stride !== undefined) return { message, help: `${misfit}; check the height and the stride` };
  const framesAs = (name: LayoutName): number => bytes / frameBytes({ width, height, layout: name });
  // Almost any length is a whole number of small bitmaps.
  const fitting = LAYOUT_NAMES.filter((name) =>
    bytes > 0 && (name.startsWith("mono") ? framesAs(name) === 1 : Number.isInteger(framesAs(name)))
  );
  const fewest = Math.min(...fitting.map(framesAs));
  const [best, ...others] = fitting.filter((name) => framesAs(name) === fewest);
  if (best) {
    const help = `${misfit}; it would be ${plural(fewest, "frame")} of ${listOf([best, ...others], "or")}`;
    return withRemedies({ message, help }, [rawRemedy({ width, height, layout: best })]);
  }
  const padded = bytes * rawRowLength(frames) / frameBytes(frames);
  return Number.isInteger(padded) && padded > rawRowLength(frames) && padded < 2 * rawRowLength(frames)
    ? withRemedies({ message, help: `${misfit}; its rows may be padded` }, [rawRemedy({ ...frames, stride: padded })])
    : { message, help: `${misfit}, and no other layout fits; check the width and height` };
}
