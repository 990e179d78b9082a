/** Compares all the images of two files as their rows go by, for `diff` and the viewer. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { Scratch } from "../../bytes/scratch.ts";
import type { Source } from "../../bytes/source.ts";
import { plural } from "../../bytes/text.ts";
import { SizeMismatch } from "../../errors/errors.ts";
import { imageSamples, rowSamples } from "../../image/image.ts";
import { RowCursor } from "../../image/row_cursor.ts";
import { type PictureEvent, rowNumberer } from "../../image/rows.ts";
import { type CompareError, Comparer } from "./comparer.ts";
import { Differences, type Totals } from "./differences.ts";
import { type LikelyCause, likelyCause } from "./likely_cause.ts";
import { SmallCopy } from "./small_copy.ts";
import { type FileVerdict, type Leeway, passes } from "./verdict.ts";

/** There are either `totals`, or the reason why the pixels cannot be compared. */
export interface FileComparison {
  readonly totals?: Totals;
  readonly mismatch?: CompareError;
  /** It is looked for in the first image. */
  readonly cause?: LikelyCause;
}

/** `partial` says that a part of a file was not read. That part could differ, so the files are not called equal. */
export function fileVerdict({ totals }: FileComparison, partial: boolean): FileVerdict {
  return !totals?.equal ? "different" : totals.maxDifference > 0 || partial ? "close" : "equal";
}

type Mark<E> = (event: PictureEvent, image: number) => Effect.Effect<void, E>;

/** `mark` gets the events of a picture of the differences. */
export const compareFiles: <E, E2 = never>(
  reference: Source<PictureEvent, E>,
  file: Source<PictureEvent, E>,
  leeway: Leeway,
  mark?: Mark<E2>,
) => Effect.Effect<FileComparison, E | E2> = /* @__PURE__ */ Effect.fnUntraced(
  function* (reference, file, leeway, mark) {
    const a = new RowCursor(reference);
    const b = new RowCursor(file);
    const differences = new Differences();
    const scratch = new Scratch();
    let firstCopies: [SmallCopy, SmallCopy] | undefined;
    for (let index = 0;; index++) {
      const first = yield* a.nextImage();
      const second = yield* b.nextImage();
      if (!first && !second) break;
      if (!first || !second) {
        const message = `the ${first ? "second" : "first"} file has ${plural(index, "image")}, and the other has more`;
        return { mismatch: new SizeMismatch({ message }) };
      }
      const copies = index === 0 ? firstCopies = SmallCopy.pair(first, second) : undefined;
      const { width, height } = first;
      const made = Comparer.make(first, second, leeway.tolerance ?? 0);
      if (Result.isFailure(made)) {
        if (!copies || (width === second.width && height === second.height)) return { mismatch: made.failure };
        // The sizes differ whatever follows, so a fault in the pixels only leaves the cause less exact.
        yield* Effect.ignore(a.each(imageSamples(first), (rows) => copies[0].add(rows)));
        yield* Effect.ignore(b.each(imageSamples(second), (rows) => copies[1].add(rows)));
        return { mismatch: made.failure, cause: likelyCause(...copies) };
      }

      const header = { width, height, channels: 3, maxval: 255 };
      const numbered = rowNumberer(header);
      if (mark) yield* mark({ _tag: "Header", header }, index);
      // The two files come in batches of different sizes, so each step takes as many rows as both have ready.
      for (let left = height; left > 0;) {
        const rows = Math.min((yield* a.ready()) / rowSamples(first), (yield* b.ready()) / rowSamples(second));
        const both = [a.take(rows * rowSamples(first)), b.take(rows * rowSamples(second))];
        const marks = mark && scratch.bytes(3 * width * rows);
        made.success.add(both[0], both[1], marks);
        // A small picture comes in one batch, so it is known in time whether it needs a cause.
        const needsCause = copies && (rows < height || !passes(made.success.result(), width * height, leeway));
        if (needsCause) copies.forEach((copy, side) => copy.add(both[side]));
        left -= rows;
        if (marks) yield* mark(numbered(marks), index);
      }
      differences.add(first, made.success.result());
    }
    const totals = differences.totals(leeway);
    return { totals, cause: totals.equal || !firstCopies ? undefined : likelyCause(...firstCopies) };
  },
);
