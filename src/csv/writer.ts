/** Samples as a table: a line for each row, and no header. */

import * as Result from "effect/Result";
import { encodeText, NO_BYTES } from "../bytes/bytes.ts";
import { floatText } from "../bytes/text.ts";
import type { FileWriter } from "../image/encoder.ts";
import { rowSamples } from "../image/image.ts";

export function csvWriter(): FileWriter {
  return {
    begin: (header) =>
      Result.succeed({
        head: NO_BYTES,
        *rows(data): Generator<Uint8Array> {
          for (let at = 0, length = rowSamples(header); at < data.length; at += length) {
            const row = data.subarray(at, at + length);
            yield encodeText(`${(header.floats ? Array.from(row, floatText) : row).join(",")}\n`);
          }
        },
      }),
  };
}
