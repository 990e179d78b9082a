/** The one decoder: bytes in, headers and batches of rows out. Everything else that decodes is a way of calling it. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { fromQueue, type Source } from "../bytes/source.ts";
import { isLittleEndian } from "../errors/arguments.ts";
import type { DecodeError, LimitExceeded } from "../errors/errors.ts";
import { resolveMode } from "../errors/mode.ts";
import { type Header, rowSamples, type Samples } from "../image/image.ts";
import { excessOf, type Limits, resolveLimits } from "../image/limits.ts";
import type { ReadOptions } from "../image/read_options.ts";
import type { RowEvent } from "../image/rows.ts";
import { feed, type Input } from "../parser/input.ts";
import { barePlace } from "../parser/places.ts";
import { isBeyondDoubt, nextAfterRaster } from "./grammar/boundaries.ts";
import { spaces } from "./grammar/comments.ts";
import { readHeader } from "./grammar/header.ts";
import { HeaderMemo } from "./header_memo.ts";
import { SEVERAL_PLAIN_IMAGES } from "../repair/mistakes/departures.ts";
import { type Override, resolveOverride } from "../image/override.ts";
import { isStop } from "./raster/raster.ts";
import { manualReading, type Reading } from "../repair/reading.ts";
import { afterRaster } from "../repair/recovery/after_raster.ts";
import type { Context } from "../repair/recovery/context.ts";
import { CurrentImage } from "../repair/recovery/current_image.ts";
import { Findings } from "../repair/recovery/findings.ts";
import { prepareRepair } from "../repair/recovery/first_pass.ts";
import { type HeaderOutcome, recoverHeader } from "../repair/recovery/header.ts";
import { locatorOptions, open } from "../repair/recovery/open.ts";
import { recoverRows } from "../repair/recovery/raster_faults.ts";

/** The events of an input. The samples of a batch are valid until the next pull. */
export function decodeEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions = {},
): Source<RowEvent, DecodeError | E> {
  const { input, run } = feed(bytes, locatorOptions(resolveMode(options.mode)));
  const decoder = new Decoder(input, options);
  const step = Effect.tapError(
    run(Effect.suspend(() => decoder.step())),
    () => Effect.sync(() => decoder.keepOnlyWarnings()),
  );
  return fromQueue(decoder.events, step);
}

class Decoder {
  /** What the steps have yielded, and nobody has taken yet. */
  readonly events: RowEvent[] = [];
  readonly #bytes: Input;
  readonly #options: ReadOptions;
  readonly #limits: Required<Limits>;
  readonly #findings: Findings;
  readonly #littleEndian: boolean;
  /** A video would notice the measuring of each frame. */
  readonly #judgesEveryImage: boolean;
  readonly #override: Override | undefined;
  readonly #memo: HeaderMemo | undefined;
  #context: Context | undefined;
  #image: CurrentImage | undefined;
  #finished = false;

  constructor(bytes: Input, options: ReadOptions) {
    this.#bytes = bytes;
    this.#options = options;
    this.#memo = options.images === 1 ? undefined : new HeaderMemo();
    this.#limits = resolveLimits(options.limits);
    this.#littleEndian = isLittleEndian(options.byteOrder);
    this.#override = resolveOverride(options.override);
    this.#findings = new Findings(
      resolveMode(options.mode),
      (warning) => this.events.push({ _tag: "Warning", warning }),
      options.audit,
      options.inspector,
    );
    this.#judgesEveryImage = (options.audit ?? options.inspector) !== undefined;
  }

  /** Does the next piece of work, which yields at most one batch. Gives whether there is more to do. */
  step(): Effect.Effect<boolean, DecodeError> {
    const context = this.#context;
    const image = this.#image;
    const work = !context || !image
      ? this.#start()
      : image.y < image.reading.header.height
      ? this.#readRows(image)
      : this.#findNextImage(image);
    return Effect.mapEager(work, () => !this.#finished);
  }

  /** For a step that has failed. It may have taken a failed source for the end of input, and so made up its rows. */
  keepOnlyWarnings(): void {
    const warnings = this.events.splice(0).filter(({ _tag }) => _tag === "Warning");
    this.events.push(...warnings);
  }

  #start(): Effect.Effect<void, DecodeError> {
    const input = this.#bytes;
    const limits = this.#limits;
    const findings = this.#findings;
    const bare: Context = {
      input,
      limits,
      findings,
      scratch: new Scratch(),
      utf16: false,
      override: this.#override,
      mayGrow: this.#options.mayGrow,
      written: {},
    };
    const opened = this.#options.headerless ? Effect.succeed(bare) : open(bare);
    return Effect.flatMapEager(opened, (context) => this.#beginImage(this.#context = context));
  }

  #beginImage(context: Context): Effect.Effect<void, DecodeError> {
    const { input } = context;
    const { headerless } = this.#options;
    const start = input.offset;
    input.keeper = undefined;
    if (input === this.#bytes) this.#options.inspector?.onImageStart(start);
    if (headerless) {
      const reading = { ...manualReading(headerless, start), littleEndian: this.#littleEndian, isBare: true };
      // Binary pixels can only be too few, which needs no diagnosis.
      if (!reading.plain) return this.#beginRaster(new CurrentImage(context, reading, { report: undefined }), start);
      return Effect.flatMapEager(this.#prepared(context, reading), (image) => this.#beginRaster(image, start));
    }
    // The start is held, so that the header can be read again and an error can point at it.
    return input.holding(() =>
      Effect.flatMapEager(
        Effect.flatMapEager(this.#readHeader(context), (outcome) => this.#imageFor(context, outcome, start)),
        (image) => this.#beginRaster(image, start),
      )
    );
  }

  #readHeader(context: Context): Effect.Effect<HeaderOutcome, DecodeError> {
    const { input, limits } = context;
    const start = input.offset;
    const repeated = this.#memo?.recall(input);
    if (repeated) return Effect.succeed({ reading: repeated });
    const parsed = Effect.catchEager(readHeader(input, limits), () => Effect.succeed(undefined));
    return Effect.flatMapEager(parsed, (header) => {
      if (!header || context.utf16 || context.override || !isBeyondDoubt(header, input, start)) {
        input.seek(start);
        return recoverHeader(context);
      }
      const reading = manualReading(header, input.offset);
      if (!reading.plain) this.#memo?.remember(input, start, reading);
      return Effect.succeed({ reading });
    });
  }

  #imageFor(context: Context, outcome: HeaderOutcome, start: number): Effect.Effect<CurrentImage, DecodeError> {
    const { input, findings } = context;
    const { report } = outcome;
    const reading = this.#littleEndian ? { ...outcome.reading, littleEndian: true } : outcome.reading;
    const sharesFile = this.#image && (reading.plain || this.#image.reading.plain)
      ? findings.tolerate("SeveralPlainImages", SEVERAL_PLAIN_IMAGES, Effect.sync(() => barePlace(input, start)))
      : Effect.void;
    const checked = Effect.flatMapEager(sharesFile, () => this.#checkLimits(input, reading.header, start));
    return report
      ? Effect.mapEager(checked, () => new CurrentImage(context, reading, { report }))
      : Effect.flatMapEager(checked, () => this.#prepared(context, reading));
  }

  #prepared(context: Context, reading: Reading): Effect.Effect<CurrentImage, DecodeError> {
    const repairs = context.findings.mode === "repair" && this.#options.holds !== "header";
    return repairs ? prepareRepair(context, reading) : Effect.succeed(new CurrentImage(context, reading));
  }

  #beginRaster(image: CurrentImage, start: number): Effect.Effect<void, LimitExceeded> {
    const { file, reading: { header, plain } } = image;
    // Repair may have made the image larger than its header said.
    const checked = this.#checkLimits(file, header, start);
    return Effect.mapEager(checked, () => {
      if (!plain) file.locator.leaveText();
      this.#image = image;
      this.events.push({ _tag: "Header", header });
    });
  }

  #checkLimits(input: Input, header: Header, start: number): Effect.Effect<void, LimitExceeded> {
    const { holds = "rows" } = this.#options;
    const excess = holds === "header" ? undefined : excessOf(header, this.#limits, holds === "image");
    return excess ? Effect.fail(excess(barePlace(input, start))) : Effect.void;
  }

  #readRows(image: CurrentImage): Effect.Effect<void, DecodeError> {
    const { header, plain } = image.reading;
    const rows = Effect.flatMapEager(
      image.readRows(),
      (result) => isStop(result) ? recoverRows(image, result) : Effect.succeed(result),
    );
    const isLast = (data: Samples): boolean => image.y + data.length / rowSamples(header) === header.height;
    return Effect.mapEager(rows, (data) => {
      const count = data.length / rowSamples(header);
      if (isLast(data)) {
        const isJudged = !image.reading.isBare && (image.file.item === 0 || this.#judgesEveryImage);
        const warning = isJudged && image.misdescription();
        if (warning) this.events.push({ _tag: "Warning", warning });
        this.#findings.warnOfRepairs();
        if (plain) this.#findings.warnOfLongLines(image.file);
      }
      this.events.push({ _tag: "Rows", header, y: image.y, count, data });
      image.handOn(count);
    });
  }

  #afterRaster(image: CurrentImage): Effect.Effect<boolean, DecodeError> {
    const { warnsOfFiller, images } = this.#options;
    return afterRaster(image, { warnsOfFiller, searches: image.file.item + 1 !== images });
  }

  #findNextImage(image: CurrentImage): Effect.Effect<void, DecodeError> {
    const { context, file, reading } = image;
    image.leaveRaster();
    const found = this.#options.headerless
      ? Effect.flatMapEager(reading.plain ? spaces(file) : Effect.void, () => file.fill(1))
      // A raw raster is padded only at the end of input.
      : image.isPadded && !reading.plain
      ? Effect.succeed(false)
      : Effect.flatMapEager(
        nextAfterRaster(file, reading.plain),
        (next) => next === "other" ? this.#afterRaster(image) : Effect.succeed(next === "image"),
      );
    return Effect.flatMapEager(found, (another) => {
      this.#finished = !another || ++file.item === this.#options.images;
      return this.#finished ? Effect.void : this.#beginImage(context);
    });
  }
}
