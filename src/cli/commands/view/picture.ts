/** Reads one image of a file, at the size in which it is to be shown. */

import * as Effect from "effect/Effect";
import type { Source } from "../../../bytes/source.ts";
import { noSuchFrame } from "../../../convert/frame_errors.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { ReadOptions } from "../../../formats/code.ts";
import { assembleAll } from "../../../image/assemble.ts";
import type { Image, PictureHeader, Size } from "../../../image/image.ts";
import { resolveLimits } from "../../../image/limits.ts";
import { RowCursor } from "../../../image/row_cursor.ts";
import { hasNoFloats } from "../../../image/rows.ts";
import { WHITE, widen } from "../../../transform/color.ts";
import { isAnswered, type Recipe, stepsOf } from "../../../transform/recipe.ts";
import { newSize, resized } from "../../../transform/resize.ts";
import { stepOf } from "../../../transform/step.ts";
import type { RecipeError } from "../../../transform/step_options.ts";
import { StepRunner } from "../../../transform/step_runner.ts";
import { BadFile, type ImageError, type IoError, refutesImage } from "../../errors.ts";
import { inputStatus } from "../../host/input.ts";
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

/**
 * Gives whether another image follows. In a file, what follows may show that the picture is wrong, and it is then not
 * shown. A pipe could make it wait too long for that.
 */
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
    imagesIn({ bytes: chunks }, file, options, reporter),
    ({ events, verifyRest = Effect.void }) =>
      Effect.gen(function* () {
        const cursor = new RowCursor(events);
        let header: PictureHeader | undefined;
        for (let index = 0; !header || index <= (frame ?? 0); index++) {
          header = yield* cursor.nextImage();
          if (!header) return yield* new BadFile({ file, error: noSuchFrame(frame ?? 0, index) });
        }
        const original = header;
        let scale = 1;
        const fitted = (old: Size): Size => {
          const most = Math.min(zoom, room.width / old.width, room.height / old.height);
          return newSize(old, { scale: scale = Math.floor(most) || most });
        };
        const limits = resolveLimits({ row: recipe.limits?.row });
        const steps = stepsOf({ ...recipe, background: WHITE }, { channels: "rgba", samples: "bytes" });
        const runner = new StepRunner([
          ...steps,
          stepOf<RecipeError>(resized(fitted, "area", limits), widen({ colors: 3, alpha: false })),
        ]);
        const changed = runner.over(cursor.eventsOf(header), () => ({ imageIndex: frame ?? 0, warn: onWarning }));
        const [picture] = yield* Effect.tapError(
          assembleAll(Effect.map(changed, (event) => event && hasNoFloats(event) ? event : undefined)),
          // A size that is too large to draw is usually false, which the first row shows.
          (error) => error._tag === "LimitExceeded" && !recipe.trim ? cursor.ready() : Effect.void,
        );
        const shown = Effect.suspend(() => show({ picture, original, zoom: Math.max(scale, 1) }));
        const next = inputStatus(file)?.kind === "file"
          ? yield* Effect.tap(
            Effect.tapError(cursor.nextImage(), (failure) => refutesImage(failure) ? Effect.void : shown),
            shown,
          )
          : yield* Effect.andThen(shown, cursor.nextImage());
        return yield* Effect.as(verifyRest, next !== undefined);
      }),
  );
}
