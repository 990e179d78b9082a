/// <reference lib="dom" />
import { FILE_HEADERS, type FileOptions, type Served, servedFromText } from "../protocol.ts";

/** Where the bytes of a file come from: a plain file, a file handle, or the `ppm` command. */

export interface FileSource {
  /** It may include folders. */
  readonly name: string;
  /** It can notice that the file has changed. */
  readonly followed: boolean;
  /** It was found in a folder, and not named by itself. */
  readonly inFolder?: boolean;
  readonly options?: FileOptions;
  /** Gives `undefined` if the file still has the `known` version. */
  read(known: string | undefined): Promise<Version | Loss | undefined>;
}

export interface Version {
  readonly id: string;
  readonly blob: Blob;
  /** Milliseconds since the file changed. */
  readonly age: number;
  /** Only for a pipe: whether its program is still writing. */
  readonly growing?: boolean;
}

/** Why a file can no longer be followed. */
export type Loss = "deleted" | "unreadable" | "disconnected";

/** A file is copied up to this size, because a browser refuses to read on in a file that has changed. */
const MOST_COPIED_BYTES = 2 ** 29;
const TRIES = 20;

export function fixedSource(blob: Blob, name: string): FileSource {
  return {
    name,
    followed: false,
    read: (known) => Promise.resolve(known ? undefined : { id: "only", blob, age: Infinity }),
  };
}

export function handleSource(handle: FileSystemFileHandle, name: string = handle.name): FileSource {
  async function read(known: string | undefined): ReturnType<FileSource["read"]> {
    // A renderer may write again between the look at the file and the start of the copy.
    for (let tries = 0; tries < TRIES; tries++) {
      try {
        const file = await handle.getFile();
        const id = `${file.lastModified} ${file.size}`;
        if (id === known) return undefined;
        const blob = file.size > MOST_COPIED_BYTES ? file : await new Response(file.stream()).blob();
        return { id, blob, age: Date.now() - file.lastModified };
      } catch (error) {
        if (error instanceof DOMException && error.name === "NotFoundError") return "deleted";
      }
    }
    return known ? undefined : "unreadable";
  }
  return { name, followed: true, read };
}

function servedSource({ name, inFolder, options }: Served["files"][number], index: number): FileSource {
  async function read(known: string | undefined): ReturnType<FileSource["read"]> {
    try {
      const response = await fetch(`files/${index}`, {
        cache: "no-store",
        headers: known ? { "if-none-match": known } : {},
      });
      const { status, headers } = response;
      if (status !== 200) return status === 304 ? undefined : status === 410 ? "deleted" : "unreadable";
      return {
        id: headers.get("etag") ?? "",
        blob: await response.blob(),
        age: Number(headers.get(FILE_HEADERS.age)),
        growing: headers.has(FILE_HEADERS.growing) ? headers.get(FILE_HEADERS.growing) === "true" : undefined,
      };
    } catch {
      return "disconnected";
    }
  }
  return { name, followed: true, inFolder, options, read };
}

/**
 * If `ppm view --browser` served this page, `take` gets its files, and later any new ones. The command ends when this
 * connection closes.
 */
export function listenToCommand(take: (sources: FileSource[], served: Served, first: boolean) => void): void {
  if (!("served" in document.documentElement.dataset)) return;
  let known: number | undefined;
  const hear = (text: string): void => {
    const served = servedFromText(text);
    if (served.files.length <= (known ?? -1)) return;
    take(served.files.map(servedSource).slice(known), served, !known);
    known = served.files.length;
  };
  // A browser allows only six connections to a server. So one tab listens, and tells the others.
  const tabs = new BroadcastChannel(location.pathname);
  tabs.onmessage = ({ data }: MessageEvent<string>) => hear(data);
  navigator.locks.request(location.pathname, () =>
    new Promise(() => {
      new EventSource("events").onmessage = ({ data }: MessageEvent<string>) => {
        hear(data);
        tabs.postMessage(data);
      };
    }));
  fetch("list").then((response) => response.text()).then(hear, () => {});
}
