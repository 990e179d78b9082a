import * as Effect from "effect/Effect";
import { latin1, viewOf } from "../../bytes/bytes.ts";
import type { Source } from "../../bytes/source.ts";
import type { Input } from "../../parser/input.ts";

/** A whole file in Fortran's unformatted records, header and all. */

const MARK = 4;

/** Judges by the first six bytes: a short length, then a magic number. */
export function detectRecords(start: Uint8Array): "little" | "big" | undefined {
  const text = latin1(start.subarray(0, MARK + 2));
  return /^[^\0]\0\0\0P[1-7]/.test(text) ? "little" : /^\0\0\0[^\0]P[1-7]/.test(text) ? "big" : undefined;
}

/** The rest of `input` without the marks. */
export function withoutMarks(input: Input, order: "little" | "big"): Source<Uint8Array> {
  // The first record has no closing mark before it.
  let left = 0;
  let marks = MARK;
  return Effect.gen(function* () {
    while (left === 0) {
      if (!(yield* input.fill(marks))) return undefined;
      // A negative length says that the record goes on in the next one.
      left = Math.abs(viewOf(input.read(marks)).getInt32(marks - MARK, order === "little"));
      marks = 2 * MARK;
    }
    if (!(yield* input.fill(1))) return undefined;
    const chunk = input.read(left);
    left -= chunk.length;
    return chunk;
  });
}
