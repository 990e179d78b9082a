/** Keeping a file under another name when it is replaced. */

import { host } from "./current.ts";
import { codeOf, orUndefined } from "./system_error.ts";

/**
 * Moves `path` to the first free name of `path~`, `path~2` and so on, calls `replace`, and gives that name. If `replace`
 * throws, the file is moved back. It uses no hard link, because a camera's memory card has none.
 */
export function replaceKeepingCopy(path: string, replace: () => void): string {
  const copy = claimName(path);
  try {
    host.rename(path, copy);
  } catch (thrown) {
    orUndefined(() => host.remove(copy));
    throw thrown;
  }
  try {
    replace();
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
