/** Samples as a table: a line for each row, and no header. */

import * as Result from "effect/Result";
import { encodeText, NO_BYTES } from "../../bytes/bytes.ts";
import { floatText } from "../../bytes/text.ts";
import type { FileWriter } from "../../image/encoder.ts";
import { rowSamples } from "../../image/image.ts";

/** Bun is slow to free long texts: rows of 64,000 samples took 860 MB. */
const PIECE_SAMPLES = 2048;

export function csvWriter(): FileWriter {
  return {
    begin: (header) =>
      Result.succeed({
        head: NO_BYTES,
        *rows(data): Generator<Uint8Array> {
          for (let at = 0, length = rowSamples(header); at < data.length;) {
            const piece = data.subarray(at, at += Math.min(PIECE_SAMPLES, length - at % length));
            yield encodeText(
              (header.floats ? Array.from(piece, floatText) : piece).join(",") + (at % length ? "," : "\n"),
            );
          }
        },
      }),
  };
}
