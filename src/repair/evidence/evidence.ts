import { asBytes, latin1 } from "../../bytes/bytes.ts";
import type { Samples } from "../../image/image.ts";
import type { OpenFile } from "../../netpbm/open_file.ts";
import type { Watcher } from "../../netpbm/raster/raster.ts";
import type { Reading } from "../reading.ts";
import { EarlierRows } from "./earlier_rows.ts";
import { LEAD_LENGTH, OPENING_EVIDENCE, opensAsText } from "./opening.ts";
import { RowLines } from "./row_lines.ts";

/** The last bytes of a header and the first of its raster, one character each. */
export interface Edge {
  readonly lead: string;
  readonly opening: string;
}

/** What is kept of every raster while it goes by, in case a fault comes later. */
export class Evidence implements Watcher {
  readonly earlier = new EarlierRows();
  readonly lines: RowLines | undefined;
  /** The causes of its faults are known, or do not matter. So no bytes need to stay. */
  isDiagnosed: boolean;
  readonly #file: OpenFile;
  readonly #reading: Reading;
  #edge: Edge | undefined;

  /** The cursor is at the raster. */
  constructor(file: OpenFile, reading: Reading) {
    this.#file = file;
    this.#reading = reading;
    this.lines = reading.plain ? new RowLines(reading.header) : undefined;
    // Binary pixels with no header can only be too few.
    this.isDiagnosed = reading.isBare === true && !reading.plain;
    file.input.keeper = this;
  }

  remember(rows: Samples): void {
    const { plain, header: { maxval } } = this.#reading;
    if (plain) this.earlier.seeSamples(rows, maxval);
    else this.earlier.seeBytes(asBytes(rows), maxval);
  }

  get edge(): Edge {
    const { input } = this.#file;
    const { start } = this.#reading;
    return this.#edge ?? {
      lead: latin1(input.between(start - LEAD_LENGTH, start)),
      opening: latin1(input.between(start, start + OPENING_EVIDENCE)),
    };
  }

  /** The window is about to move. It keeps the start of the raster until that has been seen, and text for longer. */
  keptFrom(earliest: number): number {
    this.earlier.catchUp();
    if (this.isDiagnosed) return Infinity;
    const { start, plain, escapes, header } = this.#reading;
    if (earliest - start < OPENING_EVIDENCE) return start;
    const { opening } = this.#edge ??= this.edge;
    const keeps = !plain && earliest - start <= this.#file.limits.image &&
      (escapes !== undefined || opensAsText(opening, header));
    return keeps ? start : Infinity;
  }
}
