/**
 * Gives a picture another size as its rows go by: along each row, and down the columns.
 *
 * Each row is first copied into a `Float64Array`. So one loop serves every kind of sample, and the executable's compiler
 * can make it work on several samples at once. Only bytes that shrink a lot are added up as they are.
 */

import { batchRows, Scratch } from "../bytes/scratch.ts";
import { hasAlpha } from "../image/channels.ts";
import { type PictureHeader, rowBytes, rowSamples, type Size, type Values } from "../image/image.ts";
import { type Filter, NEAREST } from "./filters.ts";
import type { Stage } from "./pipeline.ts";
import { type Row, RowSum } from "./row_sum.ts";

/** Takes one row. Each row that it gives is valid until the next is taken, and may be changed. */
type Pass = (row: Row) => Iterable<Row>;

type Push = (rows: Values) => Iterable<Values>;

/**
 * With this many old rows for each new one, most of them have the same weight, so `RowSum` can add them as bytes. That
 * is several times as fast on Deno. With 4 rows, it made the executable a third slower.
 */
const LEAST_RUN = 16;

/** `change` has the new size. */
export function resampled(input: PictureHeader, change: Size & Pick<PictureHeader, "floats">, filter: Filter): Stage {
  const header = { ...input, ...change };
  let push: Push | undefined;
  return { header, push: (rows) => (push ??= resampler(input, header, filter))(rows) };
}

/**
 * Down the columns is the faster pass, so it goes first where it leaves less to do. A filter that overshoots goes along
 * the rows first, as in Pillow, unless the picture between the passes would then be far larger than both others.
 */
function goesDownFirst(input: Size, output: Size, filter: Filter): boolean {
  if (output.height >= input.height) return false;
  const larger = Math.max(input.width * input.height, output.width * output.height);
  return !filter.overshoots || output.width * input.height > 4 * larger;
}

/** The executable takes about this many times the size of the buffers, because it frees small objects late. */
const WITH_GARBAGE = 1.5;

/** The memory that the rows and the weights take, which for a very wide picture is far more than the result takes. */
export function workingBytes(input: PictureHeader, output: PictureHeader, filter: Filter): number {
  const reach = (from: number, to: number): number => {
    const [first, end] = filter.span(to >> 1, from, to);
    return end - first;
  };
  const across = input.width === output.width
    ? 0
    : output.width * (1 + reach(input.width, output.width)) + rowSamples(output);
  const rowsKept = Math.min(input.height, output.height, KEPT_ROWS) + 1;
  const down = input.height === output.height
    ? 0
    : rowsKept * rowSamples(goesDownFirst(input, output, filter) ? input : output);
  return WITH_GARBAGE * Float64Array.BYTES_PER_ELEMENT * (rowSamples(input) + across + down) + rowBytes(output);
}

function resampler(input: PictureHeader, output: PictureHeader, filter: Filter): Push {
  const { channels, maxval, floats } = output;
  const weighsAlpha = hasAlpha(input) && filter !== NEAREST;
  const across = alongRows(input.width, output.width, channels, filter);
  const fewer = output.height < input.height ? fewerRows(input.height, output.height, filter) : undefined;
  const down = fewer ?? moreRows(input.height, output.height, filter);
  // Pillow clamps there too.
  const clampsBetween = filter.overshoots && !floats && !weighsAlpha;
  const [first, second] = goesDownFirst(input, output, filter) ? [down, across] : [across, down];
  const takesBytes = fewer && !filter.overshoots && !weighsAlpha && input.height >= LEAST_RUN * output.height;
  const source = new Float64Array(rowSamples(input));
  const firstPass = (samples: Values): Iterable<Row> => {
    if (takesBytes && samples instanceof Uint8Array) return fewer(samples);
    load(samples, source);
    if (weighsAlpha) scaleByAlpha(source, channels, 1);
    return first(source);
  };
  const length = rowSamples(output);
  const scratch = new Scratch();
  const most = batchRows(rowBytes(output)) * length;

  return function* (rows): Generator<Values> {
    let filled = 0;
    for (let at = 0; at < rows.length; at += source.length) {
      for (const between of firstPass(rows.subarray(at, at + source.length))) {
        if (clampsBetween) clamp(between, maxval, 0);
        for (const row of second(between)) {
          if (weighsAlpha) scaleByAlpha(row, channels, -1);
          if (!floats) clamp(row, maxval, 0.5);
          store(row, scratch.values(output, filled + length).subarray(filled));
          if ((filled += length) < most) continue;
          yield scratch.values(output, filled);
          filled = 0;
        }
      }
    }
    if (filled > 0) yield scratch.values(output, filled);
  };
}

function alongRows(from: number, to: number, channels: number, filter: Filter): Pass {
  if (from === to) return (row) => [row];
  const starts = new Int32Array(to);
  const ends = new Int32Array(to);
  for (let x = 0, count = 0; x < to; x++) {
    const [first, end] = filter.span(x, from, to);
    starts[x] = first * channels;
    ends[x] = count += end - first;
  }
  const weights = new Float64Array(ends[to - 1]);
  for (let x = 0; x < to; x++) {
    // No view is made for each pixel, because on Bun millions of them take twice the memory of the weights.
    const first = x > 0 ? ends[x - 1] : 0;
    let total = 0;
    for (let k = first; k < ends[x]; k++) {
      total += weights[k] = filter.weight(starts[x] / channels + k - first, x, from, to);
    }
    const factor = 1 / total;
    for (let k = first; k < ends[x]; k++) weights[k] *= factor;
  }
  const target = new Float64Array(to * channels);
  return (row) => {
    if (channels === 3) weighRgb(row, starts, ends, weights, target);
    else for (let c = 0; c < channels; c++) weighChannel(row, c, channels, starts, ends, weights, target);
    return [target];
  };
}

/** Adds each old row to the few new ones that are open, so that no old row is kept. */
function fewerRows(from: number, to: number, filter: Filter): (row: Row | Uint8Array) => Row[] {
  const open: { index: number; end: number; sum: RowSum }[] = [];
  const spare: RowSum[] = [];
  let y = 0;
  let next = 0;
  return (row) => {
    for (; next < to && filter.span(next, from, to)[0] <= y; next++) {
      const sum = spare.pop() ?? new RowSum(row.length);
      sum.clear();
      open.push({ index: next, end: filter.span(next, from, to)[1], sum });
    }
    for (const { index, sum } of open) {
      const weight = filter.weight(y, index, from, to);
      if (row instanceof Uint8Array) sum.addToRun(row, weight);
      else sum.add(row, weight);
    }
    y++;
    const done = open.splice(0, open.findLastIndex(({ end }) => end === y) + 1).map(({ sum }) => sum);
    spare.push(...done);
    return done.map((sum) => sum.mean());
  };
}

/** No filter takes more old rows than this for a new one, unless it shrinks. */
const KEPT_ROWS = 8;

/** Makes each new row from the few old ones that are kept, so that no new row has to wait. */
function moreRows(from: number, to: number, filter: Filter): Pass {
  if (from === to) return (row) => [row];
  const kept: Row[] = [];
  let y = 0;
  let next = 0;
  let sum: RowSum | undefined;
  return function* (row): Generator<Row> {
    (kept[y++ % KEPT_ROWS] ??= new Float64Array(row.length)).set(row);
    for (sum ??= new RowSum(row.length); next < to; next++) {
      const [first, end] = filter.span(next, from, to);
      if (end > y) return;
      sum.clear();
      for (let old = first; old < end; old++) sum.add(kept[old % KEPT_ROWS], filter.weight(old, next, from, to));
      yield sum.mean();
    }
  };
}

/** The new pixel x is made from the sample `starts[x]` on, with the weights up to `ends[x]`. */
function weighChannel(
  row: Row,
  channel: number,
  channels: number,
  starts: Int32Array,
  ends: Int32Array,
  weights: Row,
  target: Row,
): void {
  for (let x = 0; x < starts.length; x++) {
    let sum = 0;
    for (let k = x > 0 ? ends[x - 1] : 0, i = starts[x] + channel, end = ends[x]; k < end; k++, i += channels) {
      sum += row[i] * weights[k];
    }
    target[x * channels + channel] = sum;
  }
}

/** The same for three channels at once, which takes half the time. */
function weighRgb(row: Row, starts: Int32Array, ends: Int32Array, weights: Row, target: Row): void {
  for (let x = 0; x < starts.length; x++) {
    let red = 0, green = 0, blue = 0;
    for (let k = x > 0 ? ends[x - 1] : 0, i = starts[x], end = ends[x]; k < end; k++, i += 3) {
      const weight = weights[k];
      red += row[i] * weight;
      green += row[i + 1] * weight;
      blue += row[i + 2] * weight;
    }
    target[3 * x] = red;
    target[3 * x + 1] = green;
    target[3 * x + 2] = blue;
  }
}

/** In the executable, these two loops take a third of the time of `set`. */
function load(samples: Values, row: Row): void {
  if (!(samples instanceof Uint8Array)) return row.set(samples);
  for (let i = 0; i < row.length; i++) row[i] = samples[i];
}

function store(row: Row, samples: Values): void {
  if (!(samples instanceof Uint8Array)) return samples.set(row);
  for (let i = 0; i < row.length; i++) samples[i] = row[i];
}

function clamp(row: Row, maxval: number, added: number): void {
  for (let i = 0; i < row.length; i++) row[i] = (row[i] < 0 ? 0 : row[i] > maxval ? maxval : row[i]) + added;
}

/** Multiplies the colours by alpha, or with the power -1 divides them. */
function scaleByAlpha(row: Row, channels: number, power: 1 | -1): void {
  for (let end = channels - 1; end < row.length; end += channels) {
    const factor = row[end] <= 0 ? 0 : power === 1 ? row[end] : 1 / row[end];
    for (let i = end + 1 - channels; i < end; i++) row[i] *= factor;
  }
}
