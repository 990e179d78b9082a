import * as Result from "effect/Result";
import type { OutputFormat } from "../../../formats/outputs.ts";
import { misfitOf } from "../../../convert/misfit.ts";
import { GIF_RATES, isGifRate } from "../../../formats/gif/frame_rate.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { COLORMAP } from "../../arguments/recipe_flags.ts";
import type { Usage } from "../../errors.ts";
import { FPS, ownOptionsOf } from "./flags.ts";

/** Fails if a flag asks for something that the format does not have. */
export function checkFlags(args: Arguments, target: OutputFormat): Result.Result<void, Usage> {
  const misfit = misfitOf({ ...ownOptionsOf(args), colormap: args.get(COLORMAP) }, target);
  if (misfit) return usage(`--${misfit.option} cannot be used with ${misfit.output} output: ${misfit.advice}`);
  return isGifRate(args.get(FPS) ?? 1) ? Result.void : usage(`--fps is ${args.get(FPS)}; expected ${GIF_RATES}`);
}
