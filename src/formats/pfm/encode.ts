import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { encodeText, viewOf } from "../../bytes/bytes.ts";
import { describeValue } from "../../bytes/text.ts";
import { type EncodeError, refuse } from "../../errors/errors.ts";
import type { FileWriter } from "../../image/encoder.ts";
import { checkFloats, type FloatInput } from "../../image/float_image.ts";
import { invalid } from "../../image/invariants.ts";

/** What `encodePfm` takes: floats, and the scale factor for the header, which is 1 by default. */
export type PfmInput = FloatInput & { readonly scale?: number };

/** Writes gray or colour floats as the bytes of a little-endian PFM. The samples are written as they are. */
export function encodePfm(floats: PfmInput): Effect.Effect<Uint8Array<ArrayBuffer>, EncodeError> {
  return Effect.suspend(() => Effect.fromResult(pfmBytes(floats)));
}

/** `encodePfm` without Effect. It returns the bytes, or throws an `EncodeError`. */
export function encodePfmSync(floats: PfmInput): Uint8Array<ArrayBuffer> {
  return Result.getOrThrow(pfmBytes(floats));
}

/** For floats with one channel or three. */
export function pfmWriter(): FileWriter {
  const begin: FileWriter["begin"] = (header) => {
    const { width, height, channels } = header;
    return Result.succeed({ encode: (data) => Result.succeed(fileOf({ width, height, channels, data })) });
  };
  return { begin };
}

function pfmBytes(floats: PfmInput): Result.Result<Uint8Array<ArrayBuffer>, EncodeError> {
  return Result.flatMap(checkFloats(floats), (): Result.Result<Uint8Array<ArrayBuffer>, EncodeError> => {
    const { channels, scale = 1 } = floats;
    if ("maxval" in floats) {
      return invalid("the image has a maxval, so its samples are integers; convert it with toFloats");
    }
    if (!(scale > 0 && Number.isFinite(scale))) {
      return invalid(`scale is ${describeValue(scale)}; expected a positive number`);
    }
    if (channels !== 1 && channels !== 3) {
      return refuse(`the image has ${channels} channels; a PFM holds 1 or 3`, "convert it first with toRgb or toGray");
    }
    return Result.succeed(fileOf(floats));
  });
}

function fileOf({ width, height, channels, data, scale = 1 }: PfmInput): Uint8Array<ArrayBuffer> {
  const factor = /^\d+$/.test(`${scale}`) ? `${scale}.0` : scale;
  const head = encodeText(`${channels === 3 ? "PF" : "Pf"}\n${width} ${height}\n-${factor}\n`);
  const file = new Uint8Array(head.length + 4 * data.length);
  file.set(head);
  const view = viewOf(file);
  const row = width * channels;
  for (let start = data.length - row, at = head.length; start >= 0; start -= row) {
    for (let i = start; i < start + row; i++, at += 4) view.setFloat32(at, data[i], true);
  }
  return file;
}
