import { checkOneOf } from "../../errors/arguments.ts";
import { onWarning } from "../../image/call_options.ts";
import type { FileWriter } from "../../image/encoder.ts";
import { type Format, NETPBM_FORMATS } from "../../netpbm/formats.ts";
import { netpbmWriter } from "../../netpbm/writer.ts";
import { checkOptions } from "../../options/check.ts";
import { type Option, option } from "../../options/option.ts";
import type { EncoderOptions } from "../code.ts";
import { plain } from "../write_options.ts";

/** Options of everything that encodes Netpbm. */
export interface EncodeOptions extends EncoderOptions<"plain"> {
  /**
   * The default is the format that the image was read from, or else the simplest one that can hold it. A format that
   * cannot hold the image is refused. Convert the image first, with `toRgb`, `toGray` or `toBitmap`.
   */
  readonly format?: Format;
}

const format: Option<Format> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkOneOf(name, value, NETPBM_FORMATS),
  elsewhere: { to: '"format", or the function writeImage' },
  flags: [],
}));

/** The writer for the options of a user. */
export function userWriter(options: EncodeOptions): FileWriter {
  checkOptions(options, { format, plain, onWarning });
  return netpbmWriter(options);
}
