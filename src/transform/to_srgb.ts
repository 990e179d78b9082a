/** Converts samples with other primaries to sRGB. A colour that sRGB does not have is clamped, as in Little CMS. */

import * as Result from "effect/Result";
import type { Conversion } from "../color/color_space.ts";
import type { Values } from "../image/image.ts";
import { type Curve, TRANSFERS } from "../image/transfers.ts";
import type { Transform } from "./pipeline.ts";
import { clampLevel } from "./tone.ts";

type Run = (source: Values, target: Values) => void;

/** Light from 0 to 1 is cut into so many steps. Near black, one step is a fifth of a level of 8 bits. */
const STEPS = 2 ** 14;

/** For RGB integers. Alpha stays as it is. */
export function toSrgb(conversion: Conversion): Transform {
  return (header) => {
    const { channels, maxval } = header;
    const colors = (maxval > 255 ? wordConverter : byteConverter)(conversion, maxval, channels);
    const run: Run = (source, target) => {
      if (channels > 3) target.set(source);
      colors(source, target);
    };
    return Result.succeed({ header, run });
  };
}

/** The light of each sample, in steps. */
function lightTables({ curves }: Conversion, maxval: number): Float32Array[] {
  const first = lightTable(curves[0], maxval);
  return curves.map((curve) => curve === curves[0] ? first : lightTable(curve, maxval));
}

function lightTable(curve: Curve, maxval: number): Float32Array {
  const table = new Float32Array(maxval + 1);
  for (let sample = 0; sample <= maxval; sample++) table[sample] = STEPS * clampLevel(curve(sample / maxval));
  return table;
}

/** The sample at each step of light, not yet rounded. One more entry follows the last, for the step after it. */
function sampleTable(maxval: number): Float32Array {
  const table = new Float32Array(STEPS + 2);
  for (let step = 0; step < table.length; step++) table[step] = maxval * TRANSFERS.srgb.fromLight(step / STEPS) + 0.5;
  return table;
}

function wordConverter(conversion: Conversion, maxval: number, channels: number): Run {
  const [reds, greens, blues] = lightTables(conversion, maxval);
  const samples = sampleTable(maxval);
  const factors = Float64Array.from(conversion.matrix.flat());
  return (source, target) => {
    for (let i = 0; i < source.length; i += channels) {
      const red = reds[source[i]];
      const green = greens[source[i + 1]];
      const blue = blues[source[i + 2]];
      for (let c = 0; c < 3; c++) {
        const sum = factors[3 * c] * red + factors[3 * c + 1] * green + factors[3 * c + 2] * blue;
        const light = sum > 0 ? sum < STEPS ? sum : STEPS : 0;
        const step = light | 0;
        target[i + c] = samples[step] + (light - step) * (samples[step + 1] - samples[step]);
      }
    }
  };
}

/**
 * The same in whole numbers, and with no multiplication or comparison for a pixel. Each sample looks up what it adds to
 * the three results, and the last table is long enough for every sum.
 */
function byteConverter(conversion: Conversion, maxval: number, channels: number): Run {
  const { matrix } = conversion;
  const reach = (sign: number): number =>
    Math.max(...matrix.map((row) => row.reduce((sum, factor) => sum + Math.max(sign * factor, 0), 0)));
  const black = Math.ceil(STEPS * reach(-1)) + 2;
  const samples = new Uint8Array(black + Math.ceil(STEPS * Math.max(reach(1), 1)) + 3).fill(maxval, black);
  samples.set(sampleTable(maxval).subarray(0, STEPS), black);

  const shares = new Int32Array(3 * 1024);
  lightTables(conversion, maxval).forEach((lights, from) =>
    lights.forEach((light, sample) => {
      for (let to = 0; to < 3; to++) {
        shares[1024 * from + 4 * sample + to] = Math.round(matrix[to][from] * light) + (from === 0 ? black : 0);
      }
    })
  );
  return (source, target) => convertBytes(source, target, channels, shares, samples);
}

function convertBytes(source: Values, target: Values, channels: number, shares: Int32Array, samples: Uint8Array): void {
  const step = channels | 0;
  for (let i = 0; i < source.length; i = (i + step) | 0) {
    const red = source[i] << 2;
    const green = source[(i + 1) | 0] << 2 | 1024;
    const blue = source[(i + 2) | 0] << 2 | 2048;
    target[i] = samples[(shares[red] + shares[green] + shares[blue]) | 0];
    target[(i + 1) | 0] = samples[(shares[red | 1] + shares[green | 1] + shares[blue | 1]) | 0];
    target[(i + 2) | 0] = samples[(shares[red | 2] + shares[green | 2] + shares[blue | 2]) | 0];
  }
}
