import * as Result from "effect/Result";
import { batchRows, Scratch } from "../../bytes/scratch.ts";
import { plural, quote } from "../../bytes/text.ts";
import { refuse, SizeMismatch, type UnsupportedFormat } from "../../errors/errors.ts";
import { knownLayout, standardTupleType } from "../../image/channels.ts";
import { type Header, type PictureHeader, rowSamples, type Values } from "../../image/image.ts";
import { widen } from "../../transform/color.ts";
import { type Pipeline, planPipeline, type Transform } from "../../transform/pipeline.ts";
import { toMaxval } from "../../transform/tone.ts";
import { visible } from "../../transform/visible.ts";
import { type Comparison, DifferenceTally, type Marks } from "./difference_tally.ts";
import { NoiseMarks } from "./noise_marks.ts";
import { type Leeway, noiseAllowedBy } from "./verdict.ts";

export type CompareError = SizeMismatch | UnsupportedFormat;

/** Compares two pictures as their rows go by. */
export class Comparer {
  readonly #headers: readonly PictureHeader[];
  readonly #pipelines: readonly Pipeline[];
  readonly #tally: DifferenceTally;

  /** The one rule for whether two pictures can be compared, and how. Both get the channels and the scale that hold either. */
  static make(a: PictureHeader, b: PictureHeader, tolerance: number): Result.Result<Comparer, CompareError> {
    if (a.width !== b.width || a.height !== b.height) {
      return mismatch(`the images differ in size: ${a.width}x${a.height} and ${b.width}x${b.height}`);
    }
    const scale = a.floats === b.floats
      ? toMaxval(Math.max(a.maxval, b.maxval))
      : floatsOnScale((a.floats ? b : a).maxval);
    return Result.gen(function* () {
      const transforms = [...yield* commonChannels(a, b), ...a.floats && b.floats ? [] : [scale]];
      return new Comparer([a, b], [yield* planPipeline(a, transforms), yield* planPipeline(b, transforms)], tolerance);
    });
  }

  private constructor(headers: readonly PictureHeader[], pipelines: readonly Pipeline[], tolerance: number) {
    this.#headers = headers;
    this.#pipelines = pipelines;
    this.#tally = new DifferenceTally(pipelines[0].header, tolerance);
  }

  /** Takes the same rows of each picture. */
  add(rowsOfA: Values, rowsOfB: Values, marks?: Marks): void {
    const height = rowsOfA.length / rowSamples(this.#headers[0]);
    this.#eachBatch(rowsOfA, rowsOfB, (a, b, y) => this.#tally.add(a, b, marks?.subarray(y * marks.length / height)));
  }

  /**
   * Makes a function to call in place of `add`, which also gives the next RGB rows of a picture of the differences. They
   * may come a few rows late, and are valid until the next call.
   */
  marker(leeway: Leeway): (rowsOfA: Values, rowsOfB: Values) => Uint8Array {
    const { header } = this.#pipelines[0];
    const output = new Scratch();
    const minPsnr = noiseAllowedBy(leeway);
    let noise: NoiseMarks | undefined;
    return (rowsOfA, rowsOfB) => {
      if (minPsnr === undefined) {
        const marks = output.bytes(3 * rowsOfA.length / this.#headers[0].channels);
        this.add(rowsOfA, rowsOfB, marks);
        return marks;
      }
      let filled = 0;
      this.#eachBatch(rowsOfA, rowsOfB, (a, b) => {
        this.#tally.add(a, b);
        const marks = (noise ??= new NoiseMarks(header, minPsnr)).push(a, b);
        output.bytes(filled + marks.length).set(marks, filled);
        filled += marks.length;
      });
      return output.bytes(filled);
    };
  }

  /** It converts a batch at a time, which needs little memory. `y` counts from the first of these rows. */
  #eachBatch(rowsOfA: Values, rowsOfB: Values, visit: (a: Values, b: Values, y: number) => void): void {
    const headers = this.#headers;
    const pipelines = this.#pipelines;
    const height = rowsOfA.length / rowSamples(headers[0]);
    const step = batchRows(4 * Math.max(...[...headers, pipelines[0].header].map(rowSamples)));
    for (let y = 0; y < height; y += step) {
      const [[a], [b]] = [rowsOfA, rowsOfB].map((rows, side) => {
        const length = rowSamples(headers[side]);
        return pipelines[side].push(rows.subarray(y * length, (y + step) * length));
      });
      visit(a, b, y);
    }
  }

  result(): Comparison {
    return this.#tally.result();
  }
}

function mismatch(message: string): Result.Result<never, SizeMismatch> {
  return Result.fail(new SizeMismatch({ message }));
}

/** Equal numbers say nothing unless the channels mean the same. */
function commonChannels(a: Header, b: Header): Result.Result<Transform<UnsupportedFormat>[], CompareError> {
  if (a.channels === b.channels && a.tupleType === b.tupleType) return Result.succeed([]);
  const first = knownLayout(a);
  const second = knownLayout(b);
  if (first && second) return Result.succeed([visible, widen(first), widen(second)]);
  if (a.channels !== b.channels) {
    return mismatch(`the images differ in depth: ${a.channels} and ${plural(b.channels, "channel")}`);
  }
  const names = [a, b].map((header) => quote(header.tupleType ?? standardTupleType(header) ?? "")).join(" and ");
  return refuse(
    `the channels may not mean the same: the tuple types are ${names}`,
    "if they do mean the same, give both files the same TUPLTYPE",
  );
}

/** Floats from 0 to 1 are rounded as the integers were. The others are not clamped, so they equal no integer. */
function floatsOnScale(maxval: number): Transform {
  return (header) =>
    Result.succeed(
      header.floats && {
        header: { ...header, maxval },
        run(source, target): void {
          for (let i = 0; i < source.length; i++) {
            const level = source[i];
            target[i] = level >= 0 && level <= 1 ? Math.floor(level * maxval + 0.5) : level * maxval;
          }
        },
      },
    );
}
