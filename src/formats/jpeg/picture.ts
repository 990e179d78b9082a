/** Turns one stored JPEG into row events: upright, in sRGB, and with the warnings about it. */

import * as Result from "effect/Result";
import { asBytes } from "../../bytes/bytes.ts";
import { Scratch } from "../../bytes/scratch.ts";
import { damageOf } from "../../errors/damage.ts";
import type { Explanation } from "../../errors/place.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf, type WarningTag, type WarningWords } from "../../errors/warnings.ts";
import { treatmentOf } from "../../image/color/color_space.ts";
import { colorSpaceOfProfile } from "../../image/color/icc_profile.ts";
import type { Header } from "../../image/image.ts";
import type { Limits } from "../../image/limits.ts";
import { batchesOf, type RowEvent, rowNumberer } from "../../image/rows.ts";
import { pickChannels } from "../../image/samples.ts";
import { asShown } from "../../transform/as_shown.ts";
import { type Pipeline, planPipeline } from "../../transform/pipeline.ts";
import { BadJpeg, type Fault, type JpegError } from "./errors.ts";
import type { Metadata } from "./metadata.ts";
import { pixelsOf } from "./pixels.ts";
import { headerOfFrame, type StoredJpeg } from "./structure.ts";

export interface Settings {
  readonly limits: Required<Limits>;
  readonly repairs: boolean;
  readonly usesProfile: boolean;
}

const NO_END: Explanation = {
  message: "the JPEG has no end marker",
  help: "every pixel was read, so you do not need to do anything",
};

const TWELVE_BITS: Explanation = {
  message: "the JPEG has 12 bits in a sample, which were rounded to 8",
  help: "to keep all 12 bits, first convert it to PNG or PAM in another program",
};

export function pictureEvents(
  jpeg: StoredJpeg,
  metadata: Metadata,
  { limits, repairs, usesProfile }: Settings,
): Result.Result<Iterable<RowEvent<Header>>, JpegError> {
  const { place, frame, end, refusal } = jpeg;
  const damaged = ({ offset, what }: Fault, repairable = false): Result.Result<never, BadJpeg> =>
    Result.fail(new BadJpeg({ ...place, offset, ...withRepair(damageOf("JPEG", what), repairable) }));
  if (refusal) return Result.fail(refusal);
  if (!frame) return damaged({ offset: place.offset, what: "it has no header that gives its size" });
  if (jpeg.scans === 0) return damaged({ offset: end, what: "it ends before its pixels" });

  const { rgb, fault } = pixelsOf(jpeg, frame);
  if (!rgb) return damaged(fault);
  if (fault && !repairs) return damaged(fault, true);
  const warnings: Warning[] = [];
  const warn = (_tag: WarningTag, offset: number, explanation: WarningWords): void =>
    void warnings.push(warningOf(_tag, { ...place, offset }, explanation));
  if (fault) warn("PaddedRaster", fault.offset, { ...damageOf("JPEG", fault.what), unread: fault.offset < end });
  else if (!jpeg.hasEnd) warn("MissingEnd", end, NO_END);
  if (frame.precision === 12) warn("ReducedDepth", frame.segment.offset, TWELVE_BITS);
  const colorSpace = usesProfile && metadata.profile ? colorSpaceOfProfile(metadata.profile) : undefined;
  const { conversion, warning } = treatmentOf(colorSpace, frame.components.length === 3);
  if (warning) warn("ColorSpace", place.offset, warning);

  const stored = { ...headerOfFrame(frame), ...metadata.resolution };
  const shown = planPipeline(stored, asShown({ conversion, orientation: metadata.orientation }, limits));
  return Result.map(shown, (pipeline) => eventsOf(stored, rgb, pipeline, warnings));
}

function* eventsOf(
  stored: Header,
  rgb: Uint8Array,
  { header, push }: Pipeline,
  warnings: readonly Warning[],
): Generator<RowEvent<Header>> {
  const numbered = rowNumberer(header);
  const scratch = new Scratch();
  yield { _tag: "Header", header };
  for (const warning of warnings) yield { _tag: "Warning", warning };
  for (const rows of batchesOf({ ...stored, channels: 3 }, rgb)) {
    const samples = stored.channels === 1 ? scratch.bytes(rows.length / 3) : rows;
    if (stored.channels === 1) pickChannels(rows, 3, [0], samples);
    for (const batch of push(samples)) yield numbered(asBytes(batch));
  }
}
