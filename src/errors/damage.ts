import type { Explanation } from "./place.ts";

export const COPY_AGAIN = "download or copy the file again, as binary data and not as text";

/** For the compressed formats, whose faults are seldom those of the program that wrote them. */
export function damageOf(format: string, what: string): Explanation {
  return { message: `the ${format} is damaged: ${what}`, help: COPY_AGAIN };
}
