import type { Source } from "../../bytes/source.ts";
import type { DecodeError } from "../../errors/errors.ts";
import type { ReadOptions } from "../../image/read_options.ts";
import type { RowEvent } from "../../image/rows.ts";
import { tellingOfWarnings } from "../../image/warning_events.ts";
import { decodeEvents } from "../../netpbm/decoder.ts";
import type { DecodeOptions } from "./options.ts";

/** `decodeEvents` for the options of a user. The last argument comes from the function that the user has called. */
export function userEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: DecodeOptions | null,
  { holds, images }: ReadOptions = {},
): Source<RowEvent, DecodeError | E> {
  const { mode, byteOrder, override, limits, onWarning } = options ?? {};
  return tellingOfWarnings(decodeEvents(bytes, { mode, byteOrder, override, limits, holds, images }), onWarning);
}
