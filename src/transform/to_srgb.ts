/** Converts samples with other primaries to sRGB. A colour that sRGB does not have is clamped, as in Little CMS. */

import * as Result from "effect/Result";
import { asBytes } from "../bytes/bytes.ts";
import type { Conversion } from "../image/color/color_space.ts";
import type { Matrix } from "../image/color/primaries.ts";
import type { Samples, Values } from "../image/image.ts";
import type { SampleMap } from "../image/samples.ts";
import { type Curve, TRANSFERS } from "../image/transfers.ts";
import type { Transform } from "./pipeline.ts";
import { clampLevel } from "./tone.ts";

/** For RGB integers. Alpha stays as it is. */
export function toSrgb(conversion: Conversion): Transform {
  return (header) => {
    const { channels, maxval } = header;
    const colors = (maxval > 255 ? wordConverter : byteConverter)(conversion, maxval, channels);
    const run: SampleMap = (source, target) => {
      if (channels > 3) target.set(source);
      colors(source, target);
    };
    return Result.succeed({ header, run });
  };
}

/** The light of each sample, for red, green and blue. */
function lightTables({ curves }: Conversion, maxval: number): Float32Array[] {
  const first = lightTable(curves[0], maxval);
  return curves.map((curve) => curve === curves[0] ? first : lightTable(curve, maxval));
}

function lightTable(curve: Curve, maxval: number): Float32Array {
  const table = new Float32Array(maxval + 1);
  for (let sample = 0; sample <= maxval; sample++) table[sample] = clampLevel(curve(sample / maxval));
  return table;
}

/**
 * Where light lies in the table that turns it into a sample. That table has a place for all the light that the matrix can
 * give, also below 0 and above 1, so that the loops need no comparison.
 */
interface Scale {
  /** The index for no light. */
  readonly black: number;
  /** How much further the index for full light is. */
  readonly steps: number;
  readonly length: number;
}

/** Room for the rounding of three terms. */
const MARGIN = 2;

function scaleFor(matrix: Matrix, wantedSteps: number, mostLength: number): Scale {
  const reach = (sign: number): number =>
    Math.max(...matrix.map((row) => row.reduce((sum, factor) => sum + Math.max(sign * factor, 0), 0)));
  const below = reach(-1);
  const above = Math.max(reach(1), 1);
  const steps = Math.min(wantedSteps, Math.floor((mostLength - 4 * MARGIN) / (below + above)));
  const black = Math.ceil(steps * below) + MARGIN;
  return { black, steps, length: black + Math.ceil(steps * above) + MARGIN };
}

function filledWithSamples<Table extends Samples>(table: Table, { black, steps }: Scale, maxval: number): Table {
  let index = black;
  for (let sample = 0; sample < maxval; sample++) {
    const end = black + steps * TRANSFERS.srgb.toLight((sample + 0.5) / maxval);
    while (index < end) table[index++] = sample;
  }
  table.fill(maxval, index);
  return table;
}

/** Near black, one step of light is 1.6 levels. */
function wordConverter(conversion: Conversion, maxval: number, channels: number): SampleMap {
  const scale = scaleFor(conversion.matrix, 8 * (maxval + 1), Infinity);
  const samples = filledWithSamples(new Uint16Array(scale.length), scale, maxval);
  const lights = lightTables(conversion, maxval);
  const factors = Float64Array.from(conversion.matrix.flat(), (factor) => factor * scale.steps);
  return (source, target) =>
    convertWords(asWords(source), asWords(target), channels, lights, factors, scale.black + 0.5, samples);
}

function asWords({ buffer, byteOffset, length }: Values): Uint16Array {
  return new Uint16Array(buffer, byteOffset, length);
}

/** The factors are in variables and the array types are known, because that takes a third of the time. */
function convertWords(
  source: Uint16Array,
  target: Uint16Array,
  channels: number,
  lights: readonly Float32Array[],
  factors: Float64Array,
  black: number,
  samples: Uint16Array,
): void {
  const reds: Float32Array = lights[0], greens: Float32Array = lights[1], blues: Float32Array = lights[2];
  const rr = factors[0], rg = factors[1], rb = factors[2];
  const gr = factors[3], gg = factors[4], gb = factors[5];
  const br = factors[6], bg = factors[7], bb = factors[8];
  for (let i = 0, step = channels | 0; i < source.length; i = (i + step) | 0) {
    const red = reds[source[i]];
    const green = greens[source[(i + 1) | 0]];
    const blue = blues[source[(i + 2) | 0]];
    target[i] = samples[(rr * red + rg * green + rb * blue + black) | 0];
    target[(i + 1) | 0] = samples[(gr * red + gg * green + gb * blue + black) | 0];
    target[(i + 2) | 0] = samples[(br * red + bg * green + bb * blue + black) | 0];
  }
}

/**
 * With so few samples, each can look up what it adds to the three results. Its first number has the shares of red and
 * green, in 16 bits each, and its second that of blue. That takes half the time of multiplying.
 */
function byteConverter(conversion: Conversion, maxval: number, channels: number): SampleMap {
  const { matrix } = conversion;
  const scale = scaleFor(matrix, 2 ** 14, 2 ** 16);
  const samples = filledWithSamples(new Uint8Array(scale.length), scale, maxval);
  const shares = new Int32Array(3 * 512);
  lightTables(conversion, maxval).forEach((lights, channel) => {
    const black = channel === 0 ? scale.black : 0;
    const share = (to: number, light: number): number => black + Math.round(matrix[to][channel] * scale.steps * light);
    lights.forEach((light, sample) => {
      shares[512 * channel + 2 * sample] = share(0, light) + (share(1, light) << 16);
      shares[512 * channel + 2 * sample + 1] = share(2, light);
    });
  });
  return (source, target) => convertBytes(asBytes(source), asBytes(target), channels, shares, samples);
}

function convertBytes(
  source: Uint8Array,
  target: Uint8Array,
  channels: number,
  shares: Int32Array,
  samples: Uint8Array,
): void {
  for (let i = 0, step = channels | 0; i < source.length; i = (i + step) | 0) {
    const red = source[i] << 1;
    const green = source[(i + 1) | 0] << 1 | 512;
    const blue = source[(i + 2) | 0] << 1 | 1024;
    const both = (shares[red] + shares[green] + shares[blue]) | 0;
    target[i] = samples[both & 0xffff];
    target[(i + 1) | 0] = samples[both >>> 16];
    target[(i + 2) | 0] = samples[(shares[red | 1] + shares[green | 1] + shares[blue | 1]) & 0xffff];
  }
}
