import { BaseError } from "../../errors/base_error.ts";
import type { Diagnosis, LimitExceeded } from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import type { FrameHeader } from "./grammar.ts";
import type { Coding } from "./markers.ts";

/** The input is not a JPEG, is a damaged one, or is of a kind that is not supported, such as JPEG-LS. */
export class BadJpeg extends BaseError<Diagnosis> {
  /** The kind of error. */
  readonly _tag = "BadJpeg";
  /** The same as `_tag`. */
  override readonly name = "BadJpeg";
}

export type JpegError = BadJpeg | LimitExceeded;

/** Damage that was found in a JPEG. */
export interface Fault {
  readonly offset: number;
  /** It completes the sentence "the JPEG is damaged: ...". */
  readonly what: string;
}

const SAVE_AGAIN = "save it as PNG or as an ordinary JPEG, in the program that wrote it";

/** The error for a kind of JPEG that the decoder cannot read. */
export function unsupportedFrame(frame: FrameHeader & Coding, place: Place): BadJpeg | undefined {
  const { unsupported, arithmetic, precision, components: { length: channels } } = frame;
  if (unsupported) {
    // Few programs read this with arithmetic coding, so it has its own name.
    const detected = arithmetic ? `arithmetic ${unsupported}` : unsupported;
    return new BadJpeg({
      ...place,
      message: `this is ${detected}, which is not supported`,
      help: SAVE_AGAIN,
      detected,
    });
  }
  const refuse = (feature: string): BadJpeg =>
    new BadJpeg({ ...place, message: `this JPEG has ${feature}, which is not supported`, help: SAVE_AGAIN });
  if (![1, 3, 4].includes(channels)) return refuse(`${channels} channels`);
  return precision === 8 || precision === 12 ? undefined : refuse(`${precision} bits in a sample`);
}
