import type { DecodedHeader } from "../../image/image.ts";
import { isPlain } from "../formats.ts";

/** Where a raster is, and how its samples are stored. Without its optional fields, it is as the manual says. */
export interface Layout {
  readonly header: DecodedHeader;
  /** The offset of the raster. */
  readonly start: number;
  /** The raster is decimal text, whatever the magic number says. */
  readonly plain: boolean;
  /** Two-byte samples have their least significant byte first. */
  readonly littleEndian?: boolean;
  /** The file has no header, so `header` is the word of the user, and is not in doubt. */
  readonly isBare?: boolean;
  /** Each plain sample is multiplied by this. */
  readonly scale?: number;
}

export function layoutOf(header: DecodedHeader, start: number, littleEndian?: boolean): Layout {
  return { header, start, plain: isPlain(header.magic), littleEndian };
}
