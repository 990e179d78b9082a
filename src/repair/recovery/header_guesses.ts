/** Headers that only a look at the raster can explain. */

import * as Effect from "effect/Effect";
import type { DecodeError } from "../../errors/errors.ts";
import { placeOf } from "../../errors/place.ts";
import type { WarningTag } from "../../errors/warnings.ts";
import { formatOf } from "../../netpbm/formats.ts";
import { type HeaderError, problemOf } from "../../netpbm/grammar/header_errors.ts";
import type { RasterReport } from "../mistakes/diagnose.ts";
import { type HeaderGuess, headerGuesses } from "../mistakes/header_spelling.ts";
import { isUsualMaxval } from "../mistakes/no_size.ts";
import { withHeader } from "../reading.ts";
import type { Context } from "./context.ts";
import { diagnoseOnce, openImage } from "./faulty_image.ts";
import { type HeaderReading, headerReadings } from "./header_readings.ts";
import { causePlace } from "./places.ts";
import { causeOf, explained, type Opening } from "./tolerant_header.ts";

/** A bad maxval is itself an excess of a few bytes or one sample, which these could explain away by chance. */
const ABOUT_LENGTH: readonly (WarningTag | undefined)[] = [
  "PaddedRows",
  "BlankLine",
  "LateComment",
  "TextRaster",
  "BinaryRaster",
];

/** The readings of a header that loses nothing by its fault, or one reading with the repairs of its raster. */
export type Guessed = { readonly readings: HeaderReading[] } | { readonly report: RasterReport };

/**
 * Tries each guess about a faulty header against its raster. Fails with `error` if none is good enough for the mode.
 */
export const guessHeader: (
  context: Context,
  opening: Opening,
  error: HeaderError,
) => Effect.Effect<Guessed, DecodeError> = /* @__PURE__ */ Effect.fnUntraced(function* (context, opening, error) {
  const { findings } = context;
  const problem = problemOf(error);
  for (const guess of problem ? headerGuesses(problem, opening.magic) : []) {
    const readings = yield* Effect.orElseSucceed(headerReadings(context, opening, guess), () => []);
    if (readings.length === 0) continue;
    const report = yield* bestReport(context, opening, readings, guess);
    const { cause } = guess;
    // No repair helps binary samples that were saved as UTF-16 text.
    if (context.utf16 && report && !report.reading.plain && !(cause?.rule && report.fits)) continue;
    if (cause?.rule) {
      if (report && !report.fits && !(findings.mode === "repair" && report.repairable)) {
        return yield* Effect.fail(explained(error, [...report.causes, cause], report.repairable));
      }
      yield* findings.repaired(cause, placeOf(error));
      return { readings };
    }
    if (!report?.fits) continue;
    if (cause && report.causes.length > 0) continue;
    if (cause) return yield* Effect.fail(explained(error, [cause]));
    if (report.causes.some(({ tag }) => ABOUT_LENGTH.includes(tag))) continue;
    if (findings.mode !== "repair") return yield* Effect.fail(explained(error, report.causes, true));
    for (const cause of report.causes) {
      const place = cause.tag === "NoMaxval"
        ? yield* causePlace(context.input, cause, report.reading, 0)
        : placeOf(error);
      yield* findings.repaired(cause, place);
    }
    return { report };
  }
  const cause = causeOf(error);
  if (cause) return yield* Effect.fail(explained(error, cause.tolerance ? [] : [cause]));
  const mayBeSample = problem?.word === "0" && problem.field !== "width";
  return yield* Effect.fail(explained(error, mayBeSample ? yield* missingSize(context, opening) : []));
});

/** High enough that all of the raster is held. */
const TRIAL_HEIGHT = 4096;

/** The cause `noSize` if it applies to a header that cannot be read, because the first pixel has a sample of 0. */
const missingSize = /* @__PURE__ */ Effect.fnUntraced(function* (context: Context, opening: Opening) {
  const anyNumbers = { ...context, override: { height: TRIAL_HEIGHT, maxval: 255 }, written: {} };
  const [reading] = yield* Effect.orElseSucceed(headerReadings(anyNumbers, opening), () => []);
  if (!reading?.plain || context.override || !isUsualMaxval(reading.header.width)) return [];
  const report = yield* bestReport(context, opening, [reading], {});
  return report?.causes.filter(({ tag }) => tag === "NoSize") ?? [];
});

/** The report on the first reading that fits, or else on the most literal one. */
const bestReport = /* @__PURE__ */ Effect.fnUntraced(
  function* (context: Context, { magic }: Opening, readings: HeaderReading[], { twoNumbers }: HeaderGuess) {
    let report: RasterReport | undefined;
    for (const reading of readings.toReversed()) {
      context.input.seek(reading.start);
      const rest = { channels: formatOf(magic) === "ppm" ? 3 : 1, maxval: 255 };
      const trial = openImage(
        context,
        twoNumbers ? { ...withHeader(reading, rest), lacksMaxval: true } : reading,
      );
      yield* diagnoseOnce(trial, 0);
      report = trial.report;
      if (report?.fits) break;
    }
    return report;
  },
);
