/** The chunks of a PNG that change its picture after the rows have been decoded. */

import { latin1 } from "../../bytes/bytes.ts";
import { type Treatment, treatmentOf } from "../../image/color/color_space.ts";
import { ORIENTATION_TAG, tiffTags } from "../../image/tiff_tags.ts";
import type { Appearance } from "../../transform/as_shown.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { colorSpaceOfChunks } from "./color_space.ts";

/** The name that EXIF data has in a JPEG. Some programs copy it into a PNG. */
const EXIF_NAME = "Exif\0\0";

export interface AppearanceSettings {
  readonly zlib: Zlib;
  readonly usesProfile: boolean;
}

export function appearanceOf(
  chunks: ReadonlyMap<string, Uint8Array>,
  hasColor: boolean,
  { zlib, usesProfile }: AppearanceSettings,
): Appearance & Treatment {
  const exif = chunks.get("eXIf");
  const tiff = exif?.subarray(latin1(exif.subarray(0, EXIF_NAME.length)) === EXIF_NAME ? EXIF_NAME.length : 0);
  return {
    ...treatmentOf(usesProfile ? colorSpaceOfChunks(chunks, zlib) : undefined, hasColor),
    orientation: tiff && tiffTags(tiff).get(ORIENTATION_TAG),
  };
}

/** Whether the picture would be another without this chunk. */
export function changesPicture(type: string, body: Uint8Array, settings: AppearanceSettings): boolean {
  const { conversion, orientation = 1 } = appearanceOf(new Map([[type, body]]), true, settings);
  return type === "tRNS" || conversion !== undefined || (orientation >= 2 && orientation <= 8);
}
