/** The formats that can be written, as plain data. It reaches no writer, so that the command loads only one. */

import { listOf } from "../bytes/text.ts";
import type { LayoutName } from "../errors/remedy.ts";
import type { Format } from "../netpbm/formats.ts";
import type { Capacity } from "../transform/recipe.ts";
import { capacityOf, LAYOUTS, planesOf } from "./raw/layouts.ts";

export type OutputName = Format | "png" | "jpeg" | "gif" | "pfm" | "csv" | "npy" | "raw";

/** What only some formats have. */
export type Feature = "plain" | "maxval" | "bitmap" | "comment" | "dpi" | "quality" | "fps" | "layout";

export interface OutputFormat extends Capacity {
  readonly name: OutputName;
  /** The first is the usual one. */
  readonly extensions: readonly string[];
  readonly features: readonly Feature[];
  /** The highest resolution that it stores, if that is less than `--dpi` allows. */
  readonly mostDpi?: number;
  /** A file can hold several images, unless it is plain. */
  readonly severalImages?: boolean;
  /** Its writer keeps all of an image in memory. */
  readonly holdsImage?: boolean;
  /** The bytes that its writer needs for each pixel of the first image and of later ones, if the image takes fewer. */
  readonly workingBytes?: readonly [first: number, later: number];
}

function netpbm(format: Format, channels: Capacity["channels"], ...features: Feature[]): OutputFormat {
  return {
    name: format,
    extensions: [format],
    channels,
    samples: "integers",
    severalImages: true,
    features: ["comment", ...features],
  };
}

export const PPM: OutputFormat = netpbm("ppm", "rgb", "plain", "maxval");

export const BARE_PIXELS: OutputFormat = {
  name: "raw",
  extensions: ["raw"],
  channels: "any",
  samples: "integers",
  severalImages: true,
  features: ["maxval", "bitmap", "layout"],
};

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
  },
  {
    name: "jpeg",
    extensions: ["jpg", "jpeg"],
    channels: "rgb",
    samples: "bytes",
    holdsImage: true,
    features: ["maxval", "bitmap", "quality", "dpi"],
    mostDpi: 65535,
  },
  {
    name: "gif",
    extensions: ["gif"],
    channels: "rgba",
    samples: "bytes",
    holdsImage: true,
    workingBytes: [6, 11],
    severalImages: true,
    features: ["maxval", "bitmap", "fps"],
  },
  {
    name: "pfm",
    extensions: ["pfm"],
    channels: "rgb",
    samples: "floats",
    holdsImage: true,
    features: [],
  },
  {
    name: "csv",
    extensions: ["csv"],
    channels: "any",
    samples: "any",
    features: ["maxval", "bitmap"],
  },
  {
    name: "npy",
    extensions: ["npy"],
    channels: "any",
    samples: "any",
    features: ["maxval", "bitmap"],
  },
  BARE_PIXELS,
];

/** By its name, or by one of its extensions. */
export function outputNamed(name: string): OutputFormat | undefined {
  return OUTPUTS.find(({ extensions }) => extensions.includes(name));
}

/** What a format can hold in this layout, if it has layouts. */
export function inLayout(format: OutputFormat, layout: LayoutName | undefined): OutputFormat {
  if (!layout || !format.features.includes("layout")) return format;
  const capacity = capacityOf(LAYOUTS[layout]);
  const hasLevels = capacity.channels !== "bitmap" && capacity.samples !== "floats";
  return {
    ...format,
    ...capacity,
    features: format.features.filter((feature) => feature !== "maxval" || hasLevels),
    // The later planes come after the last row of the first.
    holdsImage: planesOf({ width: 1, height: 1, layout }).length > 1,
  };
}

export function hasColor({ channels }: OutputFormat): boolean {
  return channels !== "gray" && channels !== "bitmap";
}

export function outputNames(word: "and" | "or", test: (format: OutputFormat) => boolean = () => true): string {
  return listOf(OUTPUTS.filter(test).map(({ name }) => name), word);
}
