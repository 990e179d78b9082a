/** Samples that mean "no data". Between steps they are NaN, in a picture of integers too. */

import * as Result from "effect/Result";
import { hasAlpha } from "../image/channels.ts";
import type { PictureHeader, Values } from "../image/image.ts";
import type { Transform } from "./pipeline.ts";
import { roundToMaxval } from "./tone.ts";

/** Alpha is no measurement, so it stays. */
export function markedAsNoData(value: number): Transform {
  const unknown = Math.fround(value);
  return (input) => {
    const header: PictureHeader = input.floats ? input : { ...input, floats: true, wereIntegers: true };
    const { channels } = input;
    const run = (source: Values, target: Values): void => {
      for (let i = 0; i < source.length; i++) target[i] = source[i] === unknown ? NaN : source[i];
      if (!hasAlpha(input)) return;
      for (let i = channels - 1; i < source.length; i += channels) target[i] = source[i];
    };
    return Result.succeed({ header, run });
  };
}

/** The reverse, for a picture that goes through more steps later. */
export function noDataAs(value: number): Transform {
  return (header) =>
    Result.succeed({
      header,
      run(source, target): void {
        for (let i = 0; i < source.length; i++) target[i] = Number.isNaN(source[i]) ? value : source[i];
      },
    });
}

/** It comes after the last step. A sample with no data becomes 0. */
export const backToIntegers: Transform = (input) => {
  if (!input.wereIntegers) return Result.succeed(undefined);
  const { floats: _floats, wereIntegers: _were, ...header } = input;
  return Result.succeed({ header, run: (source, target) => roundToMaxval(source, header.maxval, target) });
};
