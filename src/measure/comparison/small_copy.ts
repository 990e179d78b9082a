/** A small copy of a picture, made while its rows go by. It keeps the shapes, and hides the noise of a render. */

import * as Result from "effect/Result";
import type { UnsupportedFormat } from "../../errors/errors.ts";
import { hasAlpha } from "../../image/channels.ts";
import { MAX_MAXVAL, type PictureHeader, type Size, type Values } from "../../image/image.ts";
import { flatten, WHITE, widen } from "../../transform/color.ts";
import { AREA } from "../../transform/filters.ts";
import { type Pipeline, planPipeline, type Transform } from "../../transform/pipeline.ts";
import { resampled } from "../../transform/resample.ts";
import { toMaxval } from "../../transform/tone.ts";
import { visible } from "../../transform/visible.ts";

/** The copy is square, so that a turned picture has the same cells. A cell should hold about 8 x 8 pixels. */
const SIDE = { least: 8, most: 24, cell: 8 };

export class SmallCopy {
  readonly original: Size;
  readonly hasAlpha: boolean;
  readonly side: number;
  /** Red, green and blue of each cell, from 0 to 1. They stay 0 if the channels cannot be looked at. */
  readonly levels: Float32Array;
  readonly #pipeline: Pipeline | undefined;
  #filled = 0;

  /** Both copies have the same number of cells. */
  static pair(a: PictureHeader, b: PictureHeader): [SmallCopy, SmallCopy] {
    const cells = Math.round(Math.sqrt(Math.min(a.width * a.height, b.width * b.height)) / SIDE.cell);
    const side = Math.min(Math.max(cells, SIDE.least), SIDE.most);
    return [new SmallCopy(a, side), new SmallCopy(b, side)];
  }

  private constructor(header: PictureHeader, side: number) {
    this.original = header;
    this.hasAlpha = hasAlpha(header);
    this.side = side;
    this.levels = new Float32Array(3 * side * side);
    const transforms: Transform<UnsupportedFormat>[] = [
      visible,
      toMaxval(header.floats ? MAX_MAXVAL : header.maxval),
      (input) => Result.succeed(resampled(input, { width: side, height: side, floats: true }, AREA)),
      flatten(WHITE),
      widen({ colors: 3, alpha: false }),
    ];
    // The rows of a very wide picture would take far more memory here than in the comparison itself.
    if (header.width <= 2 ** 20) this.#pipeline = Result.getOrUndefined(planPipeline(header, transforms));
  }

  add(rows: Values): void {
    if (!this.#pipeline) return;
    const { header: { maxval }, push } = this.#pipeline;
    for (const cells of push(rows)) {
      for (let i = 0; i < cells.length; i++) this.levels[this.#filled++] = cells[i] / maxval;
    }
  }
}
