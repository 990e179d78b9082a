import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { developedFloats } from "../../../any_format/develop.ts";
import type { ReadOptions } from "../../../any_format/read.ts";
import { Scratch } from "../../../bytes/scratch.ts";
import { plural, printable, quote } from "../../../bytes/text.ts";
import { SizeMismatch } from "../../../errors/errors.ts";
import type { Warning } from "../../../errors/warnings.ts";
import { type Header, rowSamples } from "../../../image/image.ts";
import type { FloatsEvent } from "../../../pfm/decoder.ts";
import { compareImages, Comparer } from "../../../transform/compare.ts";
import type { Comparison } from "../../../transform/difference_tally.ts";
import { type Arguments, type Option, usage } from "../../arguments/arguments.ts";
import { decimal, wholeNumber } from "../../arguments/flag_values.ts";
import { FRAME, JSON_OUTPUT, OUT_FILE, READING_FLAGS, readingOf, REPAIR } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type BadFile, type ImageError, inFile, type IoError, Usage } from "../../errors.ts";
import { isStdin } from "../../host/input.ts";
import { identity } from "../../host/paths.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { type Destination, pathOrPattern, targetOf, withoutGz } from "../../images/destination.ts";
import { withImages } from "../../images/read_images.ts";
import { RowCursor } from "../../images/row_cursor.ts";
import { type ImageSink, withSink } from "../../images/write_images.ts";
import { findingAsJson, findingOf } from "../../report/finding.ts";
import { toJson } from "../../report/json.ts";
import { Differences } from "./differences.ts";
import { oneFrame } from "./one_frame.ts";

const TOLERANCE: Option<number> = {
  name: "tolerance",
  placeholder: "N",
  expected: "a number from 0 up",
  help: "count two samples as equal if they differ by at most N, measured with the larger maxval (default 0)",
  parse: decimal(Number.isFinite),
};

/** Gives how many of so many pixels may differ. */
const ALLOW: Option<(pixels: number) => number> = {
  name: "allow",
  placeholder: "N",
  expected: "a number of pixels such as 10, or a percentage such as 0.5%",
  help: "succeed even if this many pixels differ; 0.5% means that part of all pixels",
  parse(text): ((pixels: number) => number) | undefined {
    const value = text.endsWith("%") ? decimal((share) => share <= 100)(text.slice(0, -1)) : wholeNumber(0).parse(text);
    if (value === undefined) return undefined;
    // The margin keeps a product such as 0.29 * 100 from falling just short of a whole number.
    return (pixels) => text.endsWith("%") ? Math.floor(value * pixels / 100 + 1e-7) : value;
  },
};

const ONE_FRAME: Option<number> = {
  ...FRAME,
  help: "compare only image N of each file that holds several; the first image is 0",
};

const OUT: Option<string> = { ...OUT_FILE, help: "write a pale copy of A with the differing pixels in red" };

const AS_FLOATS = "to compare floats as they are, give two PFMs";

type Cursor = RowCursor<FloatsEvent>;
type DiffError = ImageError | IoError | BadFile;

export const command: Command = {
  usage: ["diff [flags] A B"],
  about:
    "Compares the pixels of two files, image by image. The files may have different formats and maxvals. The exit status is 1 if the pixels differ.",
  flags: [TOLERANCE, ALLOW, OUT, ONE_FRAME, JSON_OUTPUT, REPAIR, ...READING_FLAGS],
  examples: ["ppm diff golden.png render.ppm", "./raytracer | ppm diff golden.ppm - --tolerance 2 -o marked.png"],
  run: Effect.fnUntraced(function* (args, reporter) {
    const reading = yield* Effect.fromResult(readingOf(args));
    const destination = yield* Effect.fromResult(destinationOf(args));
    const files = expandWildcards(args.operands);
    if (files.length !== 2) return yield* new Usage({ message: `diff needs two files, and got ${files.length}` });
    if (files.every(isStdin)) return yield* new Usage({ message: "standard input (-) can be read only once" });

    const out = destination?.path;
    if (typeof out === "string" && identity(out) !== undefined && files.map(identity).includes(identity(out))) {
      return yield* new Usage({
        message: `--out would replace ${printable(out)}, which is an input`,
        help: "choose another name, such as -o diff.png",
      });
    }
    // A raw frame is usually held against a golden image that has a header.
    const readingFor = (file: string): ReadOptions =>
      (targetOf(withoutGz(file)) ?? "raw") === "raw" ? reading : { ...reading, raw: undefined };
    const frame = args.get(ONE_FRAME);
    const withCursor = <A>(
      file: string,
      use: (cursor: Cursor) => Effect.Effect<A, DiffError>,
    ): Effect.Effect<A, DiffError> =>
      frame === undefined
        ? withImages(file, readingFor(file), reporter, (events) => use(new RowCursor(events)))
        : withImages(
          file,
          { ...readingFor(file), images: frame + 1, holds: frame > 0 ? "image" : "rows" },
          reporter,
          (events) => use(new RowCursor(oneFrame(events, frame, file))),
        );
    const differences = new Differences(args.get(ALLOW));
    const warn = (warning: Warning, side: 0 | 1): void => reporter.warn(warning, files[side]);
    const compare = (sink?: ImageSink): Effect.Effect<void, IoError | BadFile> =>
      withCursor(
        files[0],
        (a) => withCursor(files[1], (b) => compareFiles(a, b, args.get(TOLERANCE) ?? 0, differences, sink, warn)),
      ).pipe(Effect.mapError(inFile(files[1])));
    const outcome = yield* Effect.result(destination ? withSink(destination, files, reporter, compare) : compare());

    if (Result.isFailure(outcome)) {
      reporter.fail(outcome.failure);
      const error = findingAsJson(findingOf(outcome.failure));
      if (args.has(JSON_OUTPUT)) yield* reporter.print(`${toJson({ equal: false, error })}\n`);
      return false;
    }

    reporter.failed = !differences.equal;
    if (args.has(JSON_OUTPUT)) yield* reporter.print(`${toJson(differences.asJson())}\n`);
    else if (!reporter.quiet) yield* reporter.print(differences.asText());
    return differences.equal;
  }),
};

function destinationOf(args: Arguments): Result.Result<Destination | undefined, Usage> {
  const name = args.get(OUT);
  if (name === undefined) return Result.succeed(undefined);
  const target = targetOf(name);
  if (target === "png" || target === "ppm" || target === "pam" || target === "pnm") {
    return Result.succeed({ target, plain: false, path: pathOrPattern(name) });
  }
  return usage(`--out is ${quote(name)}; expected a name that ends in .png, .ppm, .pam or .pnm`);
}

const compareFiles = Effect.fnUntraced(function* (
  a: Cursor,
  b: Cursor,
  tolerance: number,
  differences: Differences,
  sink: ImageSink | undefined,
  warn: (warning: Warning, side: 0 | 1) => void,
): Effect.fn.Return<void, DiffError> {
  const marks = sink && { sink, scratch: new Scratch() };
  for (let index = 0;; index++) {
    const [first, second] = [yield* a.nextImage(), yield* b.nextImage()];
    if (!first && !second) return;
    if (!first || !second) {
      const message = `the ${first ? "second" : "first"} file has ${plural(index, "image")}, and the other has more`;
      return yield* new SizeMismatch({ message });
    }
    const size = "image" in first ? first.image : first;
    const begun = Effect.suspend(() =>
      sink?.begin({ width: size.width, height: size.height, channels: 3, maxval: 255 }, index) ?? Effect.void
    );
    if ("image" in first && "image" in second) {
      const marked = marks?.scratch.bytes(3 * size.width * size.height);
      differences.add(
        size,
        yield* Effect.fromResult(compareImages(first.image, second.image, { tolerance }, marked && (() => marked))),
      );
      if (sink && marked) yield* Effect.flatMap(begun, () => sink.rows(marked, true));
      continue;
    }
    // Floats are rounded to the scale of the integers that they are held against.
    const maxval = "maxval" in first ? first.maxval : "maxval" in second ? second.maxval : undefined;
    const [left, right] = ([[a, first, 0], [b, second, 1]] as const).map(([cursor, start, side]) =>
      "image" in start
        ? cursor.supply(developedFloats(start, { maxval }, (warning) => warn({ ...warning, help: AS_FLOATS }, side)))
        : start
    );
    const comparer = yield* Effect.fromResult(Comparer.make(left, right, tolerance));
    yield* begun;
    differences.add(size, yield* compareRows(comparer, [a, left], [b, right], marks));
  }
});

/** The two files come in batches of different sizes, so each step takes as many rows as both have ready. */
const compareRows = Effect.fnUntraced(function* (
  comparer: Comparer,
  [a, first]: [Cursor, Header],
  [b, second]: [Cursor, Header],
  marks: { sink: ImageSink; scratch: Scratch } | undefined,
): Effect.fn.Return<Comparison, DiffError> {
  for (let left = first.height; left > 0;) {
    const rows = Math.min((yield* a.ready()) / rowSamples(first), (yield* b.ready()) / rowSamples(second));
    const marked = marks?.scratch.bytes(3 * first.width * rows);
    comparer.add(a.take(rows * rowSamples(first)), b.take(rows * rowSamples(second)), marked);
    left -= rows;
    if (marks && marked) yield* marks.sink.rows(marked, left === 0);
  }
  return comparer.result();
});
