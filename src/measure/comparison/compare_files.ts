/** Compares all the images of two files as their rows go by, for `diff` and the viewer. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { Source } from "../../bytes/source.ts";
import { plural } from "../../bytes/text.ts";
import { SizeMismatch } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import { imageSamples, rowSamples } from "../../image/image.ts";
import { RowCursor } from "../../image/row_cursor.ts";
import { type PictureEvent, rowNumberer } from "../../image/rows.ts";
import { type CompareError, Comparer } from "./comparer.ts";
import { Differences, type Totals } from "./differences.ts";
import { type LikelyCause, likelyCause } from "./likely_cause.ts";
import { SmallCopy } from "./small_copy.ts";
import { type FileVerdict, type Leeway, lowestPsnr, noiseAllowedBy, passes } from "./verdict.ts";

/** There are either `totals`, or the reason why the pixels cannot be compared. */
export interface FileComparison {
  readonly totals?: Totals;
  readonly mismatch?: CompareError;
  /** It is looked for in the first image. */
  readonly cause?: LikelyCause;
  /** For a file that fails for no simple cause: the warning that its header seems to describe it wrongly. */
  readonly doubt?: Warning;
}

/** Below this PSNR a picture is nothing like its reference, so a wrong header may be the reason. */
const UNLIKE_DB = 20;

/** `warnings` are those of the file, and not of its reference. */
export function withDoubt(compared: FileComparison, warnings: readonly Warning[]): FileComparison {
  const { totals, mismatch, cause } = compared;
  const isUnlike = mismatch !== undefined || (totals?.equal === false && lowestPsnr(totals.psnr) < UNLIKE_DB);
  if (!isUnlike || cause?.undo) return compared;
  return { ...compared, doubt: warnings.find(({ _tag }) => _tag === "Misdescribed") };
}

/** `partial` says that a part of a file was not read. That part could differ, so the files are not called equal. */
export function fileVerdict({ totals }: FileComparison, partial: boolean): FileVerdict {
  return !totals?.equal ? "different" : totals.maxDifference > 0 || partial ? "close" : "equal";
}

/** Takes a picture of the differences for each image that it wants. */
export interface MarkSink<E> {
  wants(): boolean;
  push(event: PictureEvent, image: number): Effect.Effect<void, E>;
  /** After the last row. `differs` says that the picture has something to show. */
  end(image: number, differs: boolean): Effect.Effect<void, E>;
}

export const compareFiles: <E, E2 = never>(
  reference: Source<PictureEvent, E>,
  file: Source<PictureEvent, E>,
  leeway: Leeway,
  marks?: MarkSink<E2>,
) => Effect.Effect<FileComparison, E | E2> = /* @__PURE__ */ Effect.fnUntraced(
  function* (reference, file, leeway, marks) {
    const a = new RowCursor(reference);
    const b = new RowCursor(file);
    const differences = new Differences();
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
        const isWhole = yield* Effect.isSuccess(b.each(imageSamples(second), (rows) => copies[1].add(rows)));
        // Data that is left over shows that only the header is wrong, and its error gives the true size.
        if (isWhole) yield* b.nextImage();
        return { mismatch: made.failure, cause: likelyCause(...copies) };
      }

      const header = { width, height, channels: 3, maxval: 255 };
      const numbered = rowNumberer(header);
      const sink = marks?.wants() ? marks : undefined;
      const addAndMark = sink && made.success.marker(leeway);
      if (sink) yield* sink.push({ _tag: "Header", header }, index);
      // The two files come in batches of different sizes, so each step takes as many rows as both have ready.
      for (let left = height; left > 0;) {
        const rows = Math.min((yield* a.ready()) / rowSamples(first), (yield* b.ready()) / rowSamples(second));
        const both = [a.take(rows * rowSamples(first)), b.take(rows * rowSamples(second))];
        const marked = addAndMark?.(both[0], both[1]);
        if (!addAndMark) made.success.add(both[0], both[1]);
        // A small picture comes in one batch, so it is known in time whether it needs a cause.
        const needsCause = copies && (rows < height || !passes(made.success.result(), width * height, leeway));
        if (needsCause) copies.forEach((copy, side) => copy.add(both[side]));
        left -= rows;
        if (sink && marked?.length) yield* sink.push(numbered(marked), index);
      }
      const result = made.success.result();
      differences.add(first, result);
      // In a noisy render, some pixels of every frame differ.
      const differs = noiseAllowedBy(leeway) === undefined ? !result.equal : !passes(result, width * height, leeway);
      if (sink) yield* sink.end(index, differs);
    }
    const totals = differences.totals(leeway);
    return { totals, cause: totals.equal || !firstCopies ? undefined : likelyCause(...firstCopies) };
  },
);
