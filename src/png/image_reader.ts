import * as Effect from "effect/Effect";
import { BATCH_BYTES, batchRows } from "../bytes/scratch.ts";
import { plural } from "../bytes/text.ts";
import { allocateSamples, type Header, imageSamples, rowBytes, type Samples } from "../image/image.ts";
import { batchesOf, type RowEvent, type WarningEvent } from "../image/rows.ts";
import type { Feed } from "../parser/input.ts";
import type { PngColors, PngHeader } from "./colors.ts";
import { type BadPng, damaged } from "./errors.ts";
import { type Pass, passesOf } from "./grammar.ts";
import { Scanlines } from "./scanlines.ts";
import type { PngError, PngStructure } from "./structure.ts";

export const TOO_LONG = "it has more image data than its size needs";

/** Reads the pixels of one PNG from its inflated data. */
export class ImageReader {
  done = false;
  readonly #png: PngStructure;
  readonly #colors: PngColors;
  readonly #inflated: Feed<PngError>;
  #scanlines: Scanlines | undefined;

  constructor(png: PngStructure, colors: PngColors, inflated: Feed<PngError>) {
    this.#png = png;
    this.#colors = colors;
    this.#inflated = inflated;
    inflated.input.locator.leaveText();
  }

  get header(): PngHeader {
    return this.#colors.header;
  }

  /** The next rows. The last come only when all of the PNG has been checked, and after its warnings. */
  read(): Effect.Effect<Iterable<RowEvent<PngHeader>>, PngError> {
    return this.#inflated.run(Effect.gen(() => this.#png.ihdr.interlaced ? this.#readAllPasses() : this.#readBatch()));
  }

  *#readBatch(): Effect.fn.Return<RowEvent<PngHeader>[], PngError> {
    const { header } = this;
    const [pass] = passesOf(this.#png.ihdr);
    const scanlines = this.#scanlines ??= new Scanlines(this.#inflated.input, pass, this.#png.ihdr);
    const { y } = scanlines;
    const data = yield* this.#samples(scanlines, pass);
    const warnings = scanlines.y === header.height ? yield* this.#finish() : [];
    return [...warnings, { _tag: "Rows", header, y, count: scanlines.y - y, data }];
  }

  *#readAllPasses(): Effect.fn.Return<RowEvent<PngHeader>[], PngError> {
    const { header } = this;
    const data = allocateSamples(header.maxval, imageSamples(header));
    for (const pass of passesOf(this.#png.ihdr)) {
      const scanlines = new Scanlines(this.#inflated.input, pass, this.#png.ihdr);
      for (let y = 0; y < pass.rows; y = scanlines.y) {
        scatter(yield* this.#samples(scanlines, pass), y, pass, header, data);
      }
    }
    return [...yield* this.#finish(), ...batchesOf(header, data)];
  }

  *#samples(scanlines: Scanlines, pass: Pass): Effect.fn.Return<Samples, BadPng> {
    const stored = scanlines.read(batchRows(rowBytes(this.header)));
    return this.#colors.samplesOf(yield* Effect.mapError(stored, (what) => damaged(this.#png.dataPlace, what)), pass);
  }

  *#finish(): Effect.fn.Return<WarningEvent[], PngError> {
    const [png, { strayIndices }] = [this.#png, this.#colors];
    if (yield* this.#inflated.input.fill(1)) return yield* damaged(png.dataPlace, TOO_LONG);
    while (!png.ended) yield* png.readData(BATCH_BYTES);
    this.done = true;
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
