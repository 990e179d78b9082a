import * as Effect from "effect/Effect";
import { asBytes, isSpace, latin1 } from "../../bytes/bytes.ts";
import type { EagerEffect } from "../../parser/eager.ts";
import type { Scratch } from "../../bytes/scratch.ts";
import type { DecodeError, Nonconforming } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Remedy } from "../../errors/remedy.ts";
import { withRemedies, withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import type { Samples } from "../../image/image.ts";
import type { Input } from "../../parser/input.ts";
import { textPlace } from "../../parser/places.ts";
import { OPENING_LENGTH } from "../../netpbm/grammar/magic.ts";
import { type RasterCause, withCauses, withSuggestion } from "../mistakes/cause.ts";
import { diagnose, type RasterReport } from "../mistakes/diagnose.ts";
import { LEAD_LENGTH, OPENING_EVIDENCE } from "../mistakes/held_image.ts";
import { LINES_AFTER_HEADER } from "../mistakes/layout.ts";
import { misdescription } from "../mistakes/misdescription.ts";
import { isOtherSize } from "../mistakes/suggestions.ts";
import { opensAsText } from "../mistakes/transport.ts";
import { paddingReader } from "./padding.ts";
import type { PlainReader } from "../../netpbm/raster/plain_reader.ts";
import type { RasterReader, RasterSource, Shortcuts, Stop } from "../../netpbm/raster/raster.ts";
import type { RawReader } from "../../netpbm/raster/raw_reader.ts";
import { readerFor } from "../../netpbm/raster/reader.ts";
import { RowLines } from "../evidence/row_lines.ts";
import type { Reading } from "../reading.ts";
import type { Context } from "./context.ts";
import { EarlierRows } from "../evidence/earlier_rows.ts";
import type { Tallied } from "./findings.ts";
import { type Edge, holdImage } from "./hold_image.ts";
import { type RepairedInput, repairedInput } from "./repaired_input.ts";

interface Fault {
  /** Repair could fix this fault by itself. */
  readonly fixable: boolean;
  readonly seenWhole?: boolean;
  readonly ofLength?: boolean;
  readonly tooBright?: boolean;
}

interface Diagnosed {
  /** `undefined` for an image that is too large to hold. */
  readonly report: RasterReport | undefined;
  /** The offset of the first fault. */
  readonly faultAt: number;
}

/** The state of the image that is being read: its reader, and what is known about its faults. */
export class CurrentImage implements RasterSource {
  readonly context: Context;
  readonly reading: Reading;
  readonly reader: PlainReader | RawReader;
  readonly lines: RowLines | undefined;
  readonly #earlier = new EarlierRows();
  /** Takes the place of `reader` once the raster has ended early. */
  #padding: RasterReader | undefined;
  #y = 0;
  #diagnosis: Diagnosed | undefined;
  /** The causes that are known and have not been repaired. */
  #causes: readonly RasterCause[] = [];
  /** The fault at the cursor needs an error of its own, and must not be counted twice. */
  #errorWanted = false;
  #shortcuts: Shortcuts = {};
  #repaired: RepairedInput | undefined;
  #edge: Edge | undefined;

  /**
   * The cursor is at the raster. `known` is what an earlier look at the same image found, and `reading` has repaired.
   */
  constructor(context: Context, reading: Reading, known?: { report: RasterReport | undefined }) {
    this.context = context;
    this.reading = reading;
    this.#diagnosis = known && { ...known, faultAt: 0 };
    if (known?.report?.beyondRepair) this.#causes = known.report.causes;
    this.#repaired = repairedInput(context.input, reading, this.report?.textEnd ?? 0);
    this.lines = reading.plain ? new RowLines(reading.header) : undefined;
    this.reader = readerFor(reading, this);
    context.input.keeper = this;
  }

  get input(): Input {
    return this.#repaired?.input ?? this.context.input;
  }

  get file(): Input {
    return this.context.input;
  }

  get scratch(): Scratch {
    return this.context.scratch;
  }

  /** How many rows have been handed on. */
  get y(): number {
    return this.#y;
  }

  get isPadded(): boolean {
    return this.#padding !== undefined;
  }

  /** `diagnose` has finished, or is not needed. */
  get diagnosed(): boolean {
    return this.#diagnosis !== undefined;
  }

  get report(): RasterReport | undefined {
    return this.#diagnosis?.report;
  }

  get faultAt(): number {
    return this.#diagnosis?.faultAt ?? 0;
  }

  get hasCauses(): boolean {
    return this.#causes.length > 0;
  }

  get shortcuts(): Shortcuts {
    return this.#shortcuts;
  }

  allowShortcuts(more: Shortcuts): void {
    this.#shortcuts = { ...this.#shortcuts, ...more };
  }

  readRows(): EagerEffect<Samples | Stop> {
    return (this.#padding ?? this.reader).read();
  }

  handOn(rows: number): void {
    this.#y += rows;
  }

  /** From now on, `readRows` gives the start of a row, and then black. */
  padAfter(partialRow: Samples): void {
    const { header } = this.reading;
    this.#padding = paddingReader(header, header.height - this.#y, partialRow, this.scratch);
  }

  /** Counts the fault at the cursor if that is all it needs. Otherwise it gives false, until `reportFault`. */
  countFault(kind: Tallied | undefined): boolean {
    this.#errorWanted ||= !this.context.findings.count(kind);
    return !this.#errorWanted;
  }

  /** Fails with `error`, unless the mode repairs this kind of fault or only lists it. */
  reportFault<E extends DecodeError>(kind: Tallied | undefined, error: E, count = 1): Effect.Effect<void, E> {
    this.#errorWanted = false;
    return this.context.findings.report(this.report?.beyondRepair ? undefined : kind, error, count);
  }

  remember(rows: Samples): void {
    const { plain, header: { maxval } } = this.reading;
    if (plain) this.#earlier.seeSamples(rows, maxval);
    else this.#earlier.seeBytes(asBytes(rows), maxval);
  }

  /** The offset in the file for one in `input`. */
  origin(at: number): number {
    return this.#repaired ? this.#repaired.origin(at) : at;
  }

  /** The first bytes of the raster, one character each. */
  get opening(): string {
    return this.#readEdge().opening;
  }

  /** Whether the raster opened in a way that gives even harmless data after it a meaning. */
  get opensOddly(): boolean {
    const { utf8 } = this.#earlier;
    const opening = this.opening.slice(0, this.file.offset - this.reading.start + OPENING_LENGTH);
    return !this.reading.plain &&
      (LINES_AFTER_HEADER.test(opening) || (utf8.possible && utf8.pairs > 0) ||
        opensAsText(opening, this.reading.header));
  }

  /** Holds the rest of the image and asks mistakes/ about it, once. `index` samples lie before the cursor. */
  diagnose(index: number): Effect.Effect<void> {
    if (this.diagnosed) return Effect.void;
    const faultAt = this.origin(this.input.offset);
    const known = { reading: this.reading, earlier: this.#earlier, index, edge: () => this.#readEdge() };
    return Effect.map(holdImage(this.context, known), (held) => {
      this.#diagnosis = { report: held && diagnose(held), faultAt };
      this.#causes = this.report?.causes ?? [];
    });
  }

  /** Reads on with the repair that loses nothing, if there is one, and says so. */
  repairLosslessly(): Effect.Effect<void, Nonconforming> {
    const { report, file, context: { findings } } = this;
    const cause = report?.lossless;
    if (!cause?.reading || !report || !this.#causes.includes(cause)) return Effect.void;
    this.#causes = this.#causes.filter((other) => other !== cause);
    this.#repaired = repairedInput(file, cause.reading, report.textEnd);
    return Effect.flatMap(textPlace(file), (place) => findings.repaired(cause, place));
  }

  /** Adds the causes to what was found, and offers repair if that is true. */
  explain(found: Explanation, about: Fault): Explanation & { repairable: boolean } {
    const { fixable, seenWhole = true, ofLength, tooBright } = about;
    const { size, maxval } = this.report?.suggestions ?? {};
    const sized = ofLength || this.report?.fits || isOtherSize(size) ? size : undefined;
    const repairable = this.report ? this.report.repairable && (seenWhole || fixable) : fixable;
    const words = [tooBright ? maxval : undefined, sized].reduce<Explanation>(
      withSuggestion,
      withCauses(found, this.#causes),
    );
    // Any other remedy would leave the picture slanted or cut off.
    const remedies = isOtherSize(sized) ? sized?.remedies : withRepair(words, repairable).remedies;
    return { ...withRemedies(words, this.#usable(remedies)), repairable };
  }

  /** The words about data that follows the raster, with the size that would read it. */
  withSize(found: Explanation): Explanation {
    const words = withSuggestion(found, this.report?.suggestions.size);
    return withRemedies(words, this.#usable(words.remedies));
  }

  /** Adds the remedy that reads the picture as the header describes it, and leaves the rest unread. */
  withStatedSize(words: Explanation): Explanation {
    // Such evidence does not come about by chance, and that reading would be only noise.
    if (this.#causes.some(({ reading, certain, respect }) => !reading || (certain && respect))) return words;
    const { width, height } = this.reading.header;
    const override = { ...this.context.override, width, height };
    const remedy = { purpose: `read only the ${width}x${height} that the header gives`, options: { override } };
    return withRemedies(words, this.#usable([...words.remedies ?? [], remedy]));
  }

  /** An override applies to every image of the input, so it would spoil those that came before this one. */
  #usable(remedies: readonly Remedy[] = []): readonly Remedy[] {
    return this.file.item === 0 ? remedies : remedies.filter(({ options }) => !options.override);
  }

  /** After the last row: a warning if the image conforms, but another reading gives a far better picture. */
  misdescription(): Warning | undefined {
    const { file, reading, report, context: { override } } = this;
    if (report ? !report.fits : this.faultAt > 0 || this.#padding || override) return undefined;
    const found = report
      ? report.suggestions.size
      : misdescription(this.#earlier.strips, reading, reading.plain ? this.opening : "");
    const words = found && withRemedies(found, this.#usable(found.remedies));
    return words && warningOf("Misdescribed", { offset: reading.start, imageIndex: file.item }, words);
  }

  /** Moves the file's cursor to where the reader has got. */
  leaveRaster(): void {
    const repaired = this.#repaired;
    if (!repaired) return;
    const { input } = repaired;
    if (this.reading.plain) input.advanceWhile(isSpace);
    this.file.seek(repaired.origin(input.offset));
    this.#repaired = undefined;
  }

  /** The window is about to move. It keeps the start of the raster until that has been seen, and text for longer. */
  keptFrom(earliest: number): number {
    this.#earlier.catchUp();
    if (this.diagnosed) return Infinity;
    const { limits } = this.context;
    const { start, plain, escapes, header } = this.reading;
    if (earliest - start < OPENING_EVIDENCE) return start;
    const { opening } = this.#edge ??= this.#readEdge();
    const keeps = !plain && earliest - start <= limits.image &&
      (escapes !== undefined || opensAsText(opening, header));
    return keeps ? start : Infinity;
  }

  #readEdge(): Edge {
    const { start } = this.reading;
    return this.#edge ?? {
      lead: latin1(this.file.between(start - LEAD_LENGTH, start)),
      opening: latin1(this.file.between(start, start + OPENING_EVIDENCE)),
    };
  }
}
