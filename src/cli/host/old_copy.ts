/** Keeping a file under another name when it is replaced. */

import { isSameBytes } from "../../bytes/bytes.ts";
import { BATCH_BYTES } from "../../bytes/scratch.ts";
import { host } from "./current.ts";
import type { InputFile } from "./host.ts";
import { codeOf, orUndefined } from "./system_error.ts";
import type { Temporary } from "./temporary.ts";

/**
 * Moves `path` to the first free name of `path~`, `path~2` and so on, puts `next` in its place, and gives that name. If
 * that fails, the file is moved back. It uses no hard link, because a camera's memory card has none. If both files have
 * the same content, no copy is needed.
 */
export function replaceKeepingCopy(path: string, next: Temporary): string | undefined {
  if (orUndefined(() => haveSameContent(path, next.path))) return void next.keep();
  const copy = claimName(path);
  try {
    host.rename(path, copy);
  } catch (thrown) {
    orUndefined(() => host.remove(copy));
    throw thrown;
  }
  try {
    next.keep();
  } catch (thrown) {
    orUndefined(() => host.rename(copy, path));
    throw thrown;
  }
  return copy;
}

/** It makes an empty file there, so that no other run can take the same name. */
function claimName(path: string): string {
  for (let number = 1;; number++) {
    const name = number === 1 ? `${path}~` : `${path}~${number}`;
    try {
      host.create(name, 0o600).close();
      return name;
    } catch (thrown) {
      // Windows gives another code if a directory has the name.
      if (codeOf(thrown) !== "EEXIST" && !host.status(name)) throw thrown;
    }
  }
}

function haveSameContent(a: string, b: string): boolean {
  if (host.status(a)?.size !== host.status(b)?.size) return false;
  const files: InputFile[] = [];
  try {
    for (const path of [a, b]) files.push(host.openToRead(path));
    const buffers = files.map(() => new Uint8Array(BATCH_BYTES));
    while (true) {
      const [first, second] = files.map((file, index) => buffers[index].subarray(0, file.read(buffers[index])));
      if (!isSameBytes(first, second)) return false;
      if (first.length === 0) return true;
    }
  } finally {
    for (const file of files) file.close();
  }
}
