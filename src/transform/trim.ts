/** Removes a border of one colour. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { batchRows, Scratch } from "../bytes/scratch.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import { allocateValues, type PictureHeader, rowBytes, rowSamples, type Values } from "../image/image.ts";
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

/** The part of a batch that was inside the content so far. All else is border, and need not be held. */
interface Piece {
  readonly area: Required<Rectangle>;
  readonly data: Values;
}

function gatherer(input: PictureHeader, cropped: Rectangle | undefined): Gather {
  const pieces: Piece[] = [];
  let content: Content | undefined;
  return (rows) => {
    content ??= new Content(input, rows);
    const top = content.rowsSeen;
    content.add(rows);
    const found = content.rectangle();
    if (found && found.y + found.height > top) {
      const y = Math.max(found.y, top);
      const area = { ...found, y, height: found.y + found.height - y };
      // A new cutter has a buffer of its own, which can be kept.
      const [data] = cutter(input, { ...area, y: y - top })(rows);
      pieces.push({ area, data });
    }
    if (content.rowsSeen < input.height) return undefined;
    const kept = found ?? { x: 0, y: 0, width: input.width, height: input.height };
    const trimmed = { ...kept, x: kept.x + (cropped?.x ?? 0), y: kept.y + (cropped?.y ?? 0) };
    const header = { ...input, width: kept.width, height: kept.height, trimmed };
    return { header, batches: joined(pieces.splice(0), kept, header, content.border) };
  };
}

/** The rows of the rectangle `kept`. Where there is no piece, they have the colour of the border. */
function* joined(
  pieces: readonly Piece[],
  kept: Required<Rectangle>,
  header: PictureHeader,
  border: Values,
): Generator<Values> {
  const length = rowSamples(header);
  const scratch = new Scratch();
  const blank = (count: number): Values => repeated(border.subarray(0, length), scratch.values(header, count * length));
  let y = kept.y;
  for (const piece of [...pieces, undefined]) {
    const top = piece?.area.y ?? kept.y + kept.height;
    for (let count = 0; y < top; y += count) yield blank(count = Math.min(top - y, batchRows(rowBytes(header))));
    if (!piece) return;
    const { area: { x, width, height }, data } = piece;
    y += height;
    if (width === kept.width) {
      yield data;
      continue;
    }
    const rows = blank(height);
    for (let row = 0, own = width * header.channels; row < height; row++) {
      rows.set(data.subarray(row * own, (row + 1) * own), row * length + (x - kept.x) * header.channels);
    }
    yield rows;
  }
}

/** Fills `target` with copies of `pattern`. */
function repeated(pattern: Values, target: Values): Values {
  target.set(pattern);
  for (let filled = pattern.length; filled < target.length; filled *= 2) target.copyWithin(filled, 0, filled);
  return target;
}

/** Finds the smallest rectangle around the pixels that differ from the top left one. */
class Content {
  rowsSeen = 0;
  /** A row that has only the colour of the border. */
  readonly border: Values;
  readonly #header: PictureHeader;
  #top = Infinity;
  #bottom = -1;
  /** These two count samples. */
  #left = Infinity;
  #right = -1;

  constructor(header: PictureHeader, firstRows: Values) {
    this.#header = header;
    this.border = repeated(firstRows.subarray(0, header.channels), allocateValues(header, rowSamples(header)));
  }

  add(rows: Values): void {
    const length = rowSamples(this.#header);
    const { border } = this;
    for (let at = 0; at < rows.length; at += length, this.rowsSeen++) {
      const row = rows.subarray(at, at + length);
      const left = firstDifference(row, border, 1);
      if (left === length) continue;
      this.#top = Math.min(this.#top, this.rowsSeen);
      this.#bottom = this.rowsSeen;
      this.#left = Math.min(this.#left, left);
      this.#right = Math.max(this.#right, firstDifference(row, border, -1));
    }
  }

  /** `undefined` while all has one colour. */
  rectangle(): Required<Rectangle> | undefined {
    const { channels } = this.#header;
    if (this.#bottom < 0) return undefined;
    const x = Math.floor(this.#left / channels);
    return { x, y: this.#top, width: Math.floor(this.#right / channels) + 1 - x, height: this.#bottom + 1 - this.#top };
  }
}

/** From one end of the row, in the direction of `step`. Here NaN equals NaN, because it is a common border. */
function firstDifference(row: Values, border: Values, step: 1 | -1): number {
  const from = step > 0 ? 0 : row.length - 1;
  let i = from + step * equalWords(viewOf(row), viewOf(border), step) * 4 / row.BYTES_PER_ELEMENT;
  while (i >= 0 && i < row.length && (row[i] === border[i] || (Number.isNaN(row[i]) && Number.isNaN(border[i])))) {
    i += step;
  }
  return i;
}

/** How many words of four bytes are the same, from one end. This skips most of a border in a fifth of the time. */
function equalWords(row: DataView, border: DataView, step: 1 | -1): number {
  const words = row.byteLength >> 2;
  let at = step > 0 ? 0 : (row.byteLength - 4) | 0;
  let count = 0;
  for (; count < words && row.getInt32(at, true) === border.getInt32(at, true); at = (at + 4 * step) | 0) count++;
  return count;
}
