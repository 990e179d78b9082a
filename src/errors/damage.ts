import type { Explanation } from "./place.ts";

export const COPY_AGAIN = "download or copy the file again, as binary data and not as text";

/** For the compressed formats, whose faults are seldom those of the program that wrote them. */
export function damageOf(format: string, what: string): Explanation {
  return { message: `the ${format} is damaged: ${what}`, help: COPY_AGAIN };
}

/** U+FFFD in UTF-8, one character a byte. A program that reads bytes as text puts it in place of most of those above 127. */
export const REPLACEMENT = "\xef\xbf\xbd";

export function readAsText(what: string): Explanation {
  return {
    message: `a program has read ${what} as text, and has replaced its bytes above 127, so those are lost`,
    help: 'get the original again; in a program, read it as bytes, with "rb" in Python and no encoding in Node',
  };
}
