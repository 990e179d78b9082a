/** The options of this entry. The command makes the same ones from its flags. */

import type { OutputName } from "../formats/outputs.ts";
import type { LayoutName } from "../errors/remedy.ts";
import type { DecodeOptions } from "../formats/netpbm/options.ts";
import type { Recipe } from "../transform/recipe.ts";

/** How to read the input. Each option applies to the formats that have it. */
export interface InputOptions extends DecodeOptions {
  /** Read pixels that have no header. */
  readonly raw?: {
    readonly width: number;
    readonly height: number;
    /** How a pixel is stored, under the name that ffmpeg has for it, or `rgbtext` or `graytext`. The default is `rgb24`. */
    readonly layout?: LayoutName;
    /** The bytes from one row to the next, if rows are padded. */
    readonly stride?: number;
  };
  /** Give a PNG the maxval that its sBIT chunk states, such as 1023 for 10 bits stored in 16. */
  readonly significantBits?: boolean;
  /** `false` keeps the samples of a JPEG or PNG as they are stored. By default, other primaries are converted to sRGB. */
  readonly profile?: boolean;
}

/** What to do to the images. The steps have a fixed order, so the order of the options does not matter. */
export interface ChangeOptions extends Recipe, Pick<DecodeOptions, "onWarning"> {
  /** Use only this image, counted from 0. */
  readonly frame?: number;
  /** Pixels per inch, for a PNG or JPEG. The pixels stay the same. */
  readonly dpi?: number;
  /** One or more comments to add, for Netpbm or PNG. */
  readonly comment?: string | readonly string[];
  /** Remove the comments of the input. */
  readonly strip?: boolean;
}

/** The details of the output format. */
export interface FormatOptions {
  /** Write the samples of a PPM, PGM or PBM as text. */
  readonly plain?: boolean;
  /** The quality of a JPEG, from 1 to 100. The default is 90. */
  readonly quality?: number;
  /** Frames in a second of a GIF, at most 50. Without it, a frame keeps its `delay`, or else is shown for 40 ms. */
  readonly fps?: number;
  /** How `raw` output stores a pixel, such as `rgb565le`. It may be any layout that can be read. */
  readonly layout?: LayoutName;
}

/** Options of `readImage` and `readImages`. */
export interface ReadImageOptions extends InputOptions, ChangeOptions {}

/** Options of `writeImage`. */
export interface WriteImageOptions extends ChangeOptions, FormatOptions {
  /** The format to write. `pnm` is the simplest of `pbm`, `pgm` and `ppm` that holds the image, and `raw` has no header. */
  readonly to: OutputName | "jpg";
}

/** Options of `convert`, `convertChunks` and `ConvertStream`. */
export interface ConvertOptions extends ReadImageOptions, WriteImageOptions {}
