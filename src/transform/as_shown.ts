/** Makes the stored samples of a photo the picture that a viewer would show: in sRGB, and upright. */

import type { LimitExceeded } from "../errors/errors.ts";
import type { Conversion } from "../image/color/color_space.ts";
import type { Limits } from "../image/limits.ts";
import type { Transform } from "./pipeline.ts";
import { toSrgb } from "./to_srgb.ts";
import { mirrored, turned } from "./turn.ts";

export interface Appearance {
  readonly conversion?: Conversion;
  /** As EXIF numbers it, from 1 to 8. */
  readonly orientation?: number;
}

export function asShown(
  { conversion, orientation = 1 }: Appearance,
  limits: Required<Limits>,
): Transform<LimitExceeded>[] {
  const degrees = [0, 0, 180, 180, 270, 90, 90, 270][orientation - 1] ?? 0;
  return [
    ...conversion ? [toSrgb(conversion)] : [],
    ...[2, 4, 5, 7].includes(orientation) ? [mirrored] : [],
    ...turned(degrees, limits),
  ];
}
