import * as Effect from "effect/Effect";
import { BaseError } from "../../errors/base_error.ts";
import type { EncodeError } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Picture } from "../../image/image.ts";
import { encode } from "../../netpbm/encode.ts";
import { isPlain } from "../../netpbm/formats.ts";
import { encodePng } from "../../png/encode.ts";
import type { Jobs } from "../protocol.ts";
import { inIntegers, netpbmWriterOf } from "./content.ts";
import { heatMapOf } from "./difference.ts";
import { sharedRange } from "./levels.ts";
import { shownImage } from "./shown.ts";

/** Makes the file that the user saves. */

export class CannotSave extends BaseError<Explanation> {
  readonly _tag = "CannotSave";
}

/** A PNG holds what is shown. A Netpbm file keeps the samples of the file. */
export function save(
  contents: readonly (Picture | undefined)[],
  { subject, format, display, tolerance }: Jobs["save"]["question"],
): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError | CannotSave> {
  const missing = new CannotSave({
    message: "there is no picture to save yet",
    help: "wait until the file is written",
  });
  if (subject === "difference") {
    const [a, b] = contents;
    const image = a && b && heatMapOf(a, b, tolerance).image;
    return image ? encodePng(image) : Effect.fail(missing);
  }
  const content = contents[subject];
  if (!content) return Effect.fail(missing);
  if (format === "netpbm") {
    const image = content.data instanceof Float32Array ? inIntegers(content) : { ...content, data: content.data };
    return encode(image, { format: netpbmWriterOf(image), plain: image.magic !== undefined && isPlain(image.magic) });
  }
  const range = sharedRange(contents.filter((each) => each !== undefined), display);
  // With a small maxval, a curve would give different samples the same value.
  const shallow = !content.floats && content.maxval < 255 && (range !== undefined || display.srgb);
  return encodePng(shownImage(content, range, display, shallow ? 255 : undefined).image);
}
