/** Reads the segments of one JPEG, from its start marker to its end marker. It decodes no pixel. */

import * as Effect from "effect/Effect";
import { concat, viewOf } from "../../bytes/bytes.ts";
import type { Place } from "../../errors/place.ts";
import type { Header } from "../../image/image.ts";
import { excessOf, limitExceeded, type Limits } from "../../image/limits.ts";
import type { Input } from "../../parser/input.ts";
import { barePlace } from "../../parser/places.ts";
import { BadJpeg, type JpegError, unsupportedFrame } from "./errors.ts";
import { type FrameHeader, frameHeaderOf, segmentBody, untilMarker } from "./grammar.ts";
import { type Coding, CODINGS, MARKER } from "./markers.ts";

/** Real files have up to about 20. Each scan may cost a pass over all pixels, although it takes only a few bytes. */
const MOST_SCANS = 100;

/** A sheet feeder writes one of these before it knows the length of the page. */
const UNKNOWN_HEIGHTS = [0, 65535];

/** About the memory that a segment takes beside its bytes. It counts, so that empty segments cannot fill the memory. */
const SEGMENT_OVERHEAD = 256;

export interface Segment {
  readonly marker: number;
  readonly offset: number;
  readonly body: Uint8Array;
  /** The pixel data, if this is the header of a scan. */
  readonly data?: Uint8Array;
}

export interface Frame extends FrameHeader, Coding {
  readonly segment: Segment;
}

export interface StoredJpeg {
  readonly place: Place;
  /** Padding between them is left out. */
  readonly segments: Segment[];
  frame?: Frame;
  scans: number;
  /** The offset after its last byte. */
  end: number;
  /** It has its end marker. */
  hasEnd: boolean;
  /** Why it was not read to its end, if that was on purpose. */
  refusal?: JpegError;
}

/** The cursor is at the start marker. Afterwards it is behind the end marker, or at the start of the next JPEG. */
export const readStructure: (input: Input, limits: Required<Limits>) => Effect.Effect<StoredJpeg> =
  /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, limits: Required<Limits>) {
    const jpeg: StoredJpeg = { place: barePlace(input), segments: [], scans: 0, end: 0, hasEnd: false };
    const isWithinLimit = (): boolean => {
      const size = input.offset - jpeg.place.offset + SEGMENT_OVERHEAD * jpeg.segments.length;
      if (size > limits.image + limits.header) {
        jpeg.refusal = limitExceeded(limits, "image", jpeg.place, "the JPEG file");
      }
      return !jpeg.refusal;
    };
    input.advance(2);
    while (!jpeg.refusal) {
      const marker = yield* untilMarker(input, isWithinLimit);
      if (marker === undefined || marker === MARKER.start) break;
      if (marker === MARKER.end) {
        input.advance(2);
        jpeg.hasEnd = true;
        break;
      }
      const { offset } = input;
      const body = yield* segmentBody(input);
      if (!body) break;
      if (marker !== MARKER.scan) {
        addSegment(jpeg, { marker, offset, body }, limits);
        continue;
      }
      const pieces: Uint8Array[] = [];
      yield* untilMarker(input, (piece) => {
        pieces.push(piece.slice());
        return isWithinLimit();
      });
      addSegment(jpeg, { marker, offset, body, data: pieces.length === 1 ? pieces[0] : concat(pieces) }, limits);
    }
    jpeg.end = input.offset;
    jpeg.refusal ??= jpeg.frame && excessIn(jpeg.frame, jpeg.place, limits);
    return jpeg;
  });

function addSegment(jpeg: StoredJpeg, segment: Segment, limits: Required<Limits>): void {
  const { marker, offset, body } = segment;
  const place = { ...jpeg.place, offset };
  const coding = CODINGS[marker];
  jpeg.segments.push(segment);
  if (marker === MARKER.scan && ++jpeg.scans > MOST_SCANS) {
    jpeg.refusal = new BadJpeg({
      ...place,
      message: `the JPEG has over ${MOST_SCANS} scans, but a real one has about 10; reading it could take minutes`,
      help: "if you made this file, write it again with the usual settings",
    });
  } else if (marker === MARKER.numberOfLines && jpeg.frame && body.length === 2) {
    const height = viewOf(body).getUint16(0);
    if (UNKNOWN_HEIGHTS.includes(jpeg.frame.height)) jpeg.frame = { ...jpeg.frame, height };
  } else if (coding && !jpeg.frame) {
    const header = frameHeaderOf(body);
    if (!header) return;
    const frame = jpeg.frame = { ...header, ...coding, segment };
    jpeg.refusal = unsupportedFrame(frame, place);
    // A header that claims too much is refused before the rest is read.
    if (!UNKNOWN_HEIGHTS.includes(frame.height)) jpeg.refusal ??= excessIn(frame, place, limits);
  }
}

/** The image that a frame gives, before it is turned. CMYK becomes RGB. */
export function headerOfFrame({ width, height, components }: Frame): Header {
  return { width, height, channels: components.length === 1 ? 1 : 3, maxval: 255, comments: [] };
}

function excessIn(frame: Frame, place: Place, limits: Required<Limits>): JpegError | undefined {
  return excessOf(headerOfFrame(frame), limits, true)?.({ ...place, offset: frame.segment.offset });
}
