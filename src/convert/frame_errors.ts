/** The errors about the number of images. */

import { plural } from "../bytes/text.ts";
import { BaseError } from "../errors/base_error.ts";
import type { Explanation } from "../errors/place.ts";
import { withRemedies } from "../errors/remedy_help.ts";

/** The input has several images, and only one could be kept. */
export class SeveralImages extends BaseError<Explanation> {
  /** The kind of error. */
  readonly _tag = "SeveralImages";
  /** The same as `_tag`. */
  override readonly name = "SeveralImages";
}

/** `frame` asks for an image after the last. */
export class NoSuchFrame extends BaseError<Explanation> {
  /** The kind of error. */
  readonly _tag = "NoSuchFrame";
  /** The same as `_tag`. */
  override readonly name = "NoSuchFrame";
}

/** From the warning of a decoder that reads only the still image. */
export function unreadAnimation({ help, detected }: Explanation): SeveralImages {
  const message = "the PNG is animated, and only its still image can be read";
  const still = { purpose: "use only the still image", options: { frame: 0 } };
  return new SeveralImages(withRemedies({ message, help, detected }, [still]));
}

export function severalImages(format: string, help: string): SeveralImages {
  const message = `there are several images, and a ${format} file holds one`;
  const first = { purpose: "use only the first image", options: { frame: 0 } };
  return new SeveralImages(withRemedies({ message, help }, [first]));
}

export function noSuchFrame(frame: number, images: number): NoSuchFrame {
  const message = `you asked for frame ${frame}, but the input has only ${plural(images, "image")}`;
  const last = { purpose: "use the last one", options: { frame: images - 1 } };
  return new NoSuchFrame(withRemedies({ message, help: "frames are counted from 0" }, [last]));
}
