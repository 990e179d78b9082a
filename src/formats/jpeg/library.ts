/** Calls the library that decodes the pixels. */

import { decodeJpeg, JpegError, JpegLimitError } from "@jimp/jpeg-js";
import * as Result from "effect/Result";
import { concat, viewOf } from "../../bytes/bytes.ts";
import { scanHeaderOf, segmentBytes } from "./grammar.ts";
import { MARKER } from "./markers.ts";
import { describesColors } from "./metadata.ts";
import type { Frame, Segment } from "./structure.ts";

const TABLES: readonly number[] = [
  MARKER.quantizationTables,
  MARKER.huffmanTables,
  MARKER.arithmeticTables,
  MARKER.restartInterval,
];

/** Gives RGB, or the library's words for what is wrong. If it is `tolerant`, it hides damage. */
export function decodeSegments(
  frame: Frame,
  segments: readonly Segment[],
  { tolerant = false } = {},
): Result.Result<Uint8Array, string> {
  // Our own limits have been checked.
  const options = {
    formatAsRGBA: false,
    tolerantDecoding: tolerant,
    allowTruncated: tolerant,
    maxResolutionInMP: Infinity,
    maxMemoryUsageInMB: Infinity,
  };
  return Result.try({
    try: () => decodeJpeg(tidyFile(frame, segments), options).data,
    catch(thrown): string {
      if (thrown instanceof JpegLimitError) throw new RangeError(thrown.message, { cause: thrown });
      if (thrown instanceof JpegError) return thrown.message;
      throw thrown;
    },
  });
}

/** The library refuses harmless oddities unless it is told to accept damage too. So it gets a file without them. */
function tidyFile(frame: Frame, segments: readonly Segment[]): Uint8Array {
  const ids = frame.components.map(({ id }) => id);
  const uniqueIds = new Set(ids).size === ids.length ? ids : ids.map((_, index) => index + 1);
  const parts: Uint8Array[] = [Uint8Array.of(0xff, MARKER.start)];
  for (const segment of segments) {
    const { marker, data } = segment;
    if (segment !== frame.segment && !data && !TABLES.includes(marker) && !describesColors(segment)) continue;
    const body = segment.body.slice();
    if (segment === frame.segment) {
      viewOf(body).setUint16(1, frame.height);
      uniqueIds.forEach((id, index) => body[6 + 3 * index] = id);
    }
    if (data) scanHeaderOf(body, frame.components)?.parts.forEach(({ index }, i) => body[1 + 2 * i] = uniqueIds[index]);
    parts.push(segmentBytes(marker, body));
    if (data) parts.push(...frame.arithmetic ? withFinalZeros(data, frame) : [data]);
  }
  return concat([...parts, Uint8Array.of(0xff, MARKER.end)]);
}

/**
 * An arithmetic coder leaves out the zeros at the end of a scan, which is where a plain background ends up. The library
 * takes that for missing data, so they are put back. A scan that really is cut short needs many more.
 */
function withFinalZeros(data: Uint8Array, { width, height }: Frame): Uint8Array[] {
  const end = data.findLastIndex((byte) => byte !== 0xff) + 1;
  return [data.subarray(0, end), new Uint8Array(64 + Math.ceil(width * height / 2 ** 19))];
}
