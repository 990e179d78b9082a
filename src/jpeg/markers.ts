/** What must be known of a JPEG before it is decoded, from the markers that divide it. */

import { latin1, viewOf } from "../bytes/bytes.ts";
import type { Size } from "../image/image.ts";

export interface JpegFrame extends Size {
  /** Its marker, which says how it is coded. */
  readonly marker: number;
  readonly precision: number;
  readonly channels: number;
  readonly offset: number;
}

export interface Markers {
  frame?: JpegFrame;
  /** As EXIF numbers it, from 1 to 8. */
  orientation?: number;
  /** The segments that do not change the pixels, which are EXIF and colour profiles. */
  readonly metadata: [from: number, to: number][];
  /** Where the pixel data starts. */
  scan?: number;
  /** The offset after the last marker. It is missing in a file that is cut short. */
  end?: number;
}

const MARKER = { start: 0xd8, end: 0xd9, scan: 0xda, exif: 0xe1, profile: 0xe2 };

export function readMarkers(file: Uint8Array): Markers {
  const [found, view]: [Markers, DataView] = [{ metadata: [] }, viewOf(file)];
  for (let at = file.indexOf(0xff, 2); at >= 0 && at + 1 < file.length; at = file.indexOf(0xff, at + 1)) {
    const marker = file[at + 1];
    if (marker === MARKER.end) return { ...found, end: at + 2 };
    // In pixel data, 0xff is followed by 0 or by a restart marker. Neither has a length.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= MARKER.start) || at + 4 > file.length) {
      continue;
    }
    const end = at + 2 + view.getUint16(at + 2);
    const body = file.subarray(at + 4, end);
    if (marker <= 0xcf && ![0xc4, 0xc8, 0xcc].includes(marker) && body.length >= 6) {
      const [height, width] = [view.getUint16(at + 5), view.getUint16(at + 7)];
      found.frame ??= { marker, precision: body[0], width, height, channels: body[5], offset: at };
    }
    if (marker === MARKER.exif) found.orientation ??= orientationIn(body);
    if (marker === MARKER.exif || marker === MARKER.profile) found.metadata.push([at, end]);
    if (marker === MARKER.scan && end < file.length) found.scan ??= end;
    at = end - 1;
  }
  return found;
}

const ORIENTATION_TAG = 0x112;

/** EXIF is a small TIFF file: a byte order, the offset of a list, and in that list 12 bytes for each tag. */
function orientationIn(body: Uint8Array): number | undefined {
  if (body.length < 14 || latin1(body, 0, 6) !== "Exif\0\0") return undefined;
  const [tiff, little] = [viewOf(body.subarray(6)), body[6] === 0x49];
  const list = tiff.getUint32(4, little);
  for (let at = list + 2, i = 0; at + 12 <= tiff.byteLength && i < tiff.getUint16(list, little); at += 12, i++) {
    if (tiff.getUint16(at, little) === ORIENTATION_TAG) return tiff.getUint16(at + 8, little);
  }
  return undefined;
}

/** Why the decoder cannot read this kind of JPEG, if it cannot. */
export function unsupportedKind({ marker, precision, channels }: JpegFrame): string | undefined {
  if (channels !== 1 && channels !== 3) return channels === 4 ? "CMYK colours" : `${channels} channels`;
  if (marker > 0xc2) {
    return marker === 0xc9 || marker === 0xca ? "arithmetic coding" : "lossless or hierarchical coding";
  }
  return precision === 8 ? undefined : `${precision} bits in a sample`;
}
