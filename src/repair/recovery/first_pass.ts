/** Repair mode's first look at an image. */

import * as Effect from "effect/Effect";
import type { Nonconforming } from "../../errors/errors.ts";
import { imageSamples } from "../../image/image.ts";
import { isStop } from "../../netpbm/raster/raster.ts";
import { OPENING_EVIDENCE } from "../evidence/opening.ts";
import type { Reading } from "../reading.ts";
import { afterRaster } from "./after_raster.ts";
import type { Context } from "./context.ts";
import { type FaultyImage, isDiagnosed, leaveRaster, openImage } from "./faulty_image.ts";
import { Findings } from "./findings.ts";
import { mostHeld } from "./hold_image.ts";
import { causePlace } from "./places.ts";
import { recoverRows } from "./raster_faults.ts";

/**
 * Reads the image as lenient mode would, in silence, and then goes back to repair what that found. So repair acts on
 * the very report from which an error would have got its words. Leaves the cursor at the raster.
 */
export const prepareRepair: (context: Context, reading: Reading) => Effect.Effect<FaultyImage, Nonconforming> =
  /* @__PURE__ */ Effect.fnUntraced(function* (context, reading) {
    const { input, limits, findings } = context;
    // Padding and whitespace can go on for ever. The margin is for the look at what follows an image at the limit.
    input.ceiling = reading.start + mostHeld(reading.header, limits) + 4 * limits.header + 2 * OPENING_EVIDENCE;
    const trial = openImage({ ...context, findings: new Findings("lenient", () => {}) }, reading);
    // `Effect.ignore` would add Effect's logger to a bundle, which is 14 kB.
    yield* input.holding(() => Effect.catch(readToFault(trial), () => Effect.void));

    input.ceiling = Infinity;
    const { report, faultAt } = trial;
    const repair = report && !report.beyondRepair ? report : undefined;
    // A repair may move the start back, but by less than the input's `HISTORY`.
    input.seek((repair?.reading ?? reading).start);
    for (const cause of repair?.causes ?? []) {
      yield* findings.repaired(cause, yield* causePlace(input, cause, repair?.reading ?? reading, faultAt));
    }
    return openImage(context, repair?.reading ?? reading, { report });
  });

const readToFault = /* @__PURE__ */ Effect.fnUntraced(function* (trial: FaultyImage) {
  const { context: { input, limits }, reading: { header, start } } = trial;
  for (let left = imageSamples(header); left > 0;) {
    if (isDiagnosed(trial) || input.offset - start > mostHeld(header, limits)) return;
    const result = yield* trial.raster.reader.read();
    left -= (isStop(result) ? yield* recoverRows(trial, result) : result).length;
  }
  leaveRaster(trial);
  if (!isDiagnosed(trial) && !trial.reading.isBare) yield* afterRaster(trial);
});
