import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { isImageName } from "../../../any_format/inputs.ts";
import { type OutputFormat, outputNames } from "../../../any_format/outputs.ts";
import type { ReadOptions } from "../../../any_format/read.ts";
import { Scratch } from "../../../bytes/scratch.ts";
import { plural, printable, quote } from "../../../bytes/text.ts";
import { SizeMismatch } from "../../../errors/errors.ts";
import { type Header, rowSamples, type Values } from "../../../image/image.ts";
import { type PictureEvent, rowNumberer } from "../../../image/rows.ts";
import { Comparer } from "../../../transform/comparer.ts";
import type { Comparison } from "../../../transform/difference_tally.ts";
import { type Arguments, type Option, usage } from "../../arguments/arguments.ts";
import { decimal, wholeNumber } from "../../arguments/flag_values.ts";
import { FRAME, JSON_OUTPUT, OUT_FILE, READ_FLAGS, readOptionsOf, REPAIR } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type BadFile, type ImageError, inFile, type IoError, Usage } from "../../errors.ts";
import { isStdin } from "../../host/input.ts";
import { identity } from "../../host/paths.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { type Destination, pathOrPattern, targetOf } from "../../images/destination.ts";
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

type DiffError = ImageError | IoError | BadFile;

export const command: Command = {
  usage: ["diff [flags] A B"],
  about:
    "Compares the pixels of two files, image by image. The files may have different formats and maxvals. The exit status is 1 if the pixels differ.",
  flags: [TOLERANCE, ALLOW, OUT, ONE_FRAME, JSON_OUTPUT, REPAIR, ...READ_FLAGS],
  examples: ["ppm diff golden.png render.ppm", "./raytracer | ppm diff golden.ppm - --tolerance 2 -o marked.png"],
  run: Effect.fnUntraced(function* (args, reporter) {
    const readOptions = yield* Effect.fromResult(readOptionsOf(args));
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
    const optionsFor = (file: string): ReadOptions =>
      isImageName(file) ? { ...readOptions, raw: undefined } : readOptions;
    const frame = args.get(ONE_FRAME);
    const withCursor = <A>(
      file: string,
      use: (cursor: RowCursor) => Effect.Effect<A, DiffError>,
    ): Effect.Effect<A, DiffError> =>
      frame === undefined
        ? withImages(file, optionsFor(file), reporter, (events) => use(new RowCursor(events)))
        : withImages(
          file,
          { ...optionsFor(file), images: frame + 1, holds: frame > 0 ? "image" : "rows" },
          reporter,
          (events) => use(new RowCursor(oneFrame(events, frame, file))),
        );
    const differences = new Differences(args.get(ALLOW));
    const compare = (sink?: ImageSink): Effect.Effect<void, IoError | BadFile> =>
      withCursor(
        files[0],
        (a) => withCursor(files[1], (b) => compareFiles(a, b, args.get(TOLERANCE) ?? 0, differences, sink)),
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

function showsMarks({ channels, samples }: OutputFormat): boolean {
  return channels !== "gray" && channels !== "bitmap" && samples !== "floats";
}

function destinationOf(args: Arguments): Result.Result<Destination | undefined, Usage> {
  const name = args.get(OUT);
  if (name === undefined) return Result.succeed(undefined);
  const target = targetOf(name);
  if (target && showsMarks(target)) {
    return Result.succeed({ target, options: {}, path: pathOrPattern(name) });
  }
  return usage(
    `--out is ${quote(name)}; expected the extension of a format with colours: ${outputNames("or", showsMarks)}`,
  );
}

const compareFiles = Effect.fnUntraced(function* (
  a: RowCursor,
  b: RowCursor,
  tolerance: number,
  differences: Differences,
  sink: ImageSink | undefined,
): Effect.fn.Return<void, DiffError> {
  const scratch = new Scratch();
  for (let index = 0;; index++) {
    const [first, second] = [yield* a.nextImage(), yield* b.nextImage()];
    if (!first && !second) return;
    if (!first || !second) {
      const message = `the ${first ? "second" : "first"} file has ${plural(index, "image")}, and the other has more`;
      return yield* new SizeMismatch({ message });
    }
    const comparer = yield* Effect.fromResult(Comparer.make(first, second, tolerance));
    const header = { width: first.width, height: first.height, channels: 3, maxval: 255 };
    if (sink) yield* sink.push({ _tag: "Header", header }, index);
    const marks = sink && { sink, scratch, numbered: rowNumberer(header) };
    differences.add(first, yield* compareRows(comparer, [a, first], [b, second], marks));
  }
});

/** The two files come in batches of different sizes, so each step takes as many rows as both have ready. */
const compareRows = Effect.fnUntraced(function* (
  comparer: Comparer,
  [a, first]: [RowCursor, Header],
  [b, second]: [RowCursor, Header],
  marks: { sink: ImageSink; scratch: Scratch; numbered: (data: Values) => PictureEvent } | undefined,
): Effect.fn.Return<Comparison, DiffError> {
  for (let left = first.height; left > 0;) {
    const rows = Math.min((yield* a.ready()) / rowSamples(first), (yield* b.ready()) / rowSamples(second));
    const marked = marks?.scratch.bytes(3 * first.width * rows);
    comparer.add(a.take(rows * rowSamples(first)), b.take(rows * rowSamples(second)), marked);
    left -= rows;
    if (marks && marked) yield* marks.sink.push(marks.numbered(marked), 0);
  }
  return comparer.result();
});
