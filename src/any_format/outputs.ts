/** The formats that can be written. */

import * as Effect from "effect/Effect";
import { listOf } from "../bytes/text.ts";
import type { GifEncodeOptions } from "../gif/writer.ts";
import type { FileWriter } from "../image/encoder.ts";
import type { JpegEncodeOptions } from "../jpeg/writer.ts";
import type { Format } from "../netpbm/formats.ts";
import { headerlessWriter, netpbmWriter } from "../netpbm/writer.ts";
import type { Capacity } from "../transform/recipe.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { loadedOnce } from "./loaded_once.ts";

export interface WriteOptions extends JpegEncodeOptions, GifEncodeOptions {
  readonly plain?: boolean;
  readonly zlib: () => Zlib;
}

/** What only some formats have. */
export type Feature = "plain" | "maxval" | "bitmap" | "comment" | "dpi" | "quality" | "fps";

export interface OutputFormat extends Capacity {
  readonly name: string;
  /** The first is the usual one. */
  readonly extensions: readonly string[];
  readonly features: readonly Feature[];
  /** The highest resolution that it stores, if that is less than `--dpi` allows. */
  readonly mostDpi?: number;
  /** A file can hold several images, unless it is plain. */
  readonly severalImages?: boolean;
  /** Its writer keeps all of an image in memory. */
  readonly holdsImage?: boolean;
  readonly load: Effect.Effect<(options: WriteOptions) => FileWriter>;
}

function netpbm(format: Format, channels: Capacity["channels"], ...features: Feature[]): OutputFormat {
  return {
    name: format,
    extensions: [format],
    channels,
    samples: "integers",
    severalImages: true,
    features: ["comment", ...features],
    load: Effect.succeed(({ plain }) => netpbmWriter({ format, plain })),
  };
}

export const PPM: OutputFormat = netpbm("ppm", "rgb", "plain", "maxval");

export const OUTPUTS: readonly OutputFormat[] = [
  PPM,
  netpbm("pgm", "gray", "plain", "maxval"),
  netpbm("pbm", "bitmap", "plain", "bitmap"),
  netpbm("pam", "any", "maxval", "bitmap"),
  netpbm("pnm", "rgb", "plain", "maxval", "bitmap"),
  {
    name: "png",
    extensions: ["png"],
    channels: "rgba",
    samples: "integers",
    features: ["maxval", "bitmap", "comment", "dpi"],
    load: loadedOnce(() => import("../png/writer.ts").then(({ pngWriter }) => ({ zlib }) => pngWriter(zlib()))),
  },
  {
    name: "jpeg",
    extensions: ["jpg", "jpeg"],
    channels: "rgb",
    samples: "bytes",
    holdsImage: true,
    features: ["maxval", "bitmap", "quality", "dpi"],
    mostDpi: 65535,
    load: loadedOnce(() => import("../jpeg/writer.ts").then(({ jpegWriter }) => jpegWriter)),
  },
  {
    name: "gif",
    extensions: ["gif"],
    channels: "rgba",
    samples: "bytes",
    holdsImage: true,
    severalImages: true,
    features: ["maxval", "bitmap", "fps"],
    load: loadedOnce(() => import("../gif/writer.ts").then(({ gifWriter }) => gifWriter)),
  },
  {
    name: "pfm",
    extensions: ["pfm"],
    channels: "rgb",
    samples: "floats",
    holdsImage: true,
    features: [],
    load: loadedOnce(() => import("../pfm/encode.ts").then(({ pfmWriter }) => pfmWriter)),
  },
  {
    name: "csv",
    extensions: ["csv"],
    channels: "any",
    samples: "any",
    features: ["maxval", "bitmap"],
    load: loadedOnce(() => import("../csv/writer.ts").then(({ csvWriter }) => csvWriter)),
  },
  {
    name: "npy",
    extensions: ["npy"],
    channels: "any",
    samples: "any",
    features: ["maxval", "bitmap"],
    load: loadedOnce(() => import("../npy/writer.ts").then(({ npyWriter }) => npyWriter)),
  },
  {
    name: "raw",
    extensions: ["raw"],
    channels: "any",
    samples: "integers",
    severalImages: true,
    features: ["maxval", "bitmap"],
    load: Effect.succeed(headerlessWriter),
  },
];

/** By its name, or by one of its extensions. */
export function outputNamed(name: string): OutputFormat | undefined {
  return OUTPUTS.find(({ extensions }) => extensions.includes(name));
}

export function hasColor({ channels }: OutputFormat): boolean {
  return channels !== "gray" && channels !== "bitmap";
}

export function outputNames(word: "and" | "or", test: (format: OutputFormat) => boolean = () => true): string {
  return listOf(OUTPUTS.filter(test).map(({ name }) => name), word);
}
