import * as Result from "effect/Result";
import { type Feature, hasColor, type OutputFormat, outputNames } from "../../../any_format/outputs.ts";
import { GIF_RATES, isGifRate } from "../../../gif/frame_rate.ts";
import { type Arguments, type Flag, usage } from "../../arguments/arguments.ts";
import { COLORMAP } from "../../arguments/recipe_flags.ts";
import type { Usage } from "../../errors.ts";
import { COMMENT, DITHER, DPI, FPS, MAXVAL, PLAIN, QUALITY, THRESHOLD } from "./flags.ts";

/** The flags that need something which only some formats have, and what that is. */
const NEEDS: readonly [Flag, Feature, string][] = [
  [PLAIN, "plain", "a plain form"],
  [MAXVAL, "maxval", "a choice of maxval"],
  [THRESHOLD, "bitmap", "a bitmap"],
  [DITHER, "bitmap", "a bitmap"],
  [DPI, "dpi", "a resolution"],
  [QUALITY, "quality", "a choice of quality"],
  [FPS, "fps", "an animation"],
  [COMMENT, "comment", "a comment"],
];

/** Fails if a flag asks for something that the format does not have. */
export function checkFlags(args: Arguments, target: OutputFormat): Result.Result<void, Usage> {
  const misfit = (flag: Flag, what: string, test: (format: OutputFormat) => boolean): Result.Result<void, Usage> =>
    !args.has(flag) || test(target) ? Result.void : usage(
      `--${flag.name} cannot be used with ${target.name} output: for ${what}, write ${outputNames("or", test)}`,
    );
  return Result.gen(function* () {
    for (const [flag, feature, what] of NEEDS) yield* misfit(flag, what, ({ features }) => features.includes(feature));
    yield* misfit(COLORMAP, "colours", hasColor);
    if ((args.get(MAXVAL) ?? 0) > 255) {
      yield* misfit(
        MAXVAL,
        "more than 8 bits",
        ({ samples, features }) => samples !== "bytes" && features.includes("maxval"),
      );
    }
    yield* misfit(
      DPI,
      `over ${target.mostDpi} pixels per inch`,
      ({ features, mostDpi = Infinity }) => features.includes("dpi") && (args.get(DPI) ?? 0) <= mostDpi,
    );
    if (!isGifRate(args.get(FPS) ?? 1)) yield* usage(`--fps is ${args.get(FPS)}; expected ${GIF_RATES}`);
  });
}
