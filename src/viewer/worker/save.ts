import * as Effect from "effect/Effect";
import { BaseError } from "../../errors/base_error.ts";
import type { EncodeError } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { encode } from "../../netpbm/encode.ts";
import { isPlain } from "../../netpbm/formats.ts";
import { encodePng } from "../../png/encode.ts";
import type { Jobs } from "../protocol.ts";
import { developed, netpbmFormatOf } from "./content.ts";
import { heatMapOf } from "./difference.ts";
import type { Content } from "./frame_reader.ts";
import { sharedRange } from "./levels.ts";
import { shownImage } from "./shown.ts";

/** Makes the file that the user saves. */

export class CannotSave extends BaseError<Explanation> {
  readonly _tag = "CannotSave";
}

/** A PNG holds what is shown. A Netpbm file keeps the samples of the file. */
export function save(
  contents: readonly (Content | undefined)[],
  { subject, format, tone, tolerance }: Jobs["save"]["question"],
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
    const image = "image" in content ? developed(content) : content;
    return encode(image, { format: netpbmFormatOf(image), plain: image.magic !== undefined && isPlain(image.magic) });
  }
  const range = sharedRange(contents.filter((each) => each !== undefined), tone);
  // With a small maxval, a curve would give different samples the same value.
  const shallow = !("image" in content) && content.maxval < 255 && (range !== undefined || tone.srgb);
  return encodePng(shownImage(content, range, tone, shallow ? 255 : undefined).image);
}
