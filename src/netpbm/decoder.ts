/** The one decoder: bytes in, headers and batches of rows out. Everything else that decodes is a way of calling it. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import type { DecodeError } from "../errors/errors.ts";
import { type DecodedHeader, imageBytes, rowBytes, rowSamples } from "../image/image.ts";
import { limitExceeded, type Limits, resolveLimits } from "../image/limits.ts";
import type { RowEvent } from "../image/rows.ts";
import { feed, type Input } from "../parser/input.ts";
import { barePlace } from "../parser/places.ts";
import type { Context } from "./context.ts";
import { PLAIN_LINE_LENGTH } from "./formats.ts";
import { HeaderMemo } from "./header_memo.ts";
import { SEVERAL_PLAIN_IMAGES } from "./mistakes/departures.ts";
import { type Audit, Findings } from "./mistakes/inquiry/findings.ts";
import { afterPlainRaster, afterRawRaster } from "./mistakes/inquiry/gap.ts";
import { locatorOptions, open } from "./open.ts";
import { type DecodeOptions, resolveMode } from "./options.ts";
import { paddedRaster } from "./raster/padding.ts";
import { PlainRaster } from "./raster/plain_reader.ts";
import type { Raster } from "./raster/raster.ts";
import { RawRaster } from "./raster/raw_reader.ts";
import { readHeader } from "./read_header.ts";
import type { Reading } from "./reading.ts";

export interface DecoderOptions extends DecodeOptions {
  /** What the caller keeps in memory, and so which limits a header must pass. `rows` by default. */
  readonly holds?: "header" | "rows" | "image";
  /** Stop after this many images, once it is known what follows the last of them. */
  readonly images?: number;
  /** The input is nothing but raw rasters of this shape. */
  readonly headerless?: DecodedHeader;
  readonly audit?: Audit;
}

/** The events of an input. The samples of a batch are on loan until the next pull. */
export function decodeEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: DecoderOptions = {},
): Source<RowEvent, DecodeError | E> {
  const { input, run } = feed(bytes, locatorOptions(resolveMode(options.mode)));
  const decoder = new Decoder(input, options);
  return expand(run(Effect.suspend(() => decoder.step())), (events) => Effect.succeed(events ?? []));
}

interface CurrentImage {
  readonly reading: Reading;
  raster: Raster;
  y: number;
}

class Decoder {
  readonly #bytes: Input;
  readonly #options: DecoderOptions;
  readonly #limits: Required<Limits>;
  readonly #findings: Findings;
  readonly #events: RowEvent[] = [];
  readonly #memo = new HeaderMemo();
  #context: Context | undefined;
  #image: CurrentImage | undefined;
  #longLines = 0;
  #finished = false;

  constructor(bytes: Input, options: DecoderOptions) {
    this.#bytes = bytes;
    this.#options = options;
    this.#limits = resolveLimits(options.limits);
    this.#findings = new Findings(resolveMode(options.mode), (warning) => {
      options.onWarning?.(warning);
      this.#events.push({ _tag: "Warning", warning });
    }, options.audit);
  }

  /** Does the next piece of work, which yields at most one batch. */
  step(): Effect.Effect<RowEvent[] | undefined, DecodeError> {
    if (this.#finished) return Effect.succeed(undefined);
    const [context, image] = [this.#context, this.#image];
    const work = !context || !image
      ? this.#start()
      : image.y < image.reading.header.height
      ? this.#readRows(context, image)
      : this.#readGap(context, image);
    return Effect.map(work, () => this.#events.splice(0));
  }

  #start(): Effect.Effect<void, DecodeError> {
    const [input, limits, findings] = [this.#bytes, this.#limits, this.#findings];
    const opened = this.#options.headerless
      ? Effect.succeed({ input, limits, findings, scratch: new Scratch(), utf16: false })
      : open(input, limits, findings);
    return Effect.flatMap(opened, (context) => Effect.gen(() => this.#beginImage(this.#context = context)));
  }

  *#beginImage(context: Context): Effect.fn.Return<void, DecodeError> {
    const { input } = context;
    const { headerless } = this.#options;
    const place = barePlace(input);
    const reading: Reading = headerless
      ? { kind: "manual", header: headerless, start: input.offset, plain: false, escapes: {}, afterCrlf: false }
      : yield* readHeader(context, this.#memo);
    if (this.#image && (reading.plain || this.#image.reading.plain)) {
      yield* this.#findings.depart("SeveralPlainImages", SEVERAL_PLAIN_IMAGES, Effect.succeed(place));
    }

    const { header } = reading;
    const { holds = "rows" } = this.#options;
    if (holds !== "header" && rowBytes(header) > this.#limits.row) {
      return yield* limitExceeded(this.#limits, "row", place, `a row of ${header.width} pixels`, rowBytes(header));
    }
    if (holds === "image" && imageBytes(header) > this.#limits.image) {
      const subject = `a ${header.width}x${header.height} image`;
      return yield* limitExceeded(this.#limits, "image", place, subject, imageBytes(header));
    }
    const raster = reading.plain ? new PlainRaster(context, header) : new RawRaster(context, reading);
    this.#image = { reading, raster, y: 0 };
    this.#events.push({ _tag: "Header", header });
  }

  #readRows(context: Context, image: CurrentImage): Effect.Effect<void, DecodeError> {
    const { header, plain } = image.reading;
    return Effect.map(image.raster.read(), (data) => {
      const count = Math.floor(data.length / rowSamples(header));
      if (count === 0) {
        image.raster = paddedRaster(header, header.height - image.y, data, context.scratch);
        return;
      }
      if (image.y + count === header.height) {
        this.#findings.settle();
        if (plain && this.#findings.mode === "strict") this.#warnOfLongLines(context);
      }
      this.#events.push({ _tag: "Rows", header, y: image.y, count, data });
      image.y += count;
    });
  }

  #readGap(context: Context, { reading, raster }: CurrentImage): Effect.Effect<void, DecodeError> {
    const { input } = context;
    const anotherImage = this.#options.headerless
      ? input.fill(1)
      : reading.plain
      ? afterPlainRaster(context, reading)
      : raster instanceof RawRaster
      ? afterRawRaster(context, reading, raster.clues)
      : Effect.succeed(false); // A raw raster is padded only at the end of input.
    return Effect.flatMap(anotherImage, (found) => {
      this.#finished = !found || ++input.item === this.#options.images;
      return this.#finished ? Effect.void : Effect.gen(() => this.#beginImage(context));
    });
  }

  #warnOfLongLines({ input }: Context): void {
    const { count, first } = input.locator.longLinesBefore(input.offset);
    if (!first || this.#longLines > 0) return;
    this.#longLines = count;
    this.#findings.warn("LongLine", { ...first, imageIndex: input.item }, {
      message: `${plural(count, "line")} ${count === 1 ? "is" : "are"} over ${PLAIN_LINE_LENGTH} characters long`,
      help: "the manual advises shorter lines, though few readers mind; start a new line after each pixel",
    }, count);
  }
}
