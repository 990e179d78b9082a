/** What the command, the viewer and the library's own functions can ask of a decoder. Users get `DecodeOptions`. */

import type { DecodeError } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type { RemedyOptions } from "../errors/remedy.ts";
import type { Extra } from "./extras.ts";
import type { DecodedHeader } from "./image.ts";
import type { Limits } from "./limits.ts";

/** Each applies to the formats that have it. There is no callback for warnings, because they come as events. */
export interface ReadOptions extends Pick<RemedyOptions, "override" | "byteOrder" | "raw"> {
  readonly mode?: Mode;
  readonly limits?: Limits;
  /** Give a PNG the maxval that its sBIT chunk states. */
  readonly significantBits?: boolean;
  /** `false` keeps the samples as they are stored. By default, colours with other primaries are converted to sRGB. */
  readonly profile?: boolean;

  /** Raw frames may start with any bytes, so only this says that they are packed. */
  readonly gzipped?: boolean;
  /** The bytes in the input, if it is a regular file. */
  readonly size?: number;
  /** A program is still writing the input. So it is chance if what has come so far fits another layout exactly. */
  readonly mayGrow?: boolean;
  /** The caller takes the option `raw`, so an error may have that as its remedy. */
  readonly offersRaw?: boolean;
  /** The input is nothing but Netpbm rasters of this shape. */
  readonly headerless?: DecodedHeader;

  /** What the caller keeps in memory, and so which limits a header must pass. `rows` by default. */
  readonly holds?: "header" | "rows" | "image";
  /** Stop after this many images, once it is known what follows the last of them. */
  readonly images?: number;
  /** The caller gives only one image and cannot fail for a second. So a second PNG or JPEG gets a warning. */
  readonly takesOne?: boolean;

  /** Whether to warn also of harmless data after a raster: NUL bytes, or the part of a row that a given size cuts off. */
  readonly warnsOfFiller?: () => boolean;
  /** Called for each extra in the input. Leaving one out is normal, so there is no warning. */
  readonly onExtra?: (extra: Extra) => void;
  readonly audit?: Audit;
  readonly inspector?: Inspector;
}

/** Makes strict mode list its errors and read on, as far as it can. */
export interface Audit {
  /** Asked once for each error: whether to build it, or only to count it. */
  wants(kind: string): boolean;
  record(error: DecodeError): void;
}

/** Learns what the viewer shows beside a picture. With one, the decoder measures every image, and not only the first. */
export interface Inspector {
  /** A decoder that starts at this offset reads the image that comes next. It is not called for UTF-16 text. */
  onImageStart(offset: number): void;
  /** Repair has changed the sample at `index` of the current image. `word` is what the file has there. */
  onRepairedSample(index: number, word: string): void;
}
