/** Where the decoder's calls come in, once a file has a fault or the mode doubts it. */

import * as Effect from "effect/Effect";
import type { DecodeError } from "../../errors/errors.ts";
import { hasOverride } from "../../image/override.ts";
import { excessIn, type OpenFile, type Raster } from "../../netpbm/open_file.ts";
import type { Layout } from "../../netpbm/raster/layout.ts";
import { barePlace } from "../../parser/places.ts";
import type { Evidence } from "../evidence/evidence.ts";
import { SEVERAL_PLAIN_IMAGES } from "../mistakes/departures.ts";
import { type FaultHandling, isMeasured } from "../recovery.ts";
import type { RecoverySettings } from "../settings.ts";
import { afterRaster } from "./after_raster.ts";
import type { Context } from "./context.ts";
import { misdescriptionOf } from "./explanations.ts";
import { type FaultyImage, faultyImageOf, leaveRaster, openImage } from "./faulty_image.ts";
import { Findings } from "./findings.ts";
import { prepareRepair } from "./first_pass.ts";
import { type HeaderOutcome, recoverHeader } from "./header.ts";
import { openText } from "./open.ts";
import { recoverRows } from "./raster_faults.ts";

export function handleFaults(file: OpenFile, settings: RecoverySettings): FaultHandling {
  const { mode = "lenient", override, images } = file.options;
  let context: Context = {
    file,
    input: file.input,
    limits: file.limits,
    findings: new Findings(mode, (event) => file.events.push(event), settings),
    utf16: false,
    override: hasOverride(override) ? override : undefined,
    mayGrow: settings.mayGrow,
    written: {},
  };
  let latest: FaultyImage | undefined;
  const imageOf = (raster: Raster<Evidence>): FaultyImage =>
    latest?.raster === raster ? latest : latest = faultyImageOf(context, raster, raster.layout);
  return {
    open: () =>
      Effect.map(openText(context), (opened) => {
        context = opened;
        file.input = opened.input;
      }),
    readHeader: (start, sound) =>
      Effect.suspend(() => {
        // The header is held, so that it can be read again and an error can point at it.
        file.input.seek(start);
        const read = file.input.holding(() => readHeader(context, start, sound, latest));
        return Effect.map(read, (image) => (latest = image).raster);
      }),
    readRows: (raster, stop) => recoverRows(imageOf(raster), stop),
    endRaster: (raster) => Effect.sync(() => endRaster(imageOf(raster), settings)),
    findImage: (raster) => afterRaster(imageOf(raster), { searches: file.input.item + 1 !== images }),
  };
}

const readHeader = /* @__PURE__ */ Effect.fnUntraced(function* (
  context: Context,
  start: number,
  sound: Layout | undefined,
  before: FaultyImage | undefined,
): Effect.fn.Return<FaultyImage, DecodeError> {
  const { file, input, findings } = context;
  const stands = sound && (sound.isBare || (!context.utf16 && !context.override));
  if (stands) input.seek(sound.start);
  const { reading: found, report }: HeaderOutcome = stands ? { reading: sound } : yield* recoverHeader(context);
  const reading = file.options.byteOrder === "little" ? { ...found, littleEndian: true } : found;
  if (before && !reading.isBare && (reading.plain || before.reading.plain)) {
    yield* findings.tolerate("SeveralPlainImages", SEVERAL_PLAIN_IMAGES, Effect.sync(() => barePlace(input, start)));
  }
  const excess = excessIn(file, reading.header, start);
  if (excess) return yield* excess;
  if (report) return openImage(context, reading, { report });
  const repairs = findings.mode === "repair" && file.options.holds !== "header";
  return repairs ? yield* prepareRepair(context, reading) : openImage(context, reading);
});

function endRaster(image: FaultyImage, settings: RecoverySettings): void {
  const { context: { findings }, raster, reading } = image;
  const warning = isMeasured(raster, settings) && misdescriptionOf(image);
  if (warning) findings.emit({ _tag: "Warning", warning });
  findings.warnOfRepairs();
  if (reading.plain) findings.warnOfLongLines(image.file);
  leaveRaster(image);
}
