import type { DecodedHeader } from "../image/image.ts";
import { rawRowBytes } from "./formats.ts";

/** What happened to a raw raster on its way here, each of which turns some single bytes into two. */
export interface Escapes {
  /** Windows text mode wrote each LF as CR LF. */
  readonly crlf?: boolean;
  /** Each byte was taken for a Latin-1 character and written as UTF-8. */
  readonly utf8?: boolean;
}

/** One way to understand the bytes of an image. */
export interface Reading {
  /** `manual` is what the manual says. docs/reading-rules.md describes the rest. */
  readonly kind: "manual" | "netpbm" | "restOfLine" | "textMode";
  readonly header: DecodedHeader;
  /** The offset of the raster. */
  readonly start: number;
  /** The raster is decimal text, whatever the magic number says. */
  readonly plain: boolean;
  readonly escapes: Escapes;
  /** The header ends in CR LF, so the raster may have been written in text mode. */
  readonly afterCrlf: boolean;
}

export function isEscaped({ escapes }: Reading): boolean {
  return escapes.crlf === true || escapes.utf8 === true;
}

/** The size of the raster as a raw file should have it. */
export function rawSize({ header }: Reading): number {
  return rawRowBytes(header, header.magic) * header.height;
}
