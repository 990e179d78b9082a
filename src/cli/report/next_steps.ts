/** Advice that only a user of the command can follow: another program to run, or a flag whose value we cannot know. */

import type { Finding } from "../../errors/diagnostic.ts";
import { BadMagic, LimitExceeded } from "../../errors/errors.ts";
import { shellPath } from "../host/shell_words.ts";

/** `file` gives the name of the user's file for a shell, with an ending added if there is one. */
type NextStep = (file: (ending?: string) => string) => string;

const byMagick: NextStep = (file) => `convert it first: magick ${file()} ${file(".ppm")}`;
const byFfmpeg: NextStep = (file) => `convert it first: ffmpeg -i ${file()} ${file(".pam")}`;
const unpack = (program: string): NextStep => (file) => `unpack it first: ${program} < ${file()} > ${file(".ppm")}`;

/** By what an error has detected. */
const FOR_ERRORS: Readonly<Record<string, NextStep | undefined>> = {
  "BMP": byMagick,
  "TIFF": byMagick,
  "WebP": byMagick,
  "PDF": (file) => `render its pages first: pdftoppm ${file()} page`,
  "bzip2": unpack("bunzip2"),
  "xz": unpack("unxz"),
  "zstd": unpack("unzstd"),
  "zip": (file) => `unpack it first: unzip ${file()}`,
  "xv thumbnail": (file) => `convert it first: xvminitoppm ${file()} > ${file(".ppm")}`,
  "CgBI": (file) =>
    `on a Mac, make a standard PNG with xcrun pngcrush -revert-iphone-optimizations ${file()} ${file(".png")}`,
  "JPEG-LS": byFfmpeg,
  "lossless JPEG": byFfmpeg,
};

/** It takes the place of the advice of the finding. */
export function nextStep(finding: Finding, path: string | undefined): string | undefined {
  const { _tag, detected, remedies = [] } = finding;
  if (finding instanceof LimitExceeded && remedies.length === 0) {
    return `${finding.advice}, as in --max-${finding.limit} ${finding.limit === "header" ? "16M" : "4G"}`;
  }
  if (finding instanceof BadMagic && finding.mayBePixels && remedies.length === 0) {
    return "if these are pixels without a header, give their size: ppm convert --raw WxH";
  }
  if (_tag === "Misdescribed" && detected === "gzip") {
    return "pipe it through gunzip first, or give it a name that ends in .gz";
  }
  if (_tag === "Misdescribed" && detected) return "leave out --raw";

  // Standard input has no name to give to another program.
  const file = (ending = ""): string => path === undefined || path === "-" ? `FILE${ending}` : shellPath(path + ending);
  if (detected === "APNG") return `for every frame, run ffmpeg -i ${file()} -f image2pipe -c:v pam ${file(".pam")}`;
  if (_tag === "ReducedDepth") return `to keep all 12 bits, ${byFfmpeg(file)}`;
  return detected === undefined ? undefined : FOR_ERRORS[detected]?.(file);
}
