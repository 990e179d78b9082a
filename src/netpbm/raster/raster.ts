/** What raw and plain rasters have in common. */

import * as Effect from "effect/Effect";
import {
  type InvalidSample,
  type LimitExceeded,
  type Nonconforming,
  type SampleOutOfRange,
  TruncatedRaster,
} from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { describeSample, pixelOf } from "../../image/channels.ts";
import { type Header, imageBytes, imageSamples, type Samples } from "../../image/image.ts";
import { limitExceeded } from "../../image/limits.ts";
import type { Context } from "../context.ts";
import { because } from "../mistakes/causes.ts";
import { REPAIR_HINT } from "../mistakes/inquiry/findings.ts";

export type RasterError = TruncatedRaster | SampleOutOfRange | InvalidSample | LimitExceeded | Nonconforming;

export interface Raster {
  /**
   * The next whole rows, as soon as there is one, on loan until the next call. Less than a row means that the raster
   * was cut short there and that repair mode wants it padded.
   */
  read(): Effect.Effect<Samples, RasterError>;
}

export interface Shortfall {
  readonly place: Place;
  /** How many whole samples there were. */
  readonly samples: number;
  readonly counts: Pick<TruncatedRaster, "expected" | "actual" | "unit">;
  readonly cause?: Explanation;
}

/** Fails, unless repair mode can pad the raster. */
export function cutShort(
  { findings, limits }: Context,
  header: Header,
  { place: bare, samples, counts, cause }: Shortfall,
): Effect.Effect<void, TruncatedRaster | LimitExceeded> {
  const place = { ...bare, pixel: pixelOf(header, samples) };
  // Padding is output that no input pays for, so a few bytes must not be able to ask for gigabytes of it.
  const repairable = imageBytes(header) <= limits.image;
  if (findings.mode === "repair" && !repairable) {
    const subject = `the raster is cut short; padding it to ${header.width}x${header.height}`;
    return Effect.fail(limitExceeded(limits, "image", place, subject, imageBytes(header)));
  }
  const { message, help } = because({
    message: `the raster ends after ${counts.actual} of ${counts.expected} ${counts.unit} ` +
      `(at ${describeSample(header, samples)})`,
    help: `check that the writer finished and closed the file, and that the width and height are right${REPAIR_HINT}`,
  }, cause);
  const error = new TruncatedRaster({
    ...place,
    ...counts,
    repairable,
    message,
    help: repairable ? help : help.replace(REPAIR_HINT, ""),
  });
  if (findings.mode !== "repair") return Effect.fail(error);
  return findings.report("PaddedRaster", error, imageSamples(header) - samples);
}

/** `shown` is the sample as the file has it, and `index` its number in the raster. */
export function outOfRange(header: Header, index: number, shown: string, negative: boolean): Explanation {
  const where = `(${describeSample(header, index)})`;
  if (!negative) {
    return {
      message: `sample ${shown} exceeds maxval ${header.maxval} ${where}`,
      help: `clamp colours to maxval before writing them${REPAIR_HINT}`,
    };
  }
  return {
    message: `sample ${shown} is below 0 ${where}`,
    help: /^-(2147483648|9223372036854775808)$/.test(shown)
      ? `this is NaN or infinity cast to an integer: look for a division by zero or a zero-length vector${REPAIR_HINT}`
      : `clamp colours to 0 before writing them${REPAIR_HINT}`,
  };
}
