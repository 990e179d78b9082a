/** The markers that divide a JPEG, from ITU-T T.81. A marker is the byte 0xff and then one of these. */

export const MARKER = {
  huffmanTables: 0xc4,
  arithmeticTables: 0xcc,
  firstRestart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantizationTables: 0xdb,
  numberOfLines: 0xdc,
  restartInterval: 0xdd,
  firstApplication: 0xe0,
  comment: 0xfe,
} as const;

/** The first bytes of a JPEG: its start marker, and the first byte of the next marker. */
export const SIGNATURE = "\xff\xd8\xff";

/** Whether this byte, after 0xff, ends a scan. Pixel data may hold the others: 0, a restart marker, or another 0xff. */
export function endsScan(byte: number): boolean {
  return byte >= 0xc0 && byte < 0xff && (byte < MARKER.firstRestart || byte >= MARKER.start);
}

/** How the pixels are coded. */
export interface Coding {
  readonly progressive?: true;
  readonly arithmetic?: true;
  /** Its name, if we cannot decode it. */
  readonly unsupported?: "lossless JPEG" | "hierarchical JPEG" | "JPEG-LS";
}

/** By the marker of the frame header. */
export const CODINGS: Readonly<Record<number, Coding | undefined>> = {
  0xc0: {},
  0xc1: {},
  0xc2: { progressive: true },
  0xc9: { arithmetic: true },
  0xca: { progressive: true, arithmetic: true },
  0xc3: { unsupported: "lossless JPEG" },
  0xcb: { unsupported: "lossless JPEG", arithmetic: true },
  0xde: { unsupported: "hierarchical JPEG" },
  0xf7: { unsupported: "JPEG-LS" },
};
