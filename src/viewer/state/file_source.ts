/** Where the bytes of a file come from. */

import type { FileOptions, Stamp } from "../protocol.ts";

export interface FileSource {
  /** It may include folders. */
  readonly name: string;
  /** It was found in a folder, and not named by itself. */
  readonly inFolder?: boolean;
  readonly options?: FileOptions;
  read(): Promise<Version | Loss>;
  /** Only a source that can notice a change has this. It is much cheaper than `read`. */
  stamp?(): Promise<Stamp | Loss>;
}

export interface Version {
  /** The same as the `id` of its stamp. */
  readonly id: string;
  readonly blob: Blob;
  /** Milliseconds since the file changed. */
  readonly age: number;
  /** Only for a pipe: whether its program is still writing. */
  readonly growing?: boolean;
}

/** Why a file can no longer be followed. */
export type Loss = "deleted" | "unreadable" | "disconnected";

export function fixedSource(blob: Blob, name: string): FileSource {
  return { name, read: () => Promise.resolve({ id: "only", blob, age: Infinity }) };
}
