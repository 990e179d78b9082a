/** The verdict of `ppm diff` on two whole files. Like that command, it repairs nothing unless the flags say so. */

import * as Effect from "effect/Effect";
import { isImageName } from "../../formats/inputs.ts";
import { type Source, unwrap } from "../../bytes/source.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { PictureEvent } from "../../image/rows.ts";
import { tellingOfWarnings } from "../../image/warning_events.ts";
import { compareFiles, fileVerdict, withDoubt } from "../../measure/comparison/compare_files.ts";
import { remarkForStudent } from "../../measure/comparison/remark.ts";
import type { Jobs, Judgement, Snapshot } from "../protocol.ts";
import { shapeRunner } from "./content.ts";
import { openSnapshot } from "./open_snapshot.ts";

export function judge({ name, file, reference, leeway, recipe }: Jobs["judge"]["question"]): Effect.Effect<Judgement> {
  const warnings: Warning[] = [];
  const ofReference: Warning[] = [];
  let isReferenceFaulty = false;
  const eventsOf = (snapshot: Snapshot, told: Warning[]): Source<PictureEvent, Finding> =>
    unwrap(Effect.map(
      openSnapshot(snapshot, { warnsOfFiller: () => true }),
      ({ events }) => shapeRunner(recipe).over(tellingOfWarnings(events, (warning) => told.push(warning))),
    ));
  const compared = compareFiles(
    Effect.tapError(eventsOf(reference, ofReference), () => Effect.sync(() => isReferenceFaulty = true)),
    eventsOf(file, warnings),
    leeway,
  );
  return Effect.match(compared, {
    onSuccess(found): Judgement {
      return {
        verdict: fileVerdict(found, [...warnings, ...ofReference].some(({ unread }) => unread)),
        remark: remarkForStudent({ ...withDoubt(found, warnings), error: found.mismatch, warnings }),
        frame: found.totals?.firstDifference?.image,
      };
    },
    onFailure: (error): Judgement => ({
      verdict: "unreadable",
      remark: isReferenceFaulty
        ? "The reference has a mistake, so nothing can be compared with it."
        : remarkForStudent({ error, warnings, isMeantAsImage: isImageName(name) }),
    }),
  });
}
