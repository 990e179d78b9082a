/** Turns changed images into the bytes of one file, in any output format. */

import * as Result from "effect/Result";
import type { EncodeError, LimitExceeded } from "../errors/errors.ts";
import type { FormatOptions, MakeWriter } from "../formats/code.ts";
import type { FileFormat } from "../formats/formats.ts";
import { Encoder } from "../image/encoder.ts";
import type { PictureHeader } from "../image/image.ts";
import { excessOf, resolveLimits, workingExcess } from "../image/limits.ts";
import type { PictureEvent } from "../image/rows.ts";
import { NETPBM_FORMATS } from "../netpbm/formats.ts";
import { type SeveralImages, severalImages } from "./frame_errors.ts";
import type { ChangeOptions } from "./options.ts";

export type OutputError = EncodeError | LimitExceeded | SeveralImages;

/** The format of a file, and how it is to be written. */
export interface Encoding {
  readonly target: FileFormat;
  readonly options: FormatOptions & Pick<ChangeOptions, "limits">;
}

export function holdsOneImage({ target, options }: Encoding): boolean {
  return options.plain === true || !target.severalImages;
}

/** What a message calls such a file. */
export function kindOfFile({ target, options }: Encoding): string {
  return options.plain ? "plain" : target.name.toUpperCase();
}

export class OutputFile {
  readonly #encoding: Encoding;
  readonly #encoder: Encoder;
  #hasImage = false;

  constructor(encoding: Encoding, makeWriter: MakeWriter) {
    const { target: { name }, options } = encoding;
    this.#encoding = encoding;
    this.#encoder = new Encoder(makeWriter({ ...options, format: NETPBM_FORMATS.find((each) => each === name) }));
  }

  /** `undefined` ends the file. Each chunk is valid until the next is taken. An error has `imageIndex` as its place. */
  push(event: PictureEvent | undefined, imageIndex: number): Result.Result<Iterable<Uint8Array>, OutputError> {
    if (event?._tag !== "Header") return this.#encoder.push(event);
    const excess = this.#encoding.target.holdsImage && this.#excessOf(event.header);
    if (excess) return Result.fail(excess({ offset: 0, imageIndex }));
    if (this.#hasImage && holdsOneImage(this.#encoding)) {
      const help = "for every image, write a GIF, or write each one that readImages gives to its own file";
      return Result.fail(severalImages(kindOfFile(this.#encoding), help));
    }
    this.#hasImage = true;
    return this.#encoder.push(event);
  }

  #excessOf(header: PictureHeader): ReturnType<typeof excessOf> {
    const { target: { name, workingBytes }, options } = this.#encoding;
    const { width, height } = header;
    const limits = resolveLimits(options.limits);
    const bytes = width * height * (workingBytes?.[this.#hasImage ? 1 : 0] ?? 0);
    return excessOf(header, limits, true) ??
      workingExcess(limits, `writing a ${width}x${height} ${name.toUpperCase()}`, bytes);
  }
}
