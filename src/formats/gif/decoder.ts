/** The one GIF decoder. It holds one frame. */

import * as Effect from "effect/Effect";
import { latin1, NO_BYTES } from "../../bytes/bytes.ts";
import { type Source, unbatch } from "../../bytes/source.ts";
import { COPY_AGAIN, damageOf, readAsText, REPLACEMENT } from "../../errors/damage.ts";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import { EventQueue } from "../../image/event_queue.ts";
import type { Size } from "../../image/image.ts";
import { excessOf, type Limits, resolveLimits, workingExcess } from "../../image/limits.ts";
import type { Extra, Note } from "../../image/notes.ts";
import type { RowEvent } from "../../image/rows.ts";
import { opt } from "../../parser/backtracking.ts";
import { preceded } from "../../parser/combinators.ts";
import { feed, type Input } from "../../parser/input.ts";
import { u8 } from "../../parser/numbers.ts";
import { barePlace, trailingData } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";
import type { ReadOptions } from "../code.ts";
import { Canvas, type GifHeader } from "./canvas.ts";
import { BadGif } from "./errors.ts";
import {
  BLOCK,
  type Control,
  controlOf,
  type Descriptor,
  descriptor,
  EXTENSION,
  type LogicalScreen,
  logicalScreen,
  pieces,
  playsOf,
  REPEATING,
  signature,
} from "./grammar.ts";
import { LzwDecoder } from "./lzw.ts";

export type GifError = BadGif | LimitExceeded;

type Events = Iterable<RowEvent<GifHeader>>;

const NO_END: Explanation = {
  message: "the GIF lacks the byte that marks its end",
  help: "every frame in the file is complete; if you expected more frames, copy the file again",
};

/** The signature and the logical screen, without its palette. */
const HEADER_BYTES = 13;

const NO_PALETTE = "it has no palette, so every pixel is black, as in Chrome";

export function decodeGifEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
): Source<RowEvent<GifHeader> | Note, GifError | E> {
  const { input, run } = feed(bytes);
  input.locator.leaveText();
  const findings = new EventQueue<RowEvent<GifHeader>>();
  const decoder = new GifDecoder(input, options, findings.noteExtra);
  return findings.mergedInto(unbatch(run(Effect.gen(() => decoder.step()))));
}

class GifDecoder {
  readonly #input: Input;
  readonly #limits: Required<Limits>;
  readonly #repairs: boolean;
  readonly #images: number | undefined;
  readonly #onExtra: (extra: Extra) => void;
  #screen: LogicalScreen | undefined;
  #canvas: Canvas | undefined;
  #plays: number | undefined;
  #finished = false;

  constructor(input: Input, { limits, mode, images }: ReadOptions, onExtra: (extra: Extra) => void) {
    this.#input = input;
    this.#limits = resolveLimits(limits);
    this.#images = images;
    this.#onExtra = onExtra;
    this.#repairs = mode === "repair";
  }

  /** Reads up to the end of the next frame, or of the file. */
  *step(): Effect.fn.Return<Events | undefined, GifError> {
    const input = this.#input;
    if (this.#finished || input.item === this.#images) return undefined;
    const whole = this.#screen ??= yield* this.#readScreen();
    let control: Control = { delay: 0 };
    let mayEnd = true;
    while (true) {
      const place = barePlace(input);
      const block = yield* opt(u8)(input);
      if (block === BLOCK.extension) {
        const label = yield* opt(u8)(input);
        let application: string | undefined;
        const isWhole = yield* pieces((piece) => {
          if (label === EXTENSION.graphicControl) control = controlOf(piece);
          if (label !== EXTENSION.application) return;
          if (application === undefined) application = latin1(piece);
          else if (REPEATING.test(application)) this.#plays ??= playsOf(piece);
        })(input);
        if (label === EXTENSION.comment) this.#onExtra("comments");
        if (application?.startsWith("XMP")) this.#onExtra("XMP data");
        if (!isWhole || label === EXTENSION.graphicControl) mayEnd = false;
        continue;
      }
      // Some writers leave a zero after a frame.
      if (block === 0) continue;
      const frame = block === BLOCK.image ? yield* opt(descriptor)(input) : undefined;
      if (frame) return yield* this.#readFrame(whole, frame, control, place);

      this.#finished = true;
      const warning = yield* this.#readEnd(block, place, mayEnd);
      // What follows the last frame is told with that frame.
      return warning ? [{ _tag: "Warning", warning: { ...warning, imageIndex: input.item - 1 } }] : [];
    }
  }

  *#readScreen(): Effect.fn.Return<LogicalScreen, BadGif> {
    const place = { offset: 0, imageIndex: 0 };
    const start = latin1(yield* upcoming(HEADER_BYTES)(this.#input));
    if (start.includes(REPLACEMENT)) return yield* new BadGif({ ...place, ...readAsText("this GIF") });
    const message = "the input does not start with the header of a GIF";
    const screen = preceded(signature, logicalScreen)(this.#input);
    return yield* Effect.mapError(screen, () => new BadGif({ ...place, message, help: COPY_AGAIN }));
  }

  /** `block` is the byte at which the frames have ended. Without `mayEnd`, another frame had begun. */
  *#readEnd(block: number | undefined, place: Place, mayEnd: boolean): Effect.fn.Return<Warning | undefined, BadGif> {
    const input = this.#input;
    const hasFrame = this.#canvas !== undefined;
    if (block === undefined && hasFrame && mayEnd) {
      return warningOf("MissingEnd", place, NO_END);
    }
    if (block !== BLOCK.trailer) {
      const what = block === undefined || block === BLOCK.image ? "it is cut short" : "a block should start here";
      // A wrong length can make a block take in the rest of the file, so even an early end may hide frames.
      return { ...yield* this.#damaged(place, what, hasFrame), unread: true };
    }
    if (!hasFrame) return yield* this.#damaged(place, "it has no image", false);
    return (yield* input.fill(1)) ? trailingData(input, "GIF") : undefined;
  }

  *#readFrame(
    whole: LogicalScreen,
    frame: Descriptor,
    control: Control,
    place: Place,
  ): Effect.fn.Return<Events, GifError> {
    // A browser makes room for the first frame.
    const size = {
      width: Math.max(whole.width, frame.x + frame.width),
      height: Math.max(whole.height, frame.y + frame.height),
    };
    const excess = excessOf({ ...this.#canvas ? frame : size, channels: 4, maxval: 255 }, this.#limits, true) ??
      workingExcess(this.#limits, "drawing a frame", drawingBytes(this.#canvas?.size ?? size, frame, control));
    if (excess) return yield* excess(place);
    if (size.width * size.height === 0) return yield* new BadGif({ ...place, ...damageOf("GIF", "its size is 0") });
    const palette = frame.palette ?? whole.palette;
    const warnings: Warning[] = [];
    if (!palette) warnings.push({ ...yield* this.#damaged(place, NO_PALETTE, true), _tag: "NoPalette" });
    const indices = new Uint8Array(frame.width * frame.height);
    const lzw = new LzwDecoder(frame.indexBits, indices);
    this.#finished = !(yield* pieces((piece) => lzw.add(piece))(this.#input));
    const fault = this.#finished
      ? "it is cut short"
      : lzw.filled < indices.length && "its pixel data cannot be unpacked";
    if (fault) {
      const what = `${fault}, after ${lzw.filled} of the ${indices.length} pixels of a frame`;
      warnings.push({ ...yield* this.#damaged(place, what, true), ...(lzw.hasSpareData && { unread: true }) });
    }
    (this.#canvas ??= new Canvas(size)).draw(frame, palette ?? NO_BYTES, control, indices.subarray(0, lzw.filled));
    this.#input.item++;
    const plays = this.#plays ??= (yield* this.#isAtEnd()) ? Infinity : 1;
    return this.#canvas.events({ delay: control.delay, ...(plays < Infinity && { plays }) }, warnings);
  }

  /** An animation that does not say how often it repeats is played once. A still picture says nothing by that. */
  *#isAtEnd(): Effect.fn.Return<boolean> {
    const next = yield* upcoming(2)(this.#input);
    return !next.some((byte, i) => (byte === BLOCK.extension || byte === BLOCK.image) && (i === 0 || next[0] === 0));
  }

  /** In repair mode it gives a warning, if there is something to keep. */
  #damaged(place: Place, what: string, repairable: boolean): Effect.Effect<Warning, BadGif> {
    const explanation = damageOf("GIF", what);
    if (repairable && this.#repairs) {
      return Effect.succeed(warningOf("PaddedRaster", place, explanation));
    }
    return new BadGif({ ...place, ...withRepair(explanation, repairable) });
  }
}

/** The canvas, the indices of the frame, and a copy of what it covers if that must be restored. */
function drawingBytes(canvas: Size, frame: Size, { disposal }: Control): number {
  return 4 * canvas.width * canvas.height + (disposal === "restore" ? 5 : 1) * frame.width * frame.height;
}
