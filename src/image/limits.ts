import { byteSize } from "../bytes/text.ts";
import { InvalidOption, LimitExceeded } from "../errors/errors.ts";
import type { Place } from "../errors/place.ts";
import type { Remedy } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { type Header, imageBytes, type PictureHeader, rowBytes, rowSamples } from "./image.ts";

/** Limits on the memory that a file can make the decoder use, in bytes. `Infinity` turns a limit off. */
export interface Limits {
  /** One header with its comments, or one run of comments elsewhere. 1 MiB by default. */
  readonly header?: number;
  /** One decoded row. 256 MiB by default. */
  readonly row?: number;
  /** One image, where it must be held in memory. 1 GiB by default. Streaming rows has no limit on height. */
  readonly image?: number;
}

const DEFAULTS: Required<Limits> = { header: 2 ** 20, row: 2 ** 28, image: 2 ** 30 };

const NAMES = ["header", "row", "image"] as const;

export function resolveLimits(limits?: Limits): Required<Limits> {
  if (limits === undefined) return DEFAULTS;
  const { header = DEFAULTS.header, row = DEFAULTS.row, image = DEFAULTS.image } = limits;
  for (const [name, value] of Object.entries({ header, row, image })) {
    // NaN would pass every comparison, and so would silently turn the limit off.
    if (!(value > 0)) {
      throw new InvalidOption({ option: `limits.${name}`, value, expected: "a positive number of bytes" });
    }
  }
  return { header: Math.ceil(header), row, image };
}

/** `required` is absent where reading stopped at the limit, so that the full size is not known. */
export function limitExceeded(
  limits: Required<Limits>,
  limit: keyof Limits,
  place: Place,
  subject: string,
  required?: number,
  help: string = limit === "header"
    ? "look for a comment without a line end; if the text really is that long, raise the limit"
    : "check the width and height in the header; if they are right, raise the limit",
): LimitExceeded {
  // A size that is only just over the limit would be rounded to the limit itself.
  const isJustOver = required !== undefined && byteSize(required) === byteSize(limits[limit]);
  const size = required === undefined || isJustOver ? "is" : `needs ${byteSize(required)},`;
  const message = `${subject} ${size} over the ${limit} limit of ${byteSize(limits[limit])}`;
  // Above the usual limit, the size is more likely false, and a program must not be led to lift its last protection.
  const words = required !== undefined && required <= DEFAULTS[limit]
    ? withRemedies({ message, help: "" }, [usualLimit(limits, limit)])
    : { message, advice: help, help: `${help} (limits.${limit})` };
  return new LimitExceeded({
    ...place,
    limit,
    allowed: limits[limit],
    ...(required !== undefined && { required }),
    ...words,
  });
}

/** It keeps the other limits that the caller has changed. */
function usualLimit(limits: Required<Limits>, limit: keyof Limits): Remedy {
  const changed = NAMES.filter((name) => limits[name] !== DEFAULTS[name]).map((name) => [name, limits[name]]);
  return {
    purpose: `use the usual limit of ${byteSize(DEFAULTS[limit])}`,
    options: { limits: { ...Object.fromEntries(changed), [limit]: DEFAULTS[limit] } },
  };
}

/** Makes the error for an image that is over a limit, if it is. `held` says that all of it will be in memory. */
export function excessOf(
  header: Header,
  limits: Required<Limits>,
  held: boolean,
): ((place: Place) => LimitExceeded) | undefined {
  const { width, height } = header;
  if (rowBytes(header) > limits.row) {
    return (place) => limitExceeded(limits, "row", place, `a row of ${width} pixels`, rowBytes(header));
  }
  if (!held || imageBytes(header) <= limits.image) return undefined;
  return (place) => limitExceeded(limits, "image", place, `a ${width}x${height} image`, imageBytes(header));
}

/** The runtime itself takes more than this, so it is not worth refusing, however low the limit is. */
const FREE_WORKING_BYTES = 2 ** 24;

/** Makes the error for work whose buffers would take more memory than an image may, if they would. */
export function workingExcess(
  limits: Required<Limits>,
  subject: string,
  bytes: number,
  help = "if the size is right, raise the limit",
): ((place: Place) => LimitExceeded) | undefined {
  if (bytes <= Math.max(limits.image, FREE_WORKING_BYTES)) return undefined;
  return (place) => limitExceeded(limits, "image", place, subject, bytes, help);
}

/** Each step of a command needs rows of its own, some of them in floats, so a row costs many times its bytes. */
const PADDED_ROW_SHARE = 64;

/**
 * Makes the error for an image that repair must not pad, because a file of a few bytes must not be able to ask for
 * gigabytes. `present` samples were read.
 */
export function paddingExcess(
  header: PictureHeader,
  limits: Required<Limits>,
  present: number,
): ((place: Place) => LimitExceeded) | undefined {
  const subject = `the raster is cut short; padding it to ${header.width}x${header.height}`;
  const rows = present < rowSamples(header) / 2 ? PADDED_ROW_SHARE * rowBytes(header) : 0;
  if (imageBytes(header) > limits.image) {
    return (place) => limitExceeded(limits, "image", place, subject, imageBytes(header));
  }
  return rows > limits.row ? (place) => limitExceeded(limits, "row", place, subject, rows) : undefined;
}
