import { type Header, type Magic, rowBytes } from "../image/image.ts";

/** A Netpbm format. `pnm` means the first of PBM, PGM and PPM that can hold the image. */
export type Format = "pbm" | "pgm" | "ppm" | "pam" | "pnm";

const FORMAT_OF = { P1: "pbm", P2: "pgm", P3: "ppm", P4: "pbm", P5: "pgm", P6: "ppm", P7: "pam" } as const;

/** "No line should be longer than 70 characters", say the manual pages of the plain formats. */
export const PLAIN_LINE_LENGTH = 70;

export const NETPBM_FORMATS: readonly Format[] = ["pbm", "pgm", "ppm", "pam", "pnm"];

export function isMagic(text: string): text is Magic {
  return Object.hasOwn(FORMAT_OF, text);
}

export function formatOf(magic: Magic): Exclude<Format, "pnm"> {
  return FORMAT_OF[magic];
}

export function isPlain(magic: Magic): boolean {
  return magic <= "P3";
}

const RAW_OF_PLAIN: Partial<Record<Magic, Magic>> = { P1: "P4", P2: "P5", P3: "P6" };

/** The raw magic number of the same format. */
export function rawMagic(magic: Magic): Magic {
  return RAW_OF_PLAIN[magic] ?? magic;
}

/** In PBM alone, 1 is black. */
export function isPbm(magic: Magic): boolean {
  return FORMAT_OF[magic] === "pbm";
}

/** The size of a row in a raw file. */
export function rawRowBytes(header: Header, magic: Magic): number {
  return magic === "P4" ? Math.ceil(header.width / 8) : rowBytes(header);
}
