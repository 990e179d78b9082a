/** Reads frames with no header. */

import * as Effect from "effect/Effect";
import { Scratch } from "../../bytes/scratch.ts";
import { asChunks, type Source, startingWith } from "../../bytes/source.ts";
import { listOf, plural } from "../../bytes/text.ts";
import { type DecodeError, TruncatedRaster } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { withRemedies, withRepair } from "../../errors/remedy_help.ts";
import { warningOf } from "../../errors/warnings.ts";
import { EventQueue } from "../../image/event_queue.ts";
import type { DecoderEvent } from "../../image/notes.ts";
import { isLastBatch, type PictureEvent } from "../../image/rows.ts";
import { stepOf } from "../../transform/step.ts";
import { StepRunner } from "../../transform/step_runner.ts";
import type { Helpers, Reader, ReadOptions } from "../code.ts";
import { decodeTable } from "../table/decoder.ts";
import {
  BINARY_LAYOUTS,
  frameBytes,
  framesOf,
  type LayoutName,
  LAYOUTS,
  MOST_LAYOUTS_OFFERED,
  planesOf,
  type RawFrames,
  rawRemedy,
  rawRowLength,
  strideOf,
} from "./layouts.ts";
import { otherContent } from "./other_content.ts";
import { decodeRasters } from "./rasters.ts";
import { storedFrame } from "./stored_frame.ts";
import type { Plane } from "./yuv_frames.ts";

const WITHOUT_ALPHA: Partial<Record<LayoutName, LayoutName>> = { rgba: "rgb0", bgra: "bgr0" };

export const readRaw: Reader = (bytes, options, helpers) => {
  if (!options.raw) return Effect.die("bare pixels need the option raw");
  const frames = framesOf(options.raw);
  const really = otherContent(helpers.first, frames);
  const events = decodeRaw(asChunks(bytes), frames, options, helpers, really);
  if (!really) return events;
  const warning = warningOf("Misdescribed", { offset: 0, imageIndex: 0 }, really);
  return startingWith([{ _tag: "Warning", warning }], events);
};

/** `really` says what the input seems to be, if that is not bare pixels. */
function decodeRaw<E>(
  chunks: Source<Uint8Array, E>,
  frames: RawFrames,
  options: ReadOptions,
  helpers: Helpers,
  really?: Explanation,
): Source<DecoderEvent, DecodeError | E> {
  const layout = LAYOUTS[frames.layout];
  if (layout.kind === "text") return decodeTable(chunks, frames, layout.channels, options, helpers, really);
  const { header, byteOrder, arrange } = storedFrame(frames, layout);
  const planes = planesOf(frames);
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
      ? { message, help: `${really.message}, so it is probably not ${frames.layout} pixels` }
      : advice(frames, read, message);
  };
  const reworded = (event: PictureEvent | undefined): PictureEvent | undefined => {
    if (event?._tag !== "Warning") return event;
    const count = Math.ceil(event.warning.count / (layout.kind === "floats" ? 4 : 1));
    const words = cutShort(`padded ${plural(count, "sample")} with black: `);
    return { ...event, warning: { ...event.warning, ...words, count } };
  };
  // No row can be made before the later planes have come.
  const holds = planes.length > 1 && options.holds !== "header" ? "image" : options.holds;
  const events = Effect.mapError(
    Effect.map(decodeRasters(bytes, header, { ...options, byteOrder, holds }, helpers.recovery), reworded),
    (error) => {
      if (!(error instanceof TruncatedRaster)) return error;
      return new TruncatedRaster({ ...error, offset: read, ...withRepair(cutShort(""), error.repairable && !really) });
    },
  );
  const pictures = arrange ? new StepRunner([stepOf(arrange)]).over(events) : events;
  const opaque = WITHOUT_ALPHA[frames.layout];
  return opaque ? warningIfInvisible(pictures, { ...frames, layout: opaque }) : pictures;
}

/** A screen or a camera often leaves the fourth byte at 0. Only the first frame is looked at. */
function warningIfInvisible<E>(events: Source<PictureEvent, E>, opaque: RawFrames): Source<DecoderEvent, E> {
  let mayBeInvisible = true;
  const warnings = new EventQueue<PictureEvent>();
  return warnings.mergedInto(Effect.map(events, (event) => {
    if (event?._tag !== "Rows" || !mayBeInvisible) return event;
    mayBeInvisible = event.data.every((sample, index) => index % 4 < 3 || sample === 0);
    if (!mayBeInvisible || !isLastBatch(event)) return event;
    mayBeInvisible = false;
    const found = {
      message: "the alpha of every pixel is 0, so the picture is invisible",
      help: "the fourth byte of a pixel is probably not used",
    };
    warnings.warn(warningOf("Misdescribed", { offset: 0, imageIndex: 0 }, withRemedies(found, [rawRemedy(opaque)])));
    return event;
  }));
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
  const fitting = BINARY_LAYOUTS.filter((name) =>
    bytes > 0 && (name.startsWith("mono") ? framesAs(name) === 1 : Number.isInteger(framesAs(name)))
  );
  const fewest = Math.min(...fitting.map(framesAs));
  const best = fitting.filter((name) => framesAs(name) === fewest);
  if (best.length > 0) {
    const help = `${misfit}; it would be ${plural(fewest, "frame")} of ${listOf(best, "or")}`;
    const offered = best.slice(0, MOST_LAYOUTS_OFFERED);
    return withRemedies({ message, help }, offered.map((name) => rawRemedy({ width, height, layout: name })));
  }
  const padded = bytes * rawRowLength(frames) / frameBytes(frames);
  return Number.isInteger(padded) && padded > rawRowLength(frames) && padded < 2 * rawRowLength(frames)
    ? withRemedies({ message, help: `${misfit}; its rows may be padded` }, [rawRemedy({ ...frames, stride: padded })])
    : { message, help: `${misfit}, and no other layout fits; check the width and height` };
}
