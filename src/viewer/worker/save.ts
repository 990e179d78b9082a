/** Makes the file that the user saves, and says beforehand what it will hold. */

import * as Effect from "effect/Effect";
import { outputNamed, OUTPUTS } from "../../any_format/outputs.ts";
import { drain, fromIterable, type Source } from "../../bytes/source.ts";
import { eventsOfPictures, fileChunks } from "../../convert/pipeline.ts";
import { BaseError } from "../../errors/base_error.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import type { Explanation } from "../../errors/place.ts";
import { isCmyk } from "../../image/channels.ts";
import { MAX_MAXVAL, type Picture } from "../../image/image.ts";
import { isPlain } from "../../netpbm/formats.ts";
import type { Recipe } from "../../transform/recipe.ts";
import type { Save, SaveChoice, Snapshot } from "../protocol.ts";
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

/** `changed` says that the screen does not show the samples as they are. */
export function choicesFor(picture: Picture, changed: boolean): SaveChoice[] {
  const own = picture.floats ? "pfm" : netpbmWriterOf(picture);
  const details: Record<string, string> = {
    png: pngDetail(picture, changed),
    jpeg: "As shown; smaller, with some loss",
    gif: "As shown, in 256 colours",
    [own]: own === "pfm" && picture.channels === 4 ? "The file's own colours, without alpha" : "The file's own samples",
  };
  return OUTPUTS.filter(({ name }) => name !== "pnm").map(({ name }) => ({
    format: name,
    detail: details[name] ?? "The file's samples, as ppm convert writes them",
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

export const save: (
  contents: readonly (Picture | undefined)[],
  question: Save,
) => Effect.Effect<Uint8Array<ArrayBuffer>[], Finding> = Effect.fnUntraced(function* (contents, question) {
  const { subject, format, display, tolerance, enlargement, sequence } = question;
  const [a, b] = contents;
  const content = subject === "difference" ? a && b && heatMapOf(a, b, tolerance).image : contents[subject];
  const output = outputNamed(format);
  if (!content || !output) {
    return yield* new CannotSave({
      message: "there is no picture to save yet",
      help: "wait until the file is written",
    });
  }
  const asShown = AS_SHOWN.includes(format);
  const plain = content.magic !== undefined && isPlain(content.magic) && output.features.includes("plain");
  const isEnlarged = asShown && enlargement > 1;
  const size = question.resize ?? (isEnlarged ? { scale: enlargement } : undefined);
  const resize = size && { ...size, filter: isEnlarged ? "nearest" : "area" } as const;
  const range = sharedRange(contents.filter((each) => each !== undefined), display);
  const prepared = (picture: Picture): Picture => {
    if (!asShown || subject === "difference") return picture;
    // With a small maxval, a curve would give different samples the same value.
    const depth = !picture.floats && picture.maxval < 255 && changesLevels(display) ? 255 : undefined;
    return shownImage(picture, range, display, depth).image;
  };
  const pictures = sequence ? framesOf(sequence, display.recipe) : fromIterable([content]);
  const events = eventsOfPictures(Effect.map(pictures, (picture) => picture && prepared(picture)));
  const parts: Uint8Array<ArrayBuffer>[] = [];
  yield* drain(fileChunks(events, { resize, plain }, output), (chunk) => Effect.sync(() => void parts.push(chunk)));
  return parts;
});

function framesOf(files: readonly Snapshot[], recipe: Recipe): Source<Picture, Finding> {
  const unread = [...files];
  let reader: FrameReader | undefined;
  return Effect.suspend((): Source<Picture, Finding> => {
    const file = reader ? undefined : unread.shift();
    if (file) reader = new FrameReader(file);
    if (!reader) return Effect.succeed(undefined);
    return Effect.flatMap(reader.read(true), (read) => {
      const { content, notes, last } = shaped(read, recipe);
      if (last) reader = undefined;
      if (content) return Effect.succeed(content);
      const error = notes.find(({ severity }) => severity === "error");
      return new CannotSave({
        message: `a frame cannot be read: ${error?.message}`,
        help: "close that file, or correct it",
      });
    });
  });
}
