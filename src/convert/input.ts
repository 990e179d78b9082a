/** Opens the input of a caller, in any format. */

import * as Effect from "effect/Effect";
import type { FormatName } from "../formats/inputs.ts";
import { type ReadError, readPictures } from "../formats/read.ts";
import { followedBy, type Source } from "../bytes/source.ts";
import { isGiven } from "../errors/rival_options.ts";
import type { Warning } from "../errors/warnings.ts";
import type { PictureEvent } from "../image/rows.ts";
import { tellingOfWarnings } from "../image/warning_events.ts";
import { CODECS, STREAMING_CODECS } from "./codecs.ts";
import type { ReadImageOptions } from "./options.ts";

export interface OpenInput<E> {
  readonly format: FormatName;
  readonly events: Source<PictureEvent, ReadError | E>;
}

/** It reads no image after `options.frame`. If the input is in memory, `limits.image` applies to each image in it. */
export function openInput<E = never>(
  input: Uint8Array | Source<Uint8Array, E>,
  options: ReadImageOptions,
  warn: (warning: Warning) => void,
): Effect.Effect<OpenInput<E>, ReadError | E> {
  const { mode, override, byteOrder, limits, significantBits, profile, raw, frame } = options;
  const inMemory = !Effect.isEffect(input);
  const opened = readPictures(input, {
    mode,
    override,
    byteOrder,
    limits,
    significantBits,
    profile,
    raw: raw && { ...raw, layout: raw.layout ?? "rgb24" },
    size: inMemory ? input.length : undefined,
    // `raw` cannot be added to these two.
    offersRaw: !isGiven(override) && !isGiven(byteOrder),
    holds: inMemory ? "image" : "rows",
    images: frame === undefined ? undefined : frame + 1,
  }, inMemory ? CODECS : STREAMING_CODECS);
  return Effect.map(opened, ({ format, events, rest }) => ({
    format,
    // A stream may never end.
    events: tellingOfWarnings(inMemory ? followedBy(events, rest) : events, warn),
  }));
}
