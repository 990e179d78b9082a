/** The verdict of `ppm diff` on two whole files. Like that command, it repairs nothing unless the flags say so. */

import * as Effect from "effect/Effect";
import { type Source, unwrap } from "../../bytes/source.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import type { Warning } from "../../errors/warnings.ts";
import { isImageName } from "../../formats/names.ts";
import { leftoversAsWarnings } from "../../image/notes.ts";
import type { PictureEvent } from "../../image/rows.ts";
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
      openSnapshot(snapshot, leftoversAsWarnings((warning) => told.push(warning))),
      ({ events }) => shapeRunner(recipe).over(events),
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
