import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { NO_BYTES } from "../../bytes/bytes.ts";
import { BATCH_BYTES, batchRows } from "../../bytes/scratch.ts";
import { plural } from "../../bytes/text.ts";
import { placeOf } from "../../errors/place.ts";
import {
  allocateSamples,
  asSamples,
  type Header,
  imageSamples,
  rowBytes,
  rowSamples,
  type Samples,
} from "../../image/image.ts";
import { type Limits, paddingExcess } from "../../image/limits.ts";
import { batchesOf, type RowEvent, rowNumberer, type WarningEvent } from "../../image/rows.ts";
import type { Feed } from "../../parser/input.ts";
import type { Pipeline } from "../../transform/pipeline.ts";
import type { PngColors, PngHeader } from "./colors.ts";
import { BadPng, damage } from "./errors.ts";
import { type Pass, passesOf } from "./grammar.ts";
import { Scanlines } from "./scanlines.ts";
import type { PngError, PngStructure } from "./structure.ts";

type Events = Iterable<RowEvent<PngHeader>>;

/** Reads the pixels of one PNG from its inflated data. */
export class ImageReader {
  done = false;
  /** Of the picture as it is shown. */
  readonly header: PngHeader;
  readonly #png: PngStructure;
  readonly #limits: Required<Limits>;
  readonly #colors: PngColors;
  readonly #shown: Pipeline;
  readonly #numbered: (data: Samples) => RowEvent<PngHeader>;
  readonly #inflated: Feed<PngError>;
  #scanlines: Scanlines | undefined;
  #y = 0;
  /** The rows have broken off, and repair fills the rest with black. */
  #broken = false;

  constructor(
    png: PngStructure,
    colors: PngColors,
    shown: Pipeline,
    inflated: Feed<PngError>,
    limits: Required<Limits>,
  ) {
    this.#png = png;
    this.#colors = colors;
    this.#shown = shown;
    this.header = { ...shown.header, comments: png.comments };
    this.#numbered = rowNumberer(this.header);
    this.#inflated = inflated;
    this.#limits = limits;
    inflated.input.locator.leaveText();
  }

  /** What follows in the input is no chunk, and has been reported. */
  get breaksOff(): boolean {
    return this.#png.brokenEnd !== undefined && !this.#png.hasEnd;
  }

  /** The next rows. The last come only when all of the PNG has been checked, and after its warnings. */
  read(): Effect.Effect<Events, PngError> {
    return this.#inflated.run(Effect.gen(() => this.#png.ihdr.interlaced ? this.#readAllPasses() : this.#readBatch()));
  }

  *#readBatch(): Effect.fn.Return<Events, PngError> {
    const { header } = this.#colors;
    const [pass] = passesOf(this.#png.ihdr);
    const scanlines = this.#scanlines ??= new Scanlines(this.#inflated.input, pass, this.#png.ihdr);
    const black = Math.min(batchRows(rowBytes(header)), header.height - this.#y) * rowSamples(header);
    const data = (yield* this.#samples(scanlines, pass)) ?? allocateSamples(header.maxval, black);
    this.#y += data.length / rowSamples(header);
    const warnings = this.#y === header.height ? yield* this.#finish() : [];
    return this.#events(warnings, [data]);
  }

  *#readAllPasses(): Effect.fn.Return<Events, PngError> {
    const { header } = this.#colors;
    const data = allocateSamples(header.maxval, imageSamples(header));
    for (const pass of passesOf(this.#png.ihdr)) {
      const scanlines = new Scanlines(this.#inflated.input, pass, this.#png.ihdr);
      for (let y = 0; y < pass.rows && !this.#broken; y = scanlines.y) {
        scatter((yield* this.#samples(scanlines, pass)) ?? NO_BYTES, y, pass, header, data);
      }
    }
    return this.#events(yield* this.#finish(), batchesOf(header, data));
  }

  *#events(warnings: readonly WarningEvent[], stored: Iterable<Samples>): Generator<RowEvent<PngHeader>> {
    yield* warnings;
    for (const batch of stored) {
      for (const rows of this.#shown.push(batch)) yield this.#numbered(asSamples(rows));
    }
  }

  *#samples(scanlines: Scanlines, pass: Pass): Effect.fn.Return<Samples | undefined, PngError> {
    if (this.#broken) return undefined;
    const png = this.#png;
    const { header } = this.#colors;
    const stored = yield* Effect.result(scanlines.read(batchRows(rowBytes(header))));
    if (Result.isSuccess(stored)) return this.#colors.samplesOf(stored.success, pass);
    const excess = paddingExcess(header, this.#limits, this.#y * rowSamples(header));
    const { message, help } = damage(stored.failure);
    if (excess) return yield* png.repairs ? excess(png.dataPlace) : new BadPng({ ...png.dataPlace, message, help });
    const padded = png.repairs ? `${message}; the missing pixels were filled with zeros` : message;
    const unread = png.breaksOffEarly || this.#inflated.input.available > pass.stride;
    yield* png.repairable("PaddedRaster", png.dataPlace, { message: padded, help, unread });
    this.#broken = true;
    return undefined;
  }

  *#finish(): Effect.fn.Return<WarningEvent[], PngError> {
    const png = this.#png;
    const { strayIndices } = this.#colors;
    const { input } = this.#inflated;
    const end = input.offset;
    // The checksum comes after all of the data.
    while (yield* input.fill(1)) input.advance(input.available);
    if (input.offset > end && !this.#broken) {
      png.warn("TrailingData", png.dataPlace, {
        message: `the PNG has ${
          plural(input.offset - end, "byte")
        } of image data after its last row, which were not used`,
        help: "check that the height is right in the program that wrote it",
      });
    }
    while (!png.ended) yield* png.readData(BATCH_BYTES);
    this.done = true;
    if (png.brokenEnd && !this.#broken) {
      const help = "every pixel was read; ppm convert writes the file again with a correct end";
      png.warn("PngEnd", placeOf(png.brokenEnd), { message: png.brokenEnd.message, help, unread: png.breaksOffEarly });
    }
    if (strayIndices > 0) {
      png.warn("PaletteIndex", png.dataPlace, {
        message: `an index past the end of the palette was read as black, in ${plural(strayIndices, "pixel")}`,
        help: "the program that wrote the PNG made its palette too short",
      }, strayIndices);
    }
    return png.warnings.map((warning) => ({ _tag: "Warning", warning }));
  }
}

/** Puts rows of a pass, from its row `first` on, in their places in the image. */
function scatter(rows: Samples, first: number, pass: Pass, { width, channels }: Header, image: Samples): void {
  const gap = (pass.across - 1) * channels;
  for (let from = 0, y = pass.y + first * pass.down; from < rows.length; y += pass.down) {
    for (let to = (y * width + pass.x) * channels, x = 0; x < pass.columns; x++, to += gap) {
      for (let c = 0; c < channels; c++) image[to++] = rows[from++];
    }
  }
}
