/** The npm builds that the benchmark runs: this checkout's, and that of the release it is measured against. */

import { folder, shell } from "./shell.ts";

const RELEASE_COMMIT = "8751948";

let built = false;

/** Gives the folder of the release. */
export function buildBoth(): string {
  if (!built) {
    shell(`mkdir release && git -C "$PROJECT" archive ${RELEASE_COMMIT} | tar -x -C release`);
    shell('for project in release "$PROJECT"; do (cd "$project" && npm install) || exit; done');
    built = true;
  }
  return `${folder}/release`;
}
