/** Frames with no header, in the layouts of ffmpeg's `-pix_fmt`. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { expandResult, type Source } from "../bytes/source.ts";
import { plural } from "../bytes/text.ts";
import { type DecodeError, REPAIR_HINT, TruncatedRaster } from "../errors/errors.ts";
import type { Explanation } from "../errors/place.ts";
import type { Warning } from "../errors/warnings.ts";
import { type DecodedHeader, type Header, MAX_MAXVAL } from "../image/image.ts";
import type { PictureEvent } from "../image/rows.ts";
import { pickChannels } from "../image/samples.ts";
import { decodeEvents, type DecoderOptions } from "../netpbm/decoder.ts";
import type { Transform } from "../transform/pipeline.ts";
import { stepOf } from "../transform/step.ts";
import { StepRunner } from "../transform/step_runner.ts";

interface RawLayout {
  /** Samples in a stored pixel. */
  readonly samples: number;
  /** Of two-byte samples. Without it they are one byte. */
  readonly byteOrder?: "big" | "little";
  /** To gray, RGB or RGBA. */
  readonly arrange?: Transform;
}

/** The commonest of each size comes first. */
const LAYOUTS = {
  rgb24: { samples: 3 },
  bgr24: { samples: 3, arrange: /* @__PURE__ */ pick(2, 1, 0) },
  rgba: { samples: 4 },
  bgra: { samples: 4, arrange: /* @__PURE__ */ pick(2, 1, 0, 3) },
  rgb0: { samples: 4, arrange: /* @__PURE__ */ pick(0, 1, 2) },
  bgr0: { samples: 4, arrange: /* @__PURE__ */ pick(2, 1, 0) },
  gray: { samples: 1 },
  gray16le: { samples: 1, byteOrder: "little" },
  gray16be: { samples: 1, byteOrder: "big" },
  rgb48le: { samples: 3, byteOrder: "little" },
  rgb48be: { samples: 3, byteOrder: "big" },
  rgb565le: { samples: 1, byteOrder: "little", arrange: from565 },
} as const satisfies Record<string, RawLayout>;

export type LayoutName = keyof typeof LAYOUTS;

export const LAYOUT_NAMES: readonly LayoutName[] = /* @__PURE__ */ Object.keys(LAYOUTS).filter(isLayoutName);

export function isLayoutName(name: string): name is LayoutName {
  return Object.hasOwn(LAYOUTS, name);
}

export interface RawFrames {
  readonly width: number;
  readonly height: number;
  readonly layout: LayoutName;
}

function pick(...order: number[]): Transform {
  return ({ width, height, channels, maxval }) =>
    Result.succeed({
      header: { width, height, channels: order.length, maxval },
      run: (source, target) => pickChannels(source, channels, order, target),
    });
}

function from565({ width, height }: Header): ReturnType<Transform> {
  return Result.succeed({
    header: { width, height, channels: 3, maxval: 255 },
    run(source, target): void {
      for (let from = 0, to = 0; from < source.length; from++) {
        // As in ffmpeg, the top bits of each sample are repeated in its low bits.
        const [red, green, blue] = [source[from] >> 11, (source[from] >> 5) & 63, source[from] & 31];
        target[to++] = (red << 3) | (red >> 2);
        target[to++] = (green << 2) | (green >> 4);
        target[to++] = (blue << 3) | (blue >> 2);
      }
    },
  });
}

/** `really` says what the input seems to be, if that is not bare pixels. */
export function decodeRaw<E>(
  chunks: Source<Uint8Array, E>,
  frames: RawFrames,
  options: DecoderOptions,
  really?: Explanation,
): Source<PictureEvent, DecodeError | E> {
  const { width, height } = frames;
  const { samples, byteOrder, arrange }: RawLayout = LAYOUTS[frames.layout];
  const magic = samples === 1 ? "P5" : samples === 3 ? "P6" : "P7";
  const headerless: DecodedHeader = {
    ...{ magic, width, height, channels: samples, maxval: byteOrder ? MAX_MAXVAL : 255, comments: [] },
    ...(samples === 4 && { tupleType: "RGB_ALPHA" }),
  };
  if (really) options.onWarning?.({ _tag: "Misdescribed", offset: 0, imageIndex: 0, count: 1, ...really });
  const helpAt = (offset: number): string => really ? `${really.message}; ${really.help}` : advice(frames, offset);
  const onWarning = (warning: Warning): void => options.onWarning?.({ ...warning, help: helpAt(warning.offset) });
  const events = Effect.mapError(
    decodeEvents(chunks, { ...options, headerless, byteOrder, onWarning }),
    (error) => {
      if (!(error instanceof TruncatedRaster)) return error;
      const help = helpAt(error.offset) + (error.repairable && !really ? REPAIR_HINT : "");
      return new TruncatedRaster({ ...error, message: error.message, help });
    },
  );
  if (!arrange) return events;
  const runner = new StepRunner([stepOf(arrange)]);
  return expandResult(events, (event) => runner.push(event));
}

/** For an input of this many bytes, which is not a whole number of frames. */
function advice({ width, height, layout }: RawFrames, bytes: number): string {
  const frameBytes = (name: LayoutName): number => {
    const { samples, byteOrder }: RawLayout = LAYOUTS[name];
    return width * height * samples * (byteOrder ? 2 : 1);
  };
  const framesAs = (name: LayoutName): number => bytes / frameBytes(name);
  const fitting = LAYOUT_NAMES.filter((name) => bytes > 0 && Number.isInteger(framesAs(name)));
  const fewest = Math.min(...fitting.map(framesAs));
  const [best, ...others] = fitting.filter((name) => framesAs(name) === fewest);
  const misfit = `the input has ${plural(bytes, "byte")}, but a ${width}x${height} ${layout} frame has ${
    frameBytes(layout)
  }`;
  if (!best) return `${misfit}, and no other layout fits; check the width and height`;
  return `${misfit}; it would be ${plural(fewest, "frame")} with --raw ${width}x${height}:${best}` +
    (others.length > 0 ? ` (or ${others.join(", ")})` : "");
}
