/** Provokes a help line, and does what it says. */

import { assert, assertEquals } from "../assert.ts";
import type { Sandbox } from "./harness.ts";

export interface HelpCase {
  /** A script that leads to the help line. */
  mistake: string;
  /** Its first group is the advice. */
  advice: RegExp;
  /** The script that follows the advice. By default, the advice is added to the end of `mistake`. */
  follow?: (advice: string, mistake: string) => string;
  /** A script that succeeds only if the result is right. */
  verify: string;
}

export const AS_GIVEN = (advice: string) => advice;

export async function followHelp(box: Sandbox, { mistake, advice, follow, verify }: HelpCase, prelude = "") {
  const { stdout, stderr } = await box.shell(mistake);
  const found = advice.exec(stderr + stdout)?.[1];
  assert(found, `${advice} is not in: ${stderr}${stdout}`);
  const followed = await box.shell(prelude + (follow?.(found, mistake) ?? `${mistake} ${found}`));
  assertEquals(followed.code, 0, followed.stderr);
  await box.script(verify);
}
