/** From the samples that a file has to those that are wanted, with one rounding, whether they are integers or floats. */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import type { Place } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import { Assembler } from "../image/assemble.ts";
import type { FloatImage } from "../image/float_image.ts";
import { type Header, headerOf, type Image } from "../image/image.ts";
import { eventsOf, type RowEvent } from "../image/rows.ts";
import { flipRows } from "../image/samples.ts";
import type { FloatsEvent } from "../pfm/decoder.ts";
import { colorRange, quantize } from "../transform/floats.ts";
import { RowTransformer } from "../transform/pipeline.ts";
import { stepOf, transformsOf } from "../transform/step.ts";
import { curveStep } from "../transform/steps.ts";
import { type Curve, isRange, rangeCurve, type SampleRange } from "../transform/tone.ts";
import { visible } from "../transform/visible.ts";
import type { PictureEvent } from "./read.ts";

export interface Development {
  readonly range?: SampleRange;
  /** Take the range from each image. */
  readonly normalize?: boolean;
  readonly curve?: Curve;
  readonly maxval?: number;
  readonly flip?: boolean;
  /** Leave CMYK, and planes beyond a tuple type's, as they are. */
  readonly keepsPlanes?: boolean;
}

/** Whether it has to see all of an image before it can give a row. */
export function holdsImage({ normalize, flip }: Development): boolean {
  return normalize === true || flip === true;
}

/** Gives integer rows for the events of one image after another. */
export class Developer {
  readonly #development: Development;
  readonly #planes: RowTransformer<never>;
  readonly #tone: RowTransformer<never>;
  #assembler = new Assembler<Header>();

  constructor(development: Development) {
    this.#development = development;
    this.#planes = new RowTransformer(development.keepsPlanes ? [] : [visible]);
    this.#tone = this.#toneFor(development.range);
  }

  /** Each batch is on loan until the next is taken. */
  push(event: PictureEvent, onWarning: (warning: Warning) => void): Iterable<RowEvent<Header>> {
    if (event._tag === "Floats") return eventsOf(developedFloats(event, this.#development, onWarning));
    const narrowed = Result.getOrThrow(this.#planes.push(event));
    if (!holdsImage(this.#development)) return [Result.getOrThrow(this.#tone.push(narrowed))];
    if (narrowed._tag === "Header") this.#assembler = new Assembler();
    const image = this.#assembler.push(narrowed);
    return image ? this.#fromWhole({ ...headerOf(image), data: image.data }) : [];
  }

  *#fromWhole(image: Image): Generator<RowEvent<Header>> {
    if (this.#development.flip) flipRows(image);
    const tone = this.#development.normalize ? this.#toneFor(stretchable(colorRange(image))) : this.#tone;
    for (const event of eventsOf(image)) yield Result.getOrThrow(tone.push(event));
  }

  #toneFor(span: SampleRange | undefined): RowTransformer<never> {
    const { curve, maxval } = this.#development;
    return new RowTransformer(
      transformsOf([stepOf({ curve: span && rangeCurve(span) }), curveStep(curve), stepOf({ maxval })]),
    );
  }
}

export function developedFloats(
  { image, place }: FloatsEvent,
  { range, normalize, curve, maxval = 255, flip }: Development,
  onWarning: (warning: Warning) => void,
): Image {
  const found = range ? undefined : colorRange(image);
  if (!normalize && found && (found[0] < 0 || found[1] > 1)) onWarning(outsideUnit(found, place));
  const result = quantize(image, maxval, range ?? (normalize ? stretchable(found) : undefined) ?? [0, 1], curve);
  if (flip) flipRows(result);
  return result;
}

/** A flat image has nothing to stretch. */
function stretchable(range: SampleRange | undefined): SampleRange | undefined {
  return range && isRange(range) ? range : undefined;
}

function outsideUnit([low, high]: SampleRange, place: Place): Warning {
  const [from, to] = [floatText(low), floatText(high)];
  return {
    _tag: "ClampedSamples",
    ...place,
    message: `the samples run from ${from} to ${to}, and those outside 0 to 1 were clamped`,
    help: "pass --normalize to fit them all, or --range LO:HI to choose; --range 0:1 clamps without this warning",
    count: 1,
  };
}

/** The same for floats that stay floats, in place. Nothing is clamped. `full` is the sample that was 1 before `range`. */
export function adjustFloats(floats: FloatImage, { range, normalize, curve, flip }: Development, full = 1): void {
  const span = normalize ? stretchable(colorRange(floats)) : range?.map((sample) => sample / full);
  const { data } = floats;
  if (span) { for (let i = 0; i < data.length; i++) data[i] = (data[i] - span[0]) / (span[1] - span[0]); }
  if (curve) { for (let i = 0; i < data.length; i++) data[i] = Math.sign(data[i]) * curve(Math.abs(data[i])); }
  if (flip) flipRows(floats);
}
