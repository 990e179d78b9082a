/** Removes a border of one colour. */

import * as Result from "effect/Result";
import type { LimitExceeded } from "../errors/errors.ts";
import { copyOfRows, type PictureHeader, rowSamples, type Values } from "../image/image.ts";
import { type Limits, resolveLimits } from "../image/limits.ts";
import { cutter, type Rectangle } from "./crop.ts";
import { checkHeld } from "./hold.ts";
import { type Gather, stepOf, type Survey, withDefaults } from "./step.ts";
import type { HoldingStep } from "./steps.ts";

/**
 * Removes the rows and columns at the edges that have only the colour of the top left pixel. A picture of one colour
 * stays as it is. The result has `trimmed`, which is the rectangle that was kept.
 */
export const trim: HoldingStep = /* @__PURE__ */ withDefaults(
  "trim",
  (options) => stepOf(trimming(resolveLimits(options?.limits))),
);

/** `cropped` is what an earlier crop has kept. `trimmed` is then counted in the picture before that. */
export function trimming(limits: Required<Limits>, cropped?: Rectangle): Survey<LimitExceeded> {
  return {
    survey: (header, context) => Result.map(checkHeld(header, limits, context), () => gatherer(header, cropped)),
  };
}

function gatherer(input: PictureHeader, cropped: Rectangle | undefined): Gather {
  const content = new Content(input);
  const batches: Values[] = [];
  return (rows) => {
    content.add(rows);
    batches.push(copyOfRows(input, rows));
    if (content.rowsSeen < input.height) return undefined;
    const kept = content.rectangle();
    const { x, y, width, height } = kept;
    const trimmed = { x: x + (cropped?.x ?? 0), y: y + (cropped?.y ?? 0), width, height };
    return { header: { ...input, width, height, trimmed }, batches: eachCut(batches.splice(0), cutter(input, kept)) };
  };
}

function* eachCut(batches: readonly Values[], cut: (rows: Values) => Values[]): Generator<Values> {
  for (const batch of batches) yield* cut(batch);
}

/** Finds the smallest rectangle around the pixels that differ from the top left one. */
class Content {
  rowsSeen = 0;
  readonly #header: PictureHeader;
  /** A row that has only the colour of the border. */
  #border: Values | undefined;
  #top = Infinity;
  #bottom = -1;
  /** These two count samples. */
  #left = Infinity;
  #right = -1;

  constructor(header: PictureHeader) {
    this.#header = header;
  }

  add(rows: Values): void {
    const length = rowSamples(this.#header);
    const border = this.#border ??= rowOfFirstPixel(this.#header, rows);
    for (let at = 0; at < rows.length; at += length, this.rowsSeen++) {
      const row = rows.subarray(at, at + length);
      const left = firstDifference(row, border, 0, 1);
      if (left === length) continue;
      this.#top = Math.min(this.#top, this.rowsSeen);
      this.#bottom = this.rowsSeen;
      this.#left = Math.min(this.#left, left);
      this.#right = Math.max(this.#right, firstDifference(row, border, length - 1, -1));
    }
  }

  rectangle(): Required<Rectangle> {
    const { width, height, channels } = this.#header;
    if (this.#bottom < 0) return { x: 0, y: 0, width, height };
    const x = Math.floor(this.#left / channels);
    return { x, y: this.#top, width: Math.floor(this.#right / channels) + 1 - x, height: this.#bottom + 1 - this.#top };
  }
}

function rowOfFirstPixel(header: PictureHeader, rows: Values): Values {
  const row = copyOfRows(header, rows.subarray(0, rowSamples(header)));
  for (let filled = header.channels; filled < row.length; filled *= 2) row.copyWithin(filled, 0, filled);
  return row;
}

/** From the index `from`, in the direction of `step`. Here NaN equals NaN, because it is a common border. */
function firstDifference(row: Values, border: Values, from: number, step: number): number {
  let i = from;
  while (i >= 0 && i < row.length && (row[i] === border[i] || (Number.isNaN(row[i]) && Number.isNaN(border[i])))) {
    i += step;
  }
  return i;
}
