/** The one decoder: bytes in, headers and batches of rows out. Everything else that decodes is a way of calling it. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { type Source, unbatch } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import type { DecodeError, LimitExceeded } from "../errors/errors.ts";
import { type DecodedHeader, type Header, rowSamples } from "../image/image.ts";
import { excessOf, type Limits, resolveLimits } from "../image/limits.ts";
import type { RowEvent } from "../image/rows.ts";
import { feed, type Input } from "../parser/input.ts";
import { barePlace } from "../parser/places.ts";
import type { Context } from "./context.ts";
import { PLAIN_LINE_LENGTH } from "./formats.ts";
import { HeaderMemo } from "./header_memo.ts";
import { SEVERAL_PLAIN_IMAGES } from "./mistakes/departures.ts";
import { Examination } from "./mistakes/inquiry/examination.ts";
import { type Audit, Findings } from "./mistakes/inquiry/findings.ts";
import { afterRaster } from "./mistakes/inquiry/gap.ts";
import { rasterOf, rehearse } from "./mistakes/inquiry/rehearsal.ts";
import { locatorOptions, open } from "./open.ts";
import { type DecodeOptions, isLittleEndian, resolveMode } from "./options.ts";
import { paddedRaster } from "./raster/padding.ts";
import type { Raster } from "./raster/raster.ts";
import { readHeader } from "./read_header.ts";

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
  return unbatch(run(Effect.suspend(() => decoder.step())));
}

interface CurrentImage {
  readonly examination: Examination;
  readonly header: DecodedHeader;
  padded: boolean;
  raster: Raster;
  y: number;
}

class Decoder {
  readonly #bytes: Input;
  readonly #options: DecoderOptions;
  readonly #limits: Required<Limits>;
  readonly #findings: Findings;
  readonly #littleEndian: boolean;
  readonly #events: RowEvent[] = [];
  readonly #memo: HeaderMemo | undefined;
  #context: Context | undefined;
  #image: CurrentImage | undefined;
  #longLines = 0;
  #finished = false;

  constructor(bytes: Input, options: DecoderOptions) {
    this.#bytes = bytes;
    this.#options = options;
    this.#memo = options.images === 1 ? undefined : new HeaderMemo();
    this.#limits = resolveLimits(options.limits);
    this.#littleEndian = isLittleEndian(options.byteOrder);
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
      : image.y < image.header.height
      ? this.#readRows(context, image)
      : this.#readGap(context, image);
    return Effect.mapEager(work, () => this.#events.splice(0));
  }

  #start(): Effect.Effect<void, DecodeError> {
    const [input, limits, findings] = [this.#bytes, this.#limits, this.#findings];
    const opened = this.#options.headerless
      ? Effect.succeed({ input, limits, findings, scratch: new Scratch(), utf16: false })
      : open(input, limits, findings);
    return Effect.flatMapEager(opened, (context) => this.#beginImage(this.#context = context));
  }

  #beginImage(context: Context): Effect.Effect<void, DecodeError> {
    const { input, findings } = context;
    const { headerless } = this.#options;
    const start = input.offset;
    input.keeper = undefined;
    if (headerless) {
      const reading = { header: headerless, start, plain: false, afterCrlf: false, littleEndian: this.#littleEndian };
      return this.#beginRaster(new Examination(context, reading, { verdict: undefined }), start);
    }
    // The start is held so that it can still be pointed at.
    return input.holding(() =>
      Effect.flatMapEager(readHeader(context, this.#memo), ({ reading: stated, verdict }) => {
        const reading = this.#littleEndian ? { ...stated, littleEndian: true } : stated;
        const shares = this.#image && (reading.plain || this.#image.examination.reading.plain);
        const departed = shares
          ? findings.depart("SeveralPlainImages", SEVERAL_PLAIN_IMAGES, Effect.sync(() => barePlace(input, start)))
          : Effect.void;
        const rehearses = findings.mode === "repair" && !verdict && this.#options.holds !== "header";
        const examined = Effect.flatMapEager(
          Effect.flatMapEager(departed, () => this.#checkLimits(input, reading.header, start)),
          () =>
            rehearses
              ? rehearse(context, reading)
              : Effect.succeed(new Examination(context, reading, verdict && { verdict })),
        );
        return Effect.flatMapEager(examined, (examination) => this.#beginRaster(examination, start));
      })
    );
  }

  #beginRaster(examination: Examination, start: number): Effect.Effect<void, LimitExceeded> {
    const { context: { input }, reading: { header, plain } } = examination;
    return Effect.mapEager(this.#checkLimits(input, header, start), () => {
      if (!plain) input.locator.leaveText();
      this.#image = { examination, header, raster: rasterOf(examination), padded: false, y: 0 };
      this.#events.push({ _tag: "Header", header });
    });
  }

  #checkLimits(input: Input, header: Header, start: number): Effect.Effect<void, LimitExceeded> {
    const { holds = "rows" } = this.#options;
    const excess = holds === "header" ? undefined : excessOf(header, this.#limits, holds === "image");
    return excess ? Effect.fail(excess(barePlace(input, start))) : Effect.void;
  }

  #readRows(context: Context, image: CurrentImage): Effect.Effect<void, DecodeError> {
    const { header } = image;
    return Effect.mapEager(image.raster.read(), (data) => {
      const count = Math.floor(data.length / rowSamples(header));
      if (count === 0) {
        image.raster = paddedRaster(header, header.height - image.y, data, context.scratch);
        image.padded = true;
        return;
      }
      if (image.y + count === header.height) {
        this.#findings.settle();
        if (image.examination.reading.plain && this.#findings.mode === "strict") this.#warnOfLongLines(context);
      }
      this.#events.push({ _tag: "Rows", header, y: image.y, count, data });
      image.y += count;
    });
  }

  #readGap(context: Context, { examination, padded }: CurrentImage): Effect.Effect<void, DecodeError> {
    const { input } = context;
    const anotherImage = this.#options.headerless
      ? input.fill(1)
      // A raw raster is padded only at the end of input.
      : padded && !examination.reading.plain
      ? Effect.succeed(false)
      : afterRaster(examination);
    return Effect.flatMapEager(anotherImage, (found) => {
      this.#finished = !found || ++input.item === this.#options.images;
      return this.#finished ? Effect.void : this.#beginImage(context);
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
