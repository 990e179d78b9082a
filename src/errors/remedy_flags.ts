/** Remedies as the command shows them: as flags. The viewer uses this too, and no other file outside cli/ has a flag. */

import type { RemedyOptions } from "./remedy.ts";

/** A flag, with its value if it takes one. */
export type FlagWords = readonly [flag: string, value?: string];

export function flagsOf(options: RemedyOptions): FlagWords[] {
  const { override, raw, limits, crop, resize } = options;
  const values: Record<string, string | number | boolean | undefined> = {
    "--raw": raw && `${raw.width}x${raw.height}:${raw.layout}`,
    "--stride": raw?.stride,
    "--input-size": override?.width && `${override.width}x${override.height}`,
    "--input-maxval": override?.maxval,
    "--byte-order": options.byteOrder,
    "--repair": options.mode === "repair",
    "--max-header": sizeText(limits?.header),
    "--max-row": sizeText(limits?.row),
    "--max-image": sizeText(limits?.image),
    "--frame": options.frame,
    "--crop": crop && `${crop.width}x${crop.height}+${crop.x}+${crop.y}`,
    "--flip": options.flip,
    "--mirror": options.mirror,
    "--rotate": options.rotate,
    "--channels": options.channels,
    "--resize": resize && `${resize.width}x${resize.height}${resize.fit ? "" : "!"}`,
    "--normalize": options.normalize,
    "--range": options.range?.join(":"),
    "--transfer": options.transfer?.join(":"),
    "--gamma": options.gamma,
    "--invert": options.invert,
    "--background": options.background?.join(","),
    "--gray": options.gray,
  };
  return Object.entries(values).flatMap(([flag, value]): FlagWords[] => {
    if (value === undefined || value === false) return [];
    return [value === true ? [flag] : [flag, `${value}`]];
  });
}

/** For reading, and not for a shell. */
export function flagsAsText(options: RemedyOptions): string {
  return flagsOf(options).flat().join(" ");
}

function sizeText(bytes: number | undefined): string | number | undefined {
  if (bytes === undefined || bytes % 2 ** 20 > 0) return bytes;
  return bytes % 2 ** 30 > 0 ? `${bytes / 2 ** 20}M` : `${bytes / 2 ** 30}G`;
}
