import * as Result from "effect/Result";
import { finishNow } from "../../bytes/pauses.ts";
import { isCmyk, layoutOf } from "../../image/channels.ts";
import type { Image, Picture } from "../../image/image.ts";
import { colorRange } from "../../transform/color_range.ts";
import { markedAsNoData } from "../../transform/no_data.ts";
import { planPipeline, runPipeline } from "../../transform/pipeline.ts";
import { isRange, type SampleRange } from "../../transform/tone.ts";
import type { Display } from "../protocol.ts";
import { inIntegers } from "./content.ts";

/** Which samples are shown as black and as white, and how the rest lie between them. */

/** About this many pixels are looked at for a percentile or a histogram. */
const PIXELS_TRIED = 100_000;
/**
 * Normalize ignores the brightest and the darkest 1%, if they would leave the rest less than a quarter of the scale.
 */
const OUTLIERS = { share: 0.01, stretch: 4 };
const BINS = 64;

/** The range of levels for all of these pictures, where maxval is 1. It is `undefined` if nothing changes. */
export function sharedRange(
  contents: readonly Picture[],
  { normalize, exposure, recipe }: Display,
): SampleRange | undefined {
  if (!normalize && exposure === 0 && !recipe.range) return undefined;
  const ranges = normalize ? contents.flatMap((content) => usefulRange(content, recipe.ignore) ?? []) : [];
  const found: SampleRange = [Math.min(...ranges), Math.max(...ranges)];
  const [low, high] = isRange(found) ? found : recipe.range?.map((end) => end / (contents[0]?.maxval ?? 1)) ?? [0, 1];
  return [low, low + (high - low) / 2 ** exposure];
}

function usefulRange(content: Picture, ignore: number | undefined): number[] | undefined {
  const visible = isCmyk(content) || !layoutOf(content) ? inIntegers(content) : content;
  const image = ignore === undefined
    ? visible
    : finishNow(runPipeline(Result.getOrThrow(planPipeline(visible, [markedAsNoData(ignore)])), [visible.data]));
  const whole = colorRange(image);
  if (!whole) return undefined;
  const darkest: number[] = [];
  const brightest: number[] = [];
  for (const colors of somePixels(image)) {
    if (!colors.every(Number.isFinite)) continue;
    darkest.push(Math.min(...colors));
    brightest.push(Math.max(...colors));
  }
  const ignored = Math.ceil(OUTLIERS.share * (darkest.length - 1));
  const low = Float64Array.from(darkest).sort()[ignored];
  const high = Float64Array.from(brightest).sort()[brightest.length - 1 - ignored];
  const reach = OUTLIERS.stretch * (high - low);
  const ends = high > low
    ? [high - whole[0] > reach ? low : whole[0], whole[1] - low > reach ? high : whole[1]]
    : whole;
  return ends.map((sample) => sample / content.maxval);
}

/** `shown` has maxval 255. The colours that only mark a pixel of `content` are not counted. */
export function histogramOf(shown: Image, { channels, data }: Picture): number[] {
  const isNumber = (pixel: number): boolean =>
    data.subarray(pixel * channels, (pixel + 1) * channels).every(Number.isFinite);
  const counts = new Array<number>(BINS).fill(0);
  for (const colors of somePixels(shown, isNumber)) {
    colors.forEach((sample) => counts[Math.floor(sample * BINS / 256)]++);
  }
  return counts;
}

/** The gray or the red, green and blue of pixels from all over the picture. */
function* somePixels({ channels, data }: Picture, counts?: (pixel: number) => boolean): Generator<number[]> {
  const stride = channels * (Math.floor(data.length / channels / PIXELS_TRIED) | 1);
  for (let i = 0; i < data.length; i += stride) {
    if (counts?.(i / channels) !== false) yield channels < 3 ? [data[i]] : [data[i], data[i + 1], data[i + 2]];
  }
}
