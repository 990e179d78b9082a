/** From images to the bytes of any format. */

import * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import type { InvalidImage } from "../errors/errors.ts";
import { checkPicture, type FloatImage } from "../image/float_image.ts";
import type { ImageInput, Labels, Picture } from "../image/image.ts";
import { asMany, noImage } from "../image/invariants.ts";
import { checkedTarget } from "./check_options.ts";
import type { ConvertError } from "./errors.ts";
import type { WriteImageOptions } from "./options.ts";
import { eventsOfPictures, fileChunks } from "./pipeline.ts";
import { warningsFor } from "./warnings.ts";
import { wholeFile } from "./whole_file.ts";

type Frame = (ImageInput | FloatImage) & Labels;

/**
 * Writes one image, or several, as the bytes of a file. It runs the steps, and adapts alpha, depth and colour to the
 * format. Floats go from 0 for black to 1 for white. A generator is asked for one image at a time.
 *
 * @example
 * ```ts
 * import { generateFloats } from "@pixmap/ppm";
 * import { writeImage } from "@pixmap/ppm/convert";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const image = generateFloats({ width: 1, height: 1 }, () => [1, 0.2, 0]);
 * const bytes = Effect.runSync(writeImage(image, { to: "ppm", plain: true }));
 * assert.equal(new TextDecoder().decode(bytes), "P3\n1 1\n255\n255 51 0\n");
 * ```
 */
export function writeImage(
  images: Frame | Iterable<Frame>,
  options: WriteImageOptions,
): Effect.Effect<Uint8Array<ArrayBuffer>, ConvertError> {
  return Effect.suspend(() => {
    const target = checkedTarget(options, "writeImage");
    const events = eventsOfPictures(picturesOf(images, (options.frame ?? Infinity) + 1));
    return wholeFile(fileChunks(events, options, target, warningsFor(options)), options.limits);
  });
}

/** `writeImage` without Effect. It returns the bytes, or throws a `ConvertError`. */
export function writeImageSync(images: Frame | Iterable<Frame>, options: WriteImageOptions): Uint8Array<ArrayBuffer> {
  return Effect.runSync(writeImage(images, options));
}

/** It asks for no more than `most`, because a generator may never end. */
function picturesOf(images: Frame | Iterable<Frame>, most: number): Source<Picture, InvalidImage> {
  const iterator = asMany(images)[Symbol.iterator]();
  let count = 0;
  return Effect.suspend((): Source<Picture, InvalidImage> => {
    const next = count < most ? iterator.next() : undefined;
    if (!next || next.done) return count === 0 ? Effect.fromResult(noImage()) : Effect.succeed(undefined);
    count++;
    return Effect.fromResult(checkPicture(next.value));
  });
}
