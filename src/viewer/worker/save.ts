/** Makes the file that the user saves, and says beforehand what it will hold. */

import * as Effect from "effect/Effect";
import { outputNamed, OUTPUTS } from "../../any_format/outputs.ts";
import { BaseError } from "../../errors/base_error.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import type { EncodeError } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { isCmyk } from "../../image/channels.ts";
import { Encoder } from "../../image/encoder.ts";
import { MAX_MAXVAL, type Picture } from "../../image/image.ts";
import { type PictureEvent, rowNumberer } from "../../image/rows.ts";
import { isPlain } from "../../netpbm/formats.ts";
import { stepsOf } from "../../transform/recipe.ts";
import { StepRunner } from "../../transform/step_runner.ts";
import { zlibFor } from "../../zlib/current.ts";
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
  const encoder = new Encoder((yield* output.load)({ plain, zlib: () => zlibFor() }));
  const isEnlarged = asShown && enlargement > 1;
  const size = question.resize ?? (isEnlarged ? { scale: enlargement } : undefined);
  const resize = size && { ...size, filter: isEnlarged ? "nearest" : "area" } as const;
  const runner = new StepRunner(stepsOf({ resize }, output));
  const range = sharedRange(contents.filter((each) => each !== undefined), display);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const encode = (event: PictureEvent | undefined): Effect.Effect<void, EncodeError> =>
    Effect.map(Effect.fromResult(encoder.push(event)), (chunks) => {
      for (const chunk of chunks) parts.push(new Uint8Array(chunk));
    });
  const write = Effect.fnUntraced(function* (picture: Picture) {
    // With a small maxval, a curve would give different samples the same value.
    const depth = !picture.floats && picture.maxval < 255 && changesLevels(display) ? 255 : undefined;
    const shown = asShown && subject !== "difference" ? shownImage(picture, range, display, depth).image : picture;
    const { data, ...header } = yield* Effect.fromResult(runner.whole(shown));
    yield* encode({ _tag: "Header", header: { ...header, delay: picture.delay } });
    yield* encode(rowNumberer(header)(data));
  });

  if (!sequence) yield* write(content);
  for (const file of sequence ?? []) {
    const reader = new FrameReader(file);
    for (let last = false; !last;) {
      const frame = shaped(yield* reader.read(true), display.recipe);
      const error = frame.notes.find(({ severity }) => severity === "error");
      if (!frame.content) {
        return yield* new CannotSave({
          message: `a frame cannot be read: ${error?.message}`,
          help: "close that file, or correct it",
        });
      }
      yield* write(frame.content);
      last = frame.last;
    }
  }
  yield* encode(undefined);
  return parts;
});
