import type { TruncatedRaster } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { describeSample } from "../../image/channels.ts";
import { type DecodedHeader, imageBytes, imageSamples } from "../../image/image.ts";
import type { Limits } from "../../image/limits.ts";
import type { Mistake, SampleMistake } from "./mistake.ts";

export interface Shortfall {
  readonly header: DecodedHeader;
  readonly limits: Required<Limits>;
  /** Of a sample that would have come next. */
  readonly index: number;
  readonly counts: Pick<TruncatedRaster, "expected" | "actual" | "unit">;
}

/** A raster that simply stops. Its mend gives the number of samples to pad. */
export const cutShort = {
  tag: "PaddedRaster",
  // Padding is output that no input pays for, so a few bytes must not be able to ask for gigabytes of it.
  evidence: ({ header, limits }: Shortfall): boolean => imageBytes(header) <= limits.image,
  explain: ({ header, index, counts }: Shortfall): Explanation => ({
    message: `the raster ends after ${counts.actual} of ${counts.expected} ${counts.unit} ` +
      `(at ${describeSample(header, index)})`,
    help: "check that the writer finished and closed the file, and that the width and height are right",
  }),
  mend: ({ header, index }: Shortfall): number => imageSamples(header) - index,
  did: (samples: string): string => `padded ${samples} with black`,
} as const satisfies Mistake<Shortfall, number> & Pick<SampleMistake, "did">;
