import * as Result from "effect/Result";
import { encodeText, viewOf } from "../../bytes/bytes.ts";
import { describeValue } from "../../bytes/text.ts";
import { type EncodeError, refuse } from "../../errors/errors.ts";
import type { FileWriter } from "../../image/encoder.ts";
import type { FloatInput } from "../../image/float_image.ts";
import { invalid } from "../../image/invariants.ts";

/** What `encodePfm` takes: floats, and the scale factor for the header, which is 1 by default. */
export type PfmInput = FloatInput & { readonly scale?: number };

export function pfmWriter(): FileWriter {
  return { begin: (header) => Result.succeed({ encode: (data) => pfmBytes({ ...header, data }) }) };
}

export function pfmBytes(floats: PfmInput): Result.Result<Uint8Array<ArrayBuffer>, EncodeError> {
  const { channels, scale = 1 } = floats;
  if (!(scale > 0 && Number.isFinite(scale))) {
    return invalid(`scale is ${describeValue(scale)}; expected a positive number`);
  }
  if (channels !== 1 && channels !== 3) {
    return refuse(`the image has ${channels} channels; a PFM holds 1 or 3`, "convert it first with toRgb or toGray");
  }
  return Result.succeed(fileOf(floats));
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
