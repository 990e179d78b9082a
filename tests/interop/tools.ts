import { assert } from "../assert.ts";
import type { Sandbox } from "../cli/harness.ts";

/** Debian installs Pillow and NumPy for this one. */
export const PYTHON = "/usr/bin/python3";

export async function assertSame(box: Sandbox, ours: string, theirs: string) {
  await box.script(`${ours} > ours; ${theirs} > theirs; cmp ours theirs`);
}

export async function assertWithin(box: Sandbox, most: number, ours: string, theirs: string) {
  const largest = await box.script(
    `${ours} > ours; ${theirs} > theirs; pamarith -difference ours theirs | pamsumm -max -brief`,
  );
  assert(Number(largest) <= most, `${ours} is ${largest.trim()} from ${theirs}`);
}
