/** Version 1.0 of NumPy's format: a Python dictionary, and then the samples as they are in memory. */

import * as Result from "effect/Result";
import { asBytes, latin1Bytes, LITTLE_ENDIAN } from "../../bytes/bytes.ts";
import type { FileWriter } from "../../image/encoder.ts";
import type { PictureHeader } from "../../image/image.ts";
import { SIGNATURE } from "./grammar.ts";

const VERSION = "\x01\x00";
/** The samples start at a multiple of this. */
const ALIGNMENT = 64;

export function npyWriter(): FileWriter {
  return { begin: (header) => Result.succeed({ head: headOf(header), rows: (data) => [asBytes(data)] }) };
}

function headOf({ width, height, channels, maxval, floats }: PictureHeader): Uint8Array {
  const order = LITTLE_ENDIAN ? "<" : ">";
  const type = floats ? `${order}f4` : maxval > 255 ? `${order}u2` : "|u1";
  const shape = [height, width, ...channels > 1 ? [channels] : []].join(", ");
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`;
  const before = SIGNATURE.length + VERSION.length + 2;
  const length = ALIGNMENT * Math.ceil((before + fields.length + 1) / ALIGNMENT) - before;
  return latin1Bytes(
    `${SIGNATURE}${VERSION}${String.fromCharCode(length & 255, length >> 8)}${fields.padEnd(length - 1)}\n`,
  );
}
