import type { Input } from "../parser/input.ts";
import type { Reading } from "../repair/reading.ts";

/**
 * Remembers what the bytes of the last header came to. The frames of a video all have the same one, and parsing it
 * takes several times as long as all else that a small frame needs.
 */
export class HeaderMemo {
  #last: { bytes: Uint8Array; reading: Reading } | undefined;

  /** For a header that began at `start`, has one reading whatever follows it, and gave rise to no finding. */
  remember(input: Input, start: number, reading: Reading): void {
    this.#last = { bytes: input.between(start, reading.start).slice(), reading: withOwnHeader(reading) };
  }

  /** If the same bytes are at the cursor, moves past them. It never waits for them. */
  recall(input: Input): Reading | undefined {
    if (!this.#last) return undefined;
    const { bytes, reading } = this.#last;
    if (input.available < bytes.length) return undefined;
    for (let i = 0; i < bytes.length; i++) if (input.peek(i) !== bytes[i]) return undefined;
    input.advance(bytes.length);
    return { ...withOwnHeader(reading), start: input.offset };
  }
}

/** What a caller does to one frame's header must not show in the next. */
function withOwnHeader(reading: Reading): Reading {
  return { ...reading, header: { ...reading.header, comments: [...reading.header.comments] } };
}
