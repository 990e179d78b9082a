import type { Source } from "../../bytes/source.ts";
import type { DecodeError } from "../../errors/errors.ts";
import { limits, onWarning } from "../../image/call_options.ts";
import { listenTo } from "../../image/notes.ts";
import type { RowEvent } from "../../image/rows.ts";
import { decodeNetpbm } from "../../netpbm/decoder.ts";
import { checkOptions } from "../../options/check.ts";
import { bundledRecovery } from "../../repair/bundled_recovery.ts";
import type { InputOptions, ReadOptions } from "../code.ts";
import { byteOrder, mode, override } from "../read_options.ts";

/** Options of everything that decodes Netpbm. */
export type DecodeOptions = Pick<InputOptions, "mode" | "byteOrder" | "override" | "limits" | "onWarning">;

/** The events for the options of a user. `wanted` comes from the function that the user has called. */
export function userEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: DecodeOptions,
  wanted?: Pick<ReadOptions, "holds" | "images">,
): Source<RowEvent, DecodeError | E> {
  checkOptions(options, { mode, byteOrder, override, limits, onWarning });
  return listenTo(decodeNetpbm(bytes, { ...options, ...wanted }, bundledRecovery()), { onWarning: options.onWarning });
}
