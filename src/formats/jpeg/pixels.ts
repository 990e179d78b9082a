/** Decodes the pixels of one JPEG, and says whether they can be trusted. */

import * as Result from "effect/Result";
import { isSameBytes } from "../../bytes/bytes.ts";
import type { Fault } from "./errors.ts";
import { decodeSegments } from "./library.ts";
import { MARKER } from "./markers.ts";
import { checkScans, LEFT_OVER, type ScanReport } from "./scan_check.ts";
import type { Frame, Segment, StoredJpeg } from "./structure.ts";

/** Up to this many pixels, repair fills in a picture however little of it is there. */
const FILLED_FREELY = 2 ** 24;

/** So many bytes of a correct scan hold too much information to have no effect on the picture. */
const PROBE_BYTES = 24;

/** With a fault, `rgb` is what repair gives, if it gives anything. A gray picture has three equal channels. */
export type Pixels =
  | { readonly rgb: Uint8Array; readonly fault?: Fault }
  | { readonly rgb?: undefined; readonly fault: Fault };

export function pixelsOf(jpeg: StoredJpeg, frame: Frame): Pixels {
  const { segments, end } = jpeg;
  const unusable = frameFault(frame, end);
  if (unusable) return { fault: { offset: frame.segment.offset, what: unusable } };

  const report = checkScans(frame, segments);
  const fault = faultIn(jpeg, report);
  if (fault) return repaired(frame, segments, report, fault);
  const { offset } = frame.segment;
  const decoded = decodeSegments(frame, segments);
  if (Result.isFailure(decoded)) {
    return repaired(frame, segments, report, { offset, what: `the decoder reports "${decoded.failure}"` });
  }
  const rgb = decoded.success;
  return frame.arithmetic && endsEarly(frame, segments, rgb) ? { rgb, fault: { offset, what: LEFT_OVER } } : { rgb };
}

/** Damage can look like a marker, and the segments after it then make no sense. So it also tries without them. */
function repaired(frame: Frame, segments: readonly Segment[], report: ScanReport, fault: Fault): Pixels {
  if (report.missing.length === frame.components.length) return { fault };
  const scanEnds = segments.flatMap(({ data }, index) => data ? [index + 1] : []);
  const damaged = Math.max(scanEnds.findIndex((end) => segments[end - 1] === report.fault?.scan), 0);
  const emptyScans = report.missing.map((index) => emptyScan(frame, index));
  for (const end of new Set([segments.length, scanEnds[damaged], scanEnds[Math.max(damaged - 1, 0)]])) {
    const decoded = decodeSegments(frame, [...segments.slice(0, end), ...emptyScans], { tolerant: true });
    if (Result.isSuccess(decoded)) return { fault, rgb: decoded.success };
  }
  return { fault };
}

/**
 * For arithmetic coding, whose codes `checkScans` cannot follow. If the picture is the same without the end of the last
 * scan, that end was left over.
 */
function endsEarly(frame: Frame, segments: readonly Segment[], rgb: Uint8Array): boolean {
  const last = segments.findLast(({ data }) => data);
  const length = last?.data?.findLastIndex((byte) => byte !== 0 && byte !== 0xff) ?? 0;
  if (length < PROBE_BYTES) return false;
  const shortened = segments.map((segment) =>
    segment === last ? { ...segment, data: segment.data?.subarray(0, length - PROBE_BYTES) } : segment
  );
  const probe = decodeSegments(frame, shortened);
  return Result.isSuccess(probe) && isSameBytes(probe.success, rgb);
}

function frameFault({ width, height, components, arithmetic, segment }: Frame, end: number): string | undefined {
  if (width === 0 || height === 0) return `its size is ${width}x${height}`;
  if (!components.every(({ across, down }) => across >= 1 && across <= 4 && down >= 1 && down <= 4)) {
    return "its header has a sampling factor that is not from 1 to 4";
  }
  // Each block of 8 x 8 pixels takes at least one Huffman code, so a few bytes cannot ask for much memory.
  const most = arithmetic ? Infinity : Math.max(512 * (end - segment.offset), FILLED_FREELY);
  return width * height > most ? `it has far too little data for ${width}x${height} pixels` : undefined;
}

function faultIn(
  { frame, segments, hasEnd, end }: StoredJpeg,
  { fault, missing, isComplete }: ScanReport,
): Fault | undefined {
  const cutShort = { offset: end, what: "it is cut short" };
  if (fault) return !hasEnd && endOf(fault.scan) === end ? cutShort : fault;
  if (!hasEnd && (!isComplete || frame?.arithmetic)) return cutShort;
  if (missing.length > 0) return { offset: end, what: "a colour channel is missing" };
  if (isComplete) return undefined;
  // If damage has hit the marker of a scan, that scan looks like padding.
  const fromFirstScan = segments.slice(segments.findIndex(({ data }) => data));
  const beforeGap = fromFirstScan.find((segment, i) => endOf(segment) < (fromFirstScan[i + 1]?.offset ?? end - 2));
  return beforeGap && { offset: endOf(beforeGap), what: "a scan should start here" };
}

function endOf({ offset, body, data }: Segment): number {
  return offset + 4 + body.length + (data?.length ?? 0);
}

/** A scan with no data makes its component gray. With no scan, the library makes it 0, and the picture is green. */
function emptyScan({ components, progressive, segment }: Frame, index: number): Segment {
  // A scan that adds the last bit to each DC needs no table.
  const fields = progressive ? [0, 0, 0x10] : [0, 63, 0];
  const body = Uint8Array.of(1, components[index].id, 0, ...fields);
  return { marker: MARKER.scan, offset: segment.offset, body, data: new Uint8Array(0) };
}
