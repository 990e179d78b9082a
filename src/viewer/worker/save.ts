/** Makes the file that the user saves, and says beforehand what it will hold. */

import * as Effect from "effect/Effect";
import { drain, fromIterable, type Source } from "../../bytes/source.ts";
import { eventsOfPictures, fileChunks } from "../../convert/pipeline.ts";
import { BaseError } from "../../errors/base_error.ts";
import { type Finding, reworded } from "../../errors/diagnostic.ts";
import type { Explanation } from "../../errors/place.ts";
import { FORMATS } from "../../formats/formats.ts";
import { formatNamed } from "../../formats/names.ts";
import { isCmyk } from "../../image/channels.ts";
import { MAX_MAXVAL, type Picture } from "../../image/image.ts";
import { isPlain } from "../../netpbm/formats.ts";
import type { Recipe } from "../../transform/recipe.ts";
import type { Save, SaveChoice } from "../protocol.ts";
import { netpbmWriterOf } from "./content.ts";
import { heatMapOf } from "./difference.ts";
import { FrameReader } from "./frame_reader.ts";
import { sharedRange } from "./levels.ts";
import { changesLevels, shaped, shownImage } from "./shown.ts";

export class CannotSave extends BaseError<Explanation> {
  readonly _tag = "CannotSave";
}

/** These hold what is shown. */
const AS_SHOWN = ["png", "jpeg", "gif"];

/** `changed` says that the screen does not show the samples as they are, and `repaired` that the file has others. */
export function choicesFor(picture: Picture, changed: boolean, repaired = false): SaveChoice[] {
  const own = picture.floats ? "pfm" : netpbmWriterOf(picture);
  const whose = repaired ? "The repaired" : "The file's own";
  const details: Record<string, string> = {
    png: pngDetail(picture, changed || repaired),
    jpeg: "As shown; smaller, with some loss",
    gif: "As shown, in 256 colours",
    [own]: own === "pfm" && picture.channels === 4 ? `${whose} colours, without alpha` : `${whose} samples`,
  };
  return FORMATS.filter(({ name }) => name !== "pnm").map(({ name }) => ({
    format: name,
    detail: details[name] ?? `${whose} samples, as ppm convert writes them`,
    asShown: AS_SHOWN.includes(name),
    main: name in details,
  }));
}

function pngDetail(picture: Picture, changed: boolean): string {
  const { maxval, floats, channels } = picture;
  const isDeep = floats || maxval > 255;
  if (changed || floats) return isDeep ? "As shown, 16 bits" : "As shown";
  if (isCmyk(picture)) return "As shown, in RGB and not CMYK";
  const stored = isDeep ? MAX_MAXVAL : 255;
  const isExact = maxval === stored || (maxval === 1 && channels === 1);
  return isExact ? "Every sample, exactly" : `Samples scaled from maxval ${maxval} to ${stored}`;
}

/** `othersAt` gives the pictures that share the screen with the subject at a frame. */
export const save: (
  contents: readonly (Picture | undefined)[],
  question: Save,
  othersAt?: (frame: number) => Effect.Effect<Picture[]>,
) => Effect.Effect<Uint8Array<ArrayBuffer>[], Finding> = Effect.fnUntraced(function* (contents, question, othersAt) {
  const { subject, format, display, tolerance, enlargement, sequence } = question;
  const [a, b] = contents;
  const content = subject === "difference" ? a && b && heatMapOf(a, b, tolerance).image : contents[subject];
  const output = formatNamed(format);
  if (!content || !output) {
    return yield* new CannotSave({
      message: "there is no picture to save yet",
      help: "wait until the file is written",
    });
  }
  const asShown = AS_SHOWN.includes(format);
  const plain = content.magic !== undefined && isPlain(content.magic) && output.options.includes("plain");
  const isEnlarged = asShown && enlargement > 1;
  const size = question.resize ?? (isEnlarged ? { scale: enlargement } : undefined);
  const resize = size && { ...size, filter: isEnlarged ? "nearest" : "area" } as const;
  const prepared = (picture: Picture, onScreen: readonly (Picture | undefined)[]): Picture => {
    if (!asShown || subject === "difference") return picture;
    // With a small maxval, a curve would give different samples the same value.
    const depth = !picture.floats && picture.maxval < 255 && changesLevels(display) ? 255 : undefined;
    return shownImage(picture, sharedRange(onScreen.filter((each) => each !== undefined), display), display, depth)
      .image;
  };
  const frames = sequence && new SequenceReader(sequence, display.recipe);
  const pictures: Source<Picture, Finding> = !frames
    ? fromIterable([prepared(content, contents)])
    : Effect.flatMap(frames.next, (frame) => {
      if (!frame) return Effect.succeed(undefined);
      // Each frame has its own range, as it has in playback.
      const others = display.normalize && othersAt ? othersAt(frame.index) : Effect.succeed([]);
      return Effect.map(others, (found) => prepared(frame.content, [frame.content, ...found]));
    });
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const chunks = fileChunks(eventsOfPictures(pictures), { resize, plain }, output);
  yield* Effect.mapError(
    drain(chunks, (chunk) => Effect.sync(() => void parts.push(chunk))),
    (error) => frames ? reworded(error, { message: `in ${frames.name}, ${error.message}` }) : error,
  );
  return parts;
});

/** The frames of several files, one after the other. */
class SequenceReader {
  /** Of the file that is being read. */
  name = "";
  readonly #unread: NonNullable<Save["sequence"]>[number][];
  readonly #recipe: Recipe;
  #reader: FrameReader | undefined;

  constructor(files: NonNullable<Save["sequence"]>, recipe: Recipe) {
    this.#unread = [...files];
    this.#recipe = recipe;
  }

  readonly next: Source<{ content: Picture; index: number }, Finding> = Effect.suspend(() => {
    const next = this.#reader ? undefined : this.#unread.shift();
    if (next) {
      this.name = next.name;
      this.#reader = new FrameReader(next.file);
    }
    if (!this.#reader) return Effect.succeed(undefined);
    return Effect.flatMap(this.#reader.read(true), (read) => {
      const { content, notes, last, index } = shaped(read, this.#recipe);
      if (last) this.#reader = undefined;
      if (content) return Effect.succeed({ content, index });
      const error = notes.find(({ severity }) => severity === "error");
      return new CannotSave({
        message: `a frame cannot be read: ${error?.message}`,
        help: "close that file, or correct it",
      });
    });
  });
}
