/** What `convert` does to each image on its way to a destination. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import type { UnsupportedFormat } from "../../../errors/errors.ts";
import { flatten, gray, threshold, WHITE } from "../../../transform/color.ts";
import type { Transform } from "../../../transform/step.ts";
import { gammaCurve, tone, transferCurve } from "../../../transform/tone.ts";
import { visible } from "../../../transform/visible.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { isStdout } from "../../host/output.ts";
import { isTerminal } from "../../host/terminal.ts";
import type { Destination } from "../../images/destination.ts";
import { BACKGROUND, COMMENT, GAMMA, MAXVAL, STRIP, THRESHOLD, TRANSFER } from "./flags.ts";

export interface Changes {
  readonly transforms: readonly Transform<UnsupportedFormat>[];
  /** The comments of the output, from those of the input. */
  comments(read: readonly string[]): readonly string[];
  /** Alpha has to go, whether or not the user asked for that. */
  readonly losesAlpha: boolean;
}

export function changesOf(args: Arguments, { target, path }: Destination): Changes {
  const [gamma, transfer] = [args.get(GAMMA), args.get(TRANSFER)];
  const curve = gamma === undefined ? transfer && transferCurve(...transfer) : gammaCurve(gamma);
  const bitmap = target === "pbm" || args.has(THRESHOLD);
  const losesAlpha = bitmap || target === "ppm" || target === "pgm" || target === "pnm";
  // The tone comes first, so that the background and the threshold mean what they will look like in the output.
  const transforms = [
    (target === "pam" || target === "raw") && !bitmap && !args.has(BACKGROUND) ? unchanged : visible,
    tone(args.get(MAXVAL), curve),
    losesAlpha || args.has(BACKGROUND) ? flatten(args.get(BACKGROUND) ?? WHITE) : unchanged,
    bitmap || target === "pgm" ? gray : unchanged,
    bitmap ? threshold(args.get(THRESHOLD)) : unchanged,
  ];

  const [strip, added] = [args.has(STRIP), args.all(COMMENT)];
  const onScreen = typeof path === "string" && isStdout(path) && isTerminal("stdout");
  const comments = (read: readonly string[]): string[] =>
    [...(strip ? [] : read), ...added].map((comment) => onScreen ? printable(comment) : comment);
  return { transforms, comments, losesAlpha };
}

const unchanged: Transform = () => Result.succeed(undefined);
