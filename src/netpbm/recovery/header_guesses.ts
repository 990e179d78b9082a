/** Headers that only a look at the raster can explain. */

import * as Effect from "effect/Effect";
import type { DecodeError } from "../../errors/errors.ts";
import { placeOf } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import { imageSamples } from "../../image/image.ts";
import { formatOf } from "../formats.ts";
import { type HeaderError, problemOf } from "../grammar/header_errors.ts";
import type { RasterReport } from "../mistakes/diagnose.ts";
import { NO_MAXVAL } from "../mistakes/maxval.ts";
import { type Reading, withHeader } from "../reading.ts";
import type { Context } from "./context.ts";
import { CurrentImage } from "./current_image.ts";
import { headerReadings } from "./header_readings.ts";
import { causeOf, explained, type Opening } from "./tolerant_header.ts";

/** A bad maxval is itself a surplus of a few bytes or one sample, which these could explain away by chance. */
const ABOUT_LENGTH: readonly (WarningTag | undefined)[] = ["PaddedRows", "BlankLine", "NoMaxval", "TextRaster"];

/** Where maxval is no such thing, tries whether the picture fits with it as the first sample. Else fails. */
export const withoutMaxval: (
  context: Context,
  opening: Opening,
  error: HeaderError,
) => Effect.Effect<{ reading: Reading; report: RasterReport }, DecodeError> = /* @__PURE__ */ Effect.fnUntraced(
  function* (context, opening, error) {
    const { input, findings } = context;
    const problem = problemOf(error);
    // A number such as 65536 is a wrong maxval, and no sample of a picture that forgot its 255.
    const worthTrying = problem?.field === "maxval" && problem.expected === "range" && opening.magic !== "P7" &&
      !(Number(problem.word) > 255);
    const sizes = worthTrying ? yield* Effect.orElseSucceed(headerReadings(context, opening, "pbm"), () => []) : [];
    for (const size of sizes.toReversed()) {
      input.offset = size.start;
      const trial = new CurrentImage(
        context,
        withHeader(size, { channels: formatOf(opening.magic) === "ppm" ? 3 : 1, maxval: 255 }),
      );
      yield* trial.diagnose(0);
      const found = trial.report;
      if (
        !found?.fits || imageSamples(found.reading.header) === 1 ||
        found.causes.some(({ tag }) => ABOUT_LENGTH.includes(tag))
      ) continue;
      const report = { ...found, causes: [NO_MAXVAL, ...found.causes] };
      if (findings.mode !== "repair") return yield* Effect.fail(explained(error, report.causes, true));
      for (const cause of report.causes) yield* findings.repaired(cause, placeOf(error));
      input.offset = report.reading.start;
      return { reading: report.reading, report };
    }
    const cause = causeOf(error);
    return yield* Effect.fail(explained(error, cause && !cause.tolerance ? [cause] : []));
  },
);
