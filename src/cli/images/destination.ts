/** Where images go and in which format, as the command line says it. */

import { type Encoding, holdsOneImage } from "../../convert/output_file.ts";
import type { FileFormat } from "../../formats/formats.ts";
import { formatNamed } from "../../formats/names.ts";
import { extensionOf, fileName, folderPrefix } from "../host/paths.ts";

export interface Destination extends Encoding {
  /** One file for all images, or the name of a file for each. */
  readonly path: string | ((frame: number) => string);
  /** It is one of the outputs of `--out-dir`, whose names the user cannot choose. */
  readonly inBatch?: boolean;
  /** So many images are sure to come, so their numbered files can be checked before the first is written. */
  readonly leastImages?: number;
  /** The file at `path` may not be meant as an output. If it changes, the old one is kept, for this reason. */
  readonly reasonForCopy?: string;
}

export function takesOnlyOneImage(destination: Destination): boolean {
  return typeof destination.path === "string" && holdsOneImage(destination);
}

/** Not `%4d`, so that a name from the web such as `my%20dog.png` stays a name. A doubled `%` makes any a name. */
const FRAME_NUMBER = /%(%?)(0\d{1,2})?d/g;

export function targetOf(path: string): FileFormat | undefined {
  return formatNamed(extensionOf(path));
}

export function withoutGz(path: string): string {
  return extensionOf(path) === "gz" ? path.slice(0, -".gz".length) : path;
}

/** Without its extension, and without `.gz`. */
export function stemOf(path: string): string {
  return folderPrefix(path) + fileName(withoutGz(path)).replace(/(?<=.)\.[^.]*$/s, "");
}

/** Whether a file of one of these formats can also be one of the other. */
export function agree(a: string, b: string): boolean {
  const isPnm = (target: string): boolean => ["pbm", "pgm", "ppm", "pnm"].includes(target);
  return a === b || ((a === "pnm" || b === "pnm") && isPnm(a) && isPnm(b));
}

export function pathOrPattern(operand: string): Destination["path"] {
  const nameOf = (frame: number): string =>
    operand.replace(
      FRAME_NUMBER,
      (whole, doubled: string, width: string = "0") =>
        doubled ? whole.slice(1) : `${frame}`.padStart(Number(width), "0"),
    );
  return nameOf(0) === nameOf(1) ? nameOf(0) : nameOf;
}
