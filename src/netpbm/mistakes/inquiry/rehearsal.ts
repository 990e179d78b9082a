/** Repair mode's first look at an image. */

import * as Effect from "effect/Effect";
import type { Nonconforming } from "../../../errors/errors.ts";
import { imageBytes, imageSamples } from "../../../image/image.ts";
import { binaryPlace, textPlace } from "../../../parser/places.ts";
import type { Context } from "../../context.ts";
import { PlainRaster } from "../../raster/plain_reader.ts";
import type { Raster } from "../../raster/raster.ts";
import { RawRaster } from "../../raster/raw_reader.ts";
import type { Reading } from "../../reading.ts";
import { Examination } from "./examination.ts";
import { Findings } from "./findings.ts";
import { afterRaster } from "./gap.ts";
import { RasterJudge } from "./judge.ts";

export function rasterOf(examination: Examination): Raster {
  const { context: { scratch }, reading } = examination;
  const judge = new RasterJudge(examination);
  return reading.plain ? new PlainRaster(judge, reading.header, scratch) : new RawRaster(judge, reading, scratch);
}

/**
 * Reads the image as lenient mode would, in silence, and then goes back and mends what that reading found. So repair
 * acts on the very verdict from which an error would have got its words. Leaves the cursor at the raster.
 */
export const rehearse: (context: Context, reading: Reading) => Effect.Effect<Examination, Nonconforming> = Effect
  .fnUntraced(
    function* (context, reading) {
      const { input, limits, findings } = context;
      if (imageBytes(reading.header) > limits.image) return new Examination(context, reading, { verdict: undefined });
      const trial = new Examination({ ...context, findings: new Findings("lenient", () => {}) }, reading);
      yield* input.holding(() => Effect.ignore(readToFault(trial)));

      const { verdict, faultAt } = trial;
      const mended = verdict && !verdict.hopeless ? verdict : undefined;
      // Under the input's `HISTORY`, if a mend has moved it back.
      input.offset = (mended?.reading ?? reading).start;
      for (const named of mended?.mistakes ?? []) {
        const place = mended?.reading.plain ? yield* textPlace(input, faultAt) : binaryPlace(input, faultAt);
        yield* findings.mended(named.mistake, named, place);
      }
      return new Examination(context, mended?.reading ?? reading, { verdict });
    },
  );

const readToFault = Effect.fnUntraced(function* (trial: Examination) {
  const { context: { input, limits }, reading: { header, start } } = trial;
  const raster = rasterOf(trial);
  for (let left = imageSamples(header); left > 0; left -= (yield* raster.read()).length) {
    if (trial.examined || input.offset - start > limits.image) return;
  }
  if (!trial.examined) yield* afterRaster(trial);
});
