/**
 * Measures the layout of pixels that have no header. In the right layout each sample is most like the one of the pixel
 * before it, so the differences between the two take the fewest bits to write down.
 */

import { viewOf } from "../../bytes/bytes.ts";
import type { Runs } from "../../repair/measure/width.ts";
import type { LayoutName } from "./layouts.ts";

/** A way to split bytes into samples. The layouts that it stands for cannot be told apart by measuring. */
interface Splitting {
  readonly layouts: readonly LayoutName[];
  /** The bytes in a group of pixels, after which the pattern repeats. */
  readonly bytes: number;
  /** The samples of the group that starts at `at`. */
  samples(run: Float32Array, at: number): number[];
  /** For each of them, how far back the last sample of its kind is. By default that is a whole group. */
  readonly lags?: readonly number[];
  /** Its bits count this many times, so that it must fit clearly better than a more common layout. */
  readonly rarity?: number;
}

/** So many parts of each run are tried. Their length is a multiple of the size of every group. */
const PARTS = { count: 8, bytes: 12 * 256 };

/** A layout is offered if it takes at most this many times the bits of the best. */
const NEARLY_AS_GOOD = 1.3;

function bytewise(layouts: LayoutName[], bytes: number, more?: Partial<Splitting>): Splitting {
  return { layouts, bytes, samples: (run, at) => [...run.subarray(at, at + bytes)], ...more };
}

function ofWords(order: "le" | "be"): Splitting[] {
  const word = (run: Float32Array, at: number): number =>
    order === "le" ? run[at] + 256 * run[at + 1] : 256 * run[at] + run[at + 1];
  const fields = (pixel: number): number[] => [pixel >> 11, (pixel >> 5) & 63, pixel & 31];
  const rgb565: Splitting = { layouts: [`rgb565${order}`], bytes: 2, samples: (run, at) => fields(word(run, at)) };
  return [
    { layouts: [`gray16${order}`], bytes: 2, samples: (run, at) => [word(run, at)] },
    rgb565,
    // ffmpeg dithers it with a pattern that repeats after two pixels.
    { ...rgb565, lags: [6, 6, 6] },
    {
      layouts: [`rgb48${order}`],
      bytes: 6,
      samples: (run, at) => [0, 2, 4].map((c) => word(run, at + c)),
      rarity: 1.1,
    },
  ];
}

/** The best first. The runs are bytes, and start at a multiple of 12. */
export function likelyLayouts(runs: Runs): LayoutName[] {
  if (runs.some((run) => run.some(Boolean)) && runs.every(areFloats)) return ["grayf32le"];
  const fourths = runs.flatMap((run) => [...run.filter((_, index) => index % 4 === 3)]);
  const mayBeAlpha = 2 * fourths.filter((byte) => byte === 0 || byte === 255).length > fourths.length;
  return ranked(runs, [
    bytewise(["gray"], 1),
    bytewise(["rgb24", "bgr24"], 3),
    bytewise(fourths.some(Boolean) ? ["rgba", "bgra"] : ["bgr0", "rgb0"], 4, { rarity: mayBeAlpha ? 1 : 1.6 }),
    ...ofWords("le"),
    ...ofWords("be"),
    bytewise(["yuyv422"], 4, { lags: [2, 4, 2, 4], rarity: 1.1 }),
    bytewise(["uyvy422"], 4, { lags: [4, 2, 4, 2], rarity: 1.1 }),
  ]);
}

/** For runs of samples: whether they are gray or RGB. */
export function channelsIn(runs: Runs): 1 | 3 {
  return ranked(runs, [bytewise(["gray"], 1), bytewise(["rgb24"], 3)])[0] === "gray" ? 1 : 3;
}

function ranked(runs: Runs, candidates: readonly Splitting[]): LayoutName[] {
  const parts = runs.flatMap(partsOf);
  const costs = candidates.map((splitting) => ({
    ...splitting,
    cost: bitsPerByte(parts, splitting) * (splitting.rarity ?? 1),
  }));
  costs.sort((a, b) => a.cost - b.cost);
  const good = costs.filter(({ cost }) => cost <= NEARLY_AS_GOOD * costs[0].cost);
  return [...new Set(good.flatMap(({ layouts }) => layouts))];
}

function partsOf(run: Float32Array): Float32Array[] {
  const step = Math.max(12 * Math.ceil(run.length / PARTS.count / 12), PARTS.bytes);
  return Array.from({ length: Math.ceil(run.length / step) }, (_, i) => run.subarray(i * step, i * step + PARTS.bytes));
}

function bitsPerByte(runs: Runs, { bytes, samples, lags }: Splitting): number {
  const inGroup = samples(new Float32Array(bytes), 0).length;
  // Colours change together, so a difference may be cheaper to write as a change of the difference before it.
  const tallies = Array.from({ length: inGroup }, () => [new Tally(), new Tally()]);
  for (const run of runs) {
    const values: number[] = [];
    for (let at = 0; at + bytes <= run.length; at += bytes) values.push(...samples(run, at));
    for (let i = 2 * inGroup, before = 0; i < values.length; i++) {
      const difference = values[i] - values[i - (lags?.[i % inGroup] ?? inGroup)];
      const [alone, together] = tallies[i % inGroup];
      alone.add(difference);
      together.add(difference - before);
      before = difference;
    }
  }
  return tallies.reduce((sum, ways) => sum + Math.min(...ways.map((way) => way.meanBits)), 0) / bytes;
}

/** Counts numbers by their length in bits. */
class Tally {
  readonly #counts = new Array<number>(33).fill(0);
  #total = 0;

  add(value: number): void {
    this.#counts[32 - Math.clz32(Math.abs(value))]++;
    this.#total++;
  }

  /** A number is written as its length, in fewer bits if that length is common, and then its sign and other bits. */
  get meanBits(): number {
    const shares = this.#counts.map((count) => count / this.#total);
    return shares.reduce((sum, share, length) => share > 0 ? sum + share * (length - Math.log2(share)) : sum, 0);
  }
}

/** What a run of bytes holds in the layout `grayf32le`. */
export function floatsIn(run: Float32Array): Float32Array {
  const view = viewOf(Uint8Array.from(run));
  return new Float32Array(run.length >> 2).map((_, i) => view.getFloat32(4 * i, true));
}

/** Other bytes give floats of absurd sizes. */
function areFloats(run: Float32Array): boolean {
  const sizes = floatsIn(run).map(Math.abs);
  const finite = sizes.filter(Number.isFinite);
  const absurd = finite.filter((size) => size > 1e9 || (size > 0 && size < 1e-9));
  return 100 * absurd.length <= finite.length && sizes.every((size, i) => !Number.isNaN(size) || run[4 * i] === 0);
}
