import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { Source } from "../../bytes/source.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import { BadHeader } from "../../errors/errors.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { FileFormat } from "../../formats/formats.ts";
import { RowGatherer } from "../../image/assemble.ts";
import { type Picture, type PictureHeader, rowSamples, type Size, type Values } from "../../image/image.ts";
import { isLastBatch, type PictureEvent, type RowsEvent } from "../../image/rows.ts";
import { isAnswered, stepsOf } from "../../transform/recipe.ts";
import { StepRunner } from "../../transform/step_runner.ts";
import type { Corrections, Originals, ShownImage, Snapshot, View } from "../protocol.ts";
import { errorNote, warningNote } from "./notes.ts";
import { type Failure, openSnapshot } from "./open_snapshot.ts";
import { movedMarks } from "./sample_marks.ts";

/** Reads the frames of a file in order, as `--repair` does, and holds one at a time. */

/** On the screen, a pixel takes four bytes however few it has in the file. */
const MOST_PIXELS = 2 ** 27;

export interface Frame extends Pick<View, "index" | "last" | "notes" | "progress"> {
  readonly content?: Picture;
  readonly format?: FileFormat;
  readonly originals?: Originals;
  readonly missing?: ShownImage["missing"];
  /** Its size in the file, if steps have moved its pixels. */
  readonly readSize?: Size;
}

type Rows = RowsEvent<PictureHeader, Values>;

type Next = Result.Result<PictureEvent | undefined, Failure>;

export class FrameReader {
  /** The index of the frame that is read next. */
  index: number;
  /** The offset of each frame that its decoder has announced, counted from where it started. */
  readonly starts: number[] = [0];
  #format: FileFormat | undefined;
  readonly #file: Snapshot;
  readonly #firstIndex: number;
  #events: Source<PictureEvent, Failure>;
  /** An event that has been pulled already, and belongs to the next frame. */
  #ahead: Next | undefined;
  /** The repaired samples of a frame that is being kept. */
  #repaired: { indices: number[]; values: number[] } | undefined;

  /** Frame `index` starts at `offset`. The places in its notes count from there. */
  constructor(file: Snapshot, index = 0, offset = 0) {
    this.#file = file;
    this.index = this.#firstIndex = index;
    const onRepairedSample = (at: number, word: string): void => {
      this.#repaired?.indices.push(at);
      this.#repaired?.values.push(Number(word.replace(/(1\.#)?inf.*/i, "Infinity")));
    };
    const opened = openSnapshot(file, {
      offset,
      mode: "repair",
      holds: "image",
      recovery: { onRepairedSample, measuresEveryImage: true },
      onNote: (note) => note.kind === "nextImage" && this.starts.push(note.offset),
    });
    this.#events = Effect.flatMap(opened, ({ events, format }) => {
      this.#format = format;
      this.#events = events;
      return events;
    });
  }

  /** Without `keep`, the frame has no content. Do not read again after the last frame. */
  read(keep: boolean): Effect.Effect<Frame> {
    return Effect.suspend(() => {
      const repaired = this.#repaired = keep ? { indices: [], values: [] } : undefined;
      return Effect.map(Effect.gen(() => this.#read(this.index++, keep)), (frame) =>
        corrected({
          ...frame,
          format: this.#format,
          originals: repaired &&
            { indices: Uint32Array.from(repaired.indices), values: Float64Array.from(repaired.values) },
        }, this.#file.options));
    });
  }

  *#read(index: number, keep: boolean): Effect.fn.Return<Frame> {
    const gatherer = new RowGatherer();
    const warnings: Warning[] = [];
    let content: Picture | undefined;
    let samples = 0;
    let complete = false;
    let lastRows: Rows | undefined;
    const ending = (error?: Finding): Frame => ({
      index,
      last: true,
      notes: [...error ? [errorNote(error)] : [], ...warnings.map(warningNote)],
      progress: error && !complete && this.#endsInHeader(error) ? 0 : progressOf(warnings, samples),
      ...lastRows && !complete ? withBlackRest(gatherer, lastRows) : { content, missing: missingIn(content, warnings) },
    });
    while (true) {
      const next = this.#ahead ?? (yield* Effect.result(this.#events));
      this.#ahead = complete && beginsLaterFrame(next, index - this.#firstIndex) ? next : undefined;
      if (this.#ahead) {
        return { index, last: false, notes: warnings.map(warningNote), content, missing: missingIn(content, warnings) };
      }
      if (Result.isFailure(next)) return ending(next.failure);
      const event = next.success;
      if (!event) return ending();
      if (event._tag === "Warning") warnings.push(event.warning);
      else if (event._tag === "Rows") {
        complete = isLastBatch(event);
        if (!keep) continue;
        lastRows = event;
        const data = gatherer.add(event);
        content = data && { ...event.header, data };
      } else {
        const { width, height, channels } = event.header;
        if (width * height > MOST_PIXELS) return ending(tooLarge({ width, height }));
        samples = width * height * channels;
      }
    }
  }

  /** A program that has just started has written no header yet, or only a part of one. */
  #endsInHeader(error: Finding): boolean {
    return this.#file.size < "P6\n".length || (error instanceof BadHeader && error.found === "");
  }
}

/** The frame after the steps among the corrections, and without the warnings that asked for them. */
function corrected(frame: Frame, { flip, range, transfer, gamma }: Corrections): Frame {
  const steps = { flip, range, transfer, gamma };
  if (!Object.values(steps).some(Boolean)) return frame;
  const notes = frame.notes.filter(({ remedies }) => !isAnswered(remedies, steps));
  const { content: before } = frame;
  if (!before) return { ...frame, notes };
  const changed = new StepRunner(stepsOf(steps, { channels: "any", samples: "any" })).whole(before);
  return Result.match(changed, {
    onSuccess: (content) => ({ ...frame, notes, content, ...movedMarks(before, frame, content, { flip }) }),
    onFailure: (error) => ({ ...frame, notes: [errorNote(error), ...frame.notes] }),
  });
}

function missingCount(warnings: readonly Warning[]): number | undefined {
  // Only a warning with a pixel counts the missing samples.
  return warnings.find(({ _tag, pixel }) => _tag === "PaddedRaster" && pixel)?.count;
}

function progressOf(warnings: readonly Warning[], samples: number): number | undefined {
  const count = missingCount(warnings);
  return count && 1 - count / samples;
}

/** A PFM stores its top row last. Of a row that is cut short there, no pixel is called missing. */
function missingIn(content: Picture | undefined, warnings: readonly Warning[]): Frame["missing"] {
  const count = missingCount(warnings);
  if (!content || !count) return undefined;
  return content.scale !== undefined
    ? [0, count - count % rowSamples(content)]
    : [content.data.length - count, content.data.length];
}

/** For a picture whose rows end at an error. */
function withBlackRest(gatherer: RowGatherer, last: Rows): Pick<Frame, "content" | "missing"> {
  const { header } = last;
  const y = last.y + last.count;
  const row = rowSamples(header);
  const count = header.height - y;
  const data = gatherer.add({ ...last, y, count, data: new Uint8Array(count * row) });
  return { content: data && { ...header, data }, missing: [y * row, header.height * row] };
}

function beginsLaterFrame(next: Next, imageIndex: number): boolean {
  if (Result.isFailure(next)) return "imageIndex" in next.failure && next.failure.imageIndex > imageIndex;
  const event = next.success;
  return event?._tag === "Warning" ? event.warning.imageIndex > imageIndex : event !== undefined;
}

function tooLarge({ width, height }: Size): Finding {
  const message = `${width}x${height} is over the ${Math.floor(MOST_PIXELS / 1e6)} megapixels that this page shows`;
  return { _tag: "LimitExceeded", message };
}
