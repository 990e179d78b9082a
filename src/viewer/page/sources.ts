/// <reference lib="dom" />
import { FILE_HEADERS, type Served, servedFromText, type Stamp } from "../protocol.ts";
import type { FileSource, Loss, Version } from "../state/file_source.ts";

/** The files that can be followed: those with a file handle, and those of the `ppm` command. */

/** A file is copied up to this size, because a browser refuses to read on in a file that has changed. */
const MOST_COPIED_BYTES = 2 ** 29;
const TRIES = 20;

export function handleSource(handle: FileSystemFileHandle, name: string = handle.name): FileSource {
  async function read(): Promise<Version | Loss> {
    // A renderer may write again between the look at the file and the start of the copy.
    for (let tries = 0; tries < TRIES; tries++) {
      try {
        const file = await handle.getFile();
        const id = idOf(file);

        const blob = file.size > MOST_COPIED_BYTES ? file : await new Response(file.stream()).blob();
        return { id, blob, age: Date.now() - file.lastModified };
      } catch (error) {
        if (lossOf(error) === "deleted") return "deleted";
      }
    }
    return "unreadable";
  }
  return { name, read, stamp: () => handle.getFile().then((file) => ({ id: idOf(file) }), lossOf) };
}

function idOf({ lastModified, size }: File): string {
  return `${lastModified} ${size}`;
}

function lossOf(error: unknown): Loss {
  return error instanceof DOMException && error.name === "NotFoundError" ? "deleted" : "unreadable";
}

/** The files that ask at the same moment share one request. */
let stamps: Promise<(Stamp | null)[] | undefined> | undefined;

async function servedStamp(index: number): Promise<Stamp | Loss> {
  stamps ??= fetch("stamps").then((response) => response.json()).catch(() => undefined).finally(() =>
    stamps = undefined
  );
  const all = await stamps;
  return all ? all[index] ?? "deleted" : "disconnected";
}

/** Another command on the same port knows nothing of this page's address, and answers 404. */
const LOSS_BY_STATUS: Partial<Record<number, Loss>> = { 404: "disconnected", 410: "deleted" };

function servedSource({ name, inFolder, options }: Served["files"][number], index: number): FileSource {
  async function read(): Promise<Version | Loss> {
    try {
      const response = await fetch(`files/${index}`, { cache: "no-store" });
      const { status, headers } = response;
      if (status !== 200) return LOSS_BY_STATUS[status] ?? "unreadable";
      return {
        id: headers.get("etag")?.slice(1, -1) ?? "",
        blob: await response.blob(),
        age: Number(headers.get(FILE_HEADERS.age)),
        growing: headers.has(FILE_HEADERS.growing) ? headers.get(FILE_HEADERS.growing) === "true" : undefined,
      };
    } catch {
      return "disconnected";
    }
  }
  return { name, inFolder, options, read, stamp: () => servedStamp(index) };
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
    take(served.files.map(servedSource).slice(known), served, known === undefined);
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
