/** Opens the input of a caller, in any format. */

import * as Effect from "effect/Effect";
import { followedBy, type Source } from "../bytes/source.ts";
import type { Warning } from "../errors/warnings.ts";
import { STREAMING_CODE, SYNC_CODE } from "../formats/bundled_code.ts";
import type { FileFormat } from "../formats/formats.ts";
import { type ReadError, readPictures } from "../formats/read.ts";
import { listenTo } from "../image/notes.ts";
import type { PictureEvent } from "../image/rows.ts";
import type { ReadImageOptions } from "./options.ts";

export interface OpenInput<E> {
  readonly format: FileFormat;
  readonly events: Source<PictureEvent, ReadError | E>;
}

/** It reads no image after `options.frame`. If the input is in memory, `limits.image` applies to each image in it. */
export function openInput<E = never>(
  input: Uint8Array | Source<Uint8Array, E>,
  options: ReadImageOptions,
  warn: (warning: Warning) => void,
): Effect.Effect<OpenInput<E>, ReadError | E> {
  const images = options.frame === undefined ? undefined : options.frame + 1;
  const inMemory = !Effect.isEffect(input);
  const opened = inMemory
    ? readPictures({ bytes: input, size: input.length }, { ...options, holds: "image", images }, SYNC_CODE)
    : readPictures({ bytes: input }, { ...options, holds: "rows", images }, STREAMING_CODE);
  return Effect.map(opened, ({ format, events, rest }) => ({
    format,
    // A stream may never end.
    events: listenTo(inMemory ? followedBy(events, rest) : events, { onWarning: warn }),
  }));
}
