/** Reads one image of a file, at the size in which it is to be shown. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { Source } from "../../../bytes/source.ts";
import { noSuchFrame } from "../../../convert/frame_errors.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import { isAnswered } from "../../../errors/remedy.ts";
import { type Image, imageSamples, type PictureHeader, rowSamples, type Size } from "../../../image/image.ts";
import { resolveLimits } from "../../../image/limits.ts";
import type { ReadOptions } from "../../../image/read_options.ts";
import { RowCursor } from "../../../image/row_cursor.ts";
import { WHITE, widen } from "../../../transform/color.ts";
import { planPipeline } from "../../../transform/pipeline.ts";
import { type Recipe, stepsOf } from "../../../transform/recipe.ts";
import { newSize, resized } from "../../../transform/resize.ts";
import { transformsOf } from "../../../transform/step.ts";
import { BadFile, type ImageError, type IoError } from "../../errors.ts";
import { imagesIn } from "../../images/read_images.ts";
import type { Reporter } from "../../report/reporter.ts";

export type ViewOptions = ReadOptions & { readonly onWarning?: (warning: Finding) => void };

export interface Viewing {
  readonly file: string;
  readonly readOptions: ViewOptions;
  readonly recipe: Recipe;
  readonly frame?: number;
  readonly zoom: number;
}

export interface Shown {
  /** 8-bit RGB. */
  readonly picture: Image;
  readonly original: Size;
  /** What there was room for. */
  readonly zoom: number;
}

/** `show` runs before what follows the image is read. Gives whether another image does. */
export function withPicture<E>(
  chunks: Source<Uint8Array, IoError>,
  { file, readOptions, recipe, frame, zoom }: Viewing,
  room: Size,
  reporter: Reporter,
  show: (shown: Shown) => Effect.Effect<void, E>,
): Effect.Effect<boolean, ImageError | IoError | BadFile | E> {
  const { onWarning: warn = (warning: Finding): void => reporter.warn(warning, file) } = readOptions;
  const onWarning = (warning: Finding): void => {
    if (!isAnswered(warning.remedies, recipe)) warn(warning);
  };
  const options = { ...readOptions, onWarning, images: frame === undefined ? undefined : frame + 1 };
  return Effect.flatMap(
    imagesIn(chunks, file, options, reporter),
    ({ events, verifyRest = Effect.void }) =>
      Effect.gen(function* () {
        const cursor = new RowCursor(events);
        let header: PictureHeader | undefined;
        for (let index = 0; !header || index <= (frame ?? 0); index++) {
          header = yield* cursor.nextImage();
          if (!header) return yield* new BadFile({ file, error: noSuchFrame(frame ?? 0, index) });
        }
        let scale = 1;
        const fitted = (old: Size): Size => {
          const most = Math.min(zoom, room.width / old.width, room.height / old.height);
          return newSize(old, { scale: scale = Math.floor(most) || most });
        };
        const limits = resolveLimits({ row: recipe.limits?.row });
        const steps = stepsOf({ ...recipe, background: WHITE }, { channels: "rgba", samples: "bytes" });
        const transforms = [
          ...transformsOf(steps),
          resized(fitted, "area", limits),
          widen({ colors: 3, alpha: false }),
        ];
        const planned = planPipeline(header, transforms, { imageIndex: frame ?? 0, warn: onWarning });
        // A size that is too large to draw is usually false, which the first row shows.
        if (Result.isFailure(planned)) yield* cursor.each(rowSamples(header), () => {});
        const pipeline = yield* Effect.fromResult(planned);
        const data = new Uint8Array(imageSamples(pipeline.header));
        let at = 0;
        yield* cursor.each(imageSamples(header), (rows) => {
          for (const batch of pipeline.push(rows)) {
            data.set(batch, at);
            at += batch.length;
          }
        });
        yield* show({ picture: { ...pipeline.header, data }, original: header, zoom: Math.max(scale, 1) });
        return yield* Effect.tap(Effect.map(cursor.nextImage(), (next) => next !== undefined), verifyRest);
      }),
  );
}
