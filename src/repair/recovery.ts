/** The recovery that the Netpbm decoder is given. A sound file needs only this part, which watches it go by. */

import * as Effect from "effect/Effect";
import { hasOverride } from "../image/override.ts";
import type { OpenFile, Raster } from "../netpbm/open_file.ts";
import type { Recovery } from "../netpbm/recovery.ts";
import { Evidence } from "./evidence/evidence.ts";
import { hasExchangedSides, hasSwappedBytes } from "./measure/better_reading.ts";
import type { RecoverySettings } from "./settings.ts";

export type RecoveryFor = (file: OpenFile) => Recovery<Evidence>;

/** The calls that need all the rest of repair/. */
export type FaultHandling = Omit<Recovery<Evidence>, "trustsHeaders" | "watch">;

export type HandleFaults = (file: OpenFile, settings: RecoverySettings) => FaultHandling;

/** `load` runs at the first fault of a file. */
export function recoveryWith(load: Effect.Effect<HandleFaults>, settings: RecoverySettings = {}): RecoveryFor {
  return (file) => {
    const { mode = "lenient", override } = file.options;
    let handling: FaultHandling | undefined;
    const handled = <A, E>(call: (handling: FaultHandling) => Effect.Effect<A, E>): Effect.Effect<A, E> =>
      handling ? call(handling) : Effect.flatMap(load, (handleFaults) => call(handling = handleFaults(file, settings)));
    return {
      open: () => handled(({ open }) => open()),
      trustsHeaders: () => !handling && mode === "lenient" && !hasOverride(override),
      readHeader: (start, sound) => handled(({ readHeader }) => readHeader(start, sound)),
      watch: (layout) => new Evidence(file, layout),
      readRows: (raster, stop) => handled(({ readRows }) => readRows(raster, stop)),
      endRaster: (raster) =>
        handling || (isMeasured(raster, settings) && hasBetterReading(raster))
          ? handled(({ endRaster }) => endRaster(raster))
          : Effect.void,
      findImage: (raster) => handled(({ findImage }) => findImage(raster)),
    };
  };
}

export function isMeasured(
  { layout, source: { file } }: Raster<Evidence>,
  { measuresEveryImage }: RecoverySettings,
): boolean {
  return !layout.isBare && (file.item === 0 || measuresEveryImage === true);
}

function hasBetterReading({ layout, watcher }: Raster<Evidence>): boolean {
  const { strips } = watcher.earlier;
  return hasExchangedSides(strips, layout, layout.plain ? watcher.edge.opening : "") || hasSwappedBytes(strips, layout);
}
