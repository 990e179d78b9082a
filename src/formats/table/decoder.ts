/** Reads numbers as text, with no header. The Netpbm decoder takes them for a plain raster. */

import * as Effect from "effect/Effect";
import { withPauses } from "../../bytes/pauses.ts";
import { drain, expand, type Source } from "../../bytes/source.ts";
import { type DecodeError, InvalidSample, SampleOutOfRange, TruncatedRaster } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import type { Remedy } from "../../errors/remedy.ts";
import { adviceOf, helpLine, withRemedies, withRepair } from "../../errors/remedy_help.ts";
import { warningOf } from "../../errors/warnings.ts";
import { type DecodedHeader, imageSamples, MAX_MAXVAL } from "../../image/image.ts";
import { resolveLimits } from "../../image/limits.ts";
import type { PictureEvent } from "../../image/rows.ts";
import { withSmallestScale } from "../../image/smallest_scale.ts";
import type { Helpers, ReadOptions } from "../code.ts";
import { type RawFrames, rawRemedy } from "../raw/layouts.ts";
import { decodeRasters } from "../raw/rasters.ts";
import { adviceOnLines, describeTable, isFraction, KEEP_VALUES, NO_TITLES, tableRemedies, titlesIn } from "./size.ts";
import { type TableFacts, TableText, type Word } from "./text.ts";

/** `really` says what the input seems to be, if that is not bare numbers. */
export function decodeTable<E>(
  chunks: Source<Uint8Array, E>,
  frames: RawFrames,
  channels: 1 | 3,
  options: ReadOptions,
  { hasEnd, recovery }: Helpers,
  really?: Explanation,
): Source<PictureEvent, DecodeError | E> {
  const { width, height } = frames;
  const maxval = options.override?.maxval;
  const magic = channels === 3 ? "P3" : "P2";
  const header: DecodedHeader = { magic, width, height, channels, maxval: maxval ?? MAX_MAXVAL, comments: [] };
  const table = new TableText();
  const { facts } = table;
  const text = withPauses(expand(chunks, (chunk) => Effect.succeed(table.push(chunk))));
  const repairs = options.mode === "repair";
  const judge = new TableJudge(facts, frames, header, repairs);

  const refuseTitles = (title: Word): Effect.Effect<never, InvalidSample | E> => {
    // Only the rest can show whether leaving the titles out is enough.
    const rest = hasEnd ? drain(text, () => Effect.void) : Effect.void;
    return Effect.flatMap(rest, () => judge.titlesError(title, really));
  };
  const checked = Effect.tap(text, () => facts.title && !repairs ? refuseTitles(facts.title) : Effect.void);
  // A table need not end with a newline, or keep its lines short, so the rules of strict mode do not apply.
  const decoded = decodeRasters(checked, header, { ...options, mode: repairs ? "repair" : "lenient" }, recovery);
  const judged = expand(
    Effect.mapError(decoded, (error) => judge.reworded(error)),
    (event) => Effect.succeed(judge.withWarnings(event)),
  );
  return maxval === undefined ? withSmallestScale(judged, resolveLimits(options.limits)) : judged;
}

/** Adds what is known about the table to what the decoder says. */
class TableJudge {
  readonly #facts: TableFacts;
  readonly #frames: RawFrames;
  readonly #header: DecodedHeader;
  readonly #repairs: boolean;
  #hasToldOfTitles = false;

  constructor(facts: TableFacts, frames: RawFrames, header: DecodedHeader, repairs: boolean) {
    this.#facts = facts;
    this.#frames = frames;
    this.#header = header;
    this.#repairs = repairs;
  }

  titlesError(title: Word, really: Explanation | undefined): InvalidSample {
    const repairable = !really && !this.#facts.stray;
    const found = { message: `${titlesIn(this.#facts)}; expected only numbers`, help: NO_TITLES };
    return new InvalidSample({
      ...placeOf(title),
      token: title.text,
      repairable,
      ...withRepair(really ?? found, repairable),
    });
  }

  reworded<E>(error: DecodeError | E): DecodeError | E {
    if (error instanceof TruncatedRaster) {
      const sizes = this.#otherSizes();
      // Padding is for a picture that ends early, and not for what is left over after one.
      const remedies = error.imageIndex > 0 && (sizes.length > 0 || this.#facts.otherLine)
        ? sizes
        : [...sizes, ...error.remedies];
      return new TruncatedRaster({ ...error, ...withRemedies(this.#misfit(""), remedies) });
    }
    const { inexact } = this.#facts;
    if (!(error instanceof InvalidSample || error instanceof SampleOutOfRange) || error.offset !== inexact?.offset) {
      return error;
    }
    const message = isFraction(inexact) ? `the table has fractions: ${error.message}` : error.message;
    const words = withRemedies({ message, help: helpLine(adviceOf(error), [KEEP_VALUES]) }, error.remedies);
    return error._tag === "InvalidSample"
      ? new InvalidSample({ ...error, ...words })
      : new SampleOutOfRange({ ...error, ...words });
  }

  /** The event, and the warnings that belong before it. `undefined` is the end. */
  withWarnings(event: PictureEvent | undefined): PictureEvent[] {
    if (!event) return this.#exchangedSides();
    if (event._tag === "Warning" && event.warning._tag === "PaddedRaster") {
      const words = withRemedies(this.#misfit("padded the last frame with black: "), this.#otherSizes());
      return [{ _tag: "Warning", warning: { ...event.warning, ...words } }];
    }
    const { title } = this.#facts;
    if (event._tag !== "Rows" || !title || this.#hasToldOfTitles) return [event];
    this.#hasToldOfTitles = true;
    const words = { message: `repaired: ${titlesIn(this.#facts)}, so it was left out`, help: NO_TITLES };
    return [{ _tag: "Warning", warning: warningOf("StrayText", placeOf(title), words) }, event];
  }

  #misfit(done: string): Explanation {
    const { width, height, layout } = this.#frames;
    const frame = `a ${width}x${height} ${layout} frame has ${imageSamples(this.#header)}`;
    const help = helpLine("check the width and height", [adviceOnLines(this.#facts)]);
    return { message: `${done}the input has ${describeTable(this.#facts)}, but ${frame}`, help };
  }

  #otherSizes(): Remedy[] {
    return tableRemedies(this.#repairs ? { ...this.#facts, title: undefined, inexact: undefined } : this.#facts);
  }

  /** NumPy gives the height first, and so it is easy to give it first here too. */
  #exchangedSides(): PictureEvent[] {
    const { lines, inFirstLine, otherLine } = this.#facts;
    const { width, height, channels } = this.#header;
    const isExchanged = !otherLine && lines === width && inFirstLine === height * channels && width !== height;
    if (!isExchanged || Math.min(width, height) === 1) return [];
    const found = {
      message: `the input has ${describeTable(this.#facts)}, so the width and the height seem to be exchanged`,
      help: "give the width first",
    };
    const words = withRemedies(found, [rawRemedy({ ...this.#frames, width: height, height: width })]);
    return [{ _tag: "Warning", warning: warningOf("Misdescribed", { offset: 0, imageIndex: 0 }, words) }];
  }
}

function placeOf({ offset, line }: Word): Place {
  return { offset, imageIndex: 0, line, column: 1 };
}
