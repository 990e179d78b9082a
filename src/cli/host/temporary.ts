import { host } from "./current.ts";
import type { OutputFile } from "./host.ts";
import { folderPrefix } from "./paths.ts";
import { beforeDying } from "./signals.ts";
import { orUndefined } from "./system_error.ts";

/** A file that does not outlive the process, unless it is kept. */
export interface Temporary {
  readonly path: string;
  readonly file: OutputFile;
  /** Makes it the target. */
  keep(): void;
  /** Does nothing after `keep`. */
  remove(): void;
}

/** Beside `target`, so that renaming stays within one file system. Throws what the file system does. */
export function createTemporary(target: string, mode: number): Temporary {
  // The name owes nothing to the target's, which may already be as long as a name can be.
  const path = `${folderPrefix(target)}.ppm-${Math.random().toString(36).slice(2)}.tmp`;
  let pending = false;
  const remove = (): void => {
    forget();
    // Somebody else may have removed it, or its folder.
    if (pending) orUndefined(() => host.remove(path));
    pending = false;
  };
  const forget = beforeDying(remove);
  const file = host.create(path, mode);
  pending = true;
  const keep = (): void => {
    host.rename(path, target);
    pending = false;
    forget();
  };
  return { path, file, keep, remove };
}
