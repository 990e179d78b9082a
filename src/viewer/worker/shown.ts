import * as Result from "effect/Result";
import { plural } from "../../bytes/text.ts";
import type { Image, Picture } from "../../image/image.ts";
import type { Recipe } from "../../transform/recipe.ts";
import { toRgb } from "../../transform/throwing.ts";
import type { SampleRange } from "../../transform/tone.ts";
import type { Display, Note, Originals, View } from "../protocol.ts";
import { inIntegers, movesPixels, shapeRunner } from "./content.ts";
import type { Frame } from "./frame_reader.ts";
import { errorNote, wideRangeNote } from "./notes.ts";
import { movedMarks } from "./sample_marks.ts";

/** A picture as the page shows it and saves it. */

/** Floats that no brightness can stand for. Each colour has 1 for full brightness. */
const MARKED = [
  { tag: "NanSamples", name: "NaN", test: Number.isNaN, colorName: "magenta", color: [1, 0, 1], example: "0 / 0" },
  {
    tag: "InfiniteSamples",
    name: "infinity",
    test: (sample: number) => Math.abs(sample) === Infinity,
    colorName: "cyan",
    color: [0, 1, 1],
    example: "1 / 0",
  },
];

/** `range` comes from `sharedRange`. Without a `maxval`, the image has the depth of the file. */
export function shownImage(
  content: Picture,
  range: SampleRange | undefined,
  { srgb, recipe: { ignore, transfer, invert, colormap, gray } }: Display,
  maxval?: number,
): { image: Image; notes: Note[] } {
  const notes: Note[] = [];
  const image = inIntegers(content, {
    ignore,
    range: range && [range[0] * content.maxval, range[1] * content.maxval],
    transfer: srgb ? ["linear", "srgb"] : transfer,
    invert,
    colormap,
    gray,
    maxval,
  }, (warning) => notes.push(wideRangeNote(warning)));
  if (!content.floats || content.data.every(Number.isFinite)) return { image, notes };
  const colored = image.channels < 3 ? toRgb(image) : image;
  return { image: colored, notes: [...markPixels(content, colored, ignore), ...notes] };
}

function markPixels({ width, channels, data }: Picture, target: Image, ignored?: number): Note[] {
  return MARKED.toReversed().flatMap(({ tag, name, test, colorName, color, example }): Note[] => {
    const samples = [...color, 1].slice(0, target.channels).map((level) => level * target.maxval);
    let count = 0;
    let first = 0;
    for (let i = 0; i < data.length; i++) {
      if (!test(data[i]) || Object.is(data[i], ignored)) continue;
      const pixel = Math.floor(i / channels);
      if (count++ === 0) first = pixel;
      target.data.set(samples, pixel * target.channels);
      i = (pixel + 1) * channels - 1;
    }
    return count === 0 ? [] : [{
      severity: "warning",
      tag,
      message: `${plural(count, "pixel")} ${count === 1 ? "has" : "have"} ${name}, shown in ${colorName}`,
      help: `look in your program for a step such as ${example}`,
      pixel: { x: first % width, y: Math.floor(first / width), channel: 0 },
    }];
  }).reverse();
}

export function changesLevels(
  { normalize, srgb, exposure, recipe: { ignore, range, transfer, invert, colormap, gray } }: Display,
): boolean {
  return ignore !== undefined ||
    Boolean(normalize || srgb || exposure || range || transfer || invert || colormap || gray);
}

/** The pixels that are NaN in the file, whether or not repair has changed them. If there are none, the infinite ones. */
export function spotsIn({ data, channels, floats }: Picture, originals?: Originals, ignored?: number): View["spots"] {
  for (const { name, test } of MARKED) {
    const pixels = new Set<number>();
    originals?.values.forEach((value, order) =>
      test(value) && pixels.add(Math.floor(originals.indices[order] / channels))
    );
    const isSpot = (sample: number): boolean => test(sample) && !Object.is(sample, ignored);
    if (pixels.size === 0 && !(floats && data.some(isSpot))) continue;
    const heat = new Uint8Array(data.length / channels);
    for (const pixel of pixels) heat[pixel] = 1;
    if (floats) data.forEach((sample, index) => heat[Math.floor(index / channels)] ||= Number(isSpot(sample)));
    return { name, heat, count: heat.reduce((sum, each) => sum + each, 0) };
  }
  return undefined;
}

/** The frame with its pixels where the recipe puts them. The notes then lose their pixels. */
export function shaped(frame: Frame, recipe: Recipe): Frame {
  const { content, ...rest } = frame;
  if (!content || !movesPixels(recipe)) return frame;
  const notes = frame.notes.map((note) => ({ ...note, pixel: undefined }));
  const moved = { ...rest, notes, readSize: { width: content.width, height: content.height } };
  return Result.match(shapeRunner(recipe).whole(content), {
    onSuccess: (picture) => ({ ...moved, content: picture, ...movedMarks(content, frame, picture, recipe) }),
    onFailure: (error) => ({ ...moved, notes: [errorNote(error), ...notes] }),
  });
}
