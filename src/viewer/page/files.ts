/// <reference lib="dom" />

/** The ways in which a file gets into the page, and out of it. */

import { make, part } from "./dom.ts";

export interface Offered {
  readonly file: File;
  /** Where the browser grants one, the file can be followed as it changes. */
  readonly handle?: FileSystemFileHandle;
}

/** Only Chromium and its kin have these. */
interface WithPicker {
  showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
}
interface WithHandle extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}

/** Gives none if the user thinks better of it. */
export async function pickFiles(multiple: boolean): Promise<Offered[]> {
  const browser: typeof globalThis & WithPicker = globalThis;
  try {
    const handles = await browser.showOpenFilePicker?.({ multiple });
    if (handles) return await Promise.all(handles.map(async (handle) => ({ file: await handle.getFile(), handle })));
  } catch (error) {
    // Any other refusal, as inside a frame, leaves the older way.
    if (error instanceof DOMException && error.name === "AbortError") return [];
  }
  return await new Promise((resolve) => {
    const input = Object.assign(make("input", ""), { type: "file", multiple });
    input.onchange = input.oncancel = () => resolve([...input.files ?? []].map((file) => ({ file })));
    input.click();
  });
}

/** `beside` says that the files were dropped where the page offers to compare them. */
export function listenForFiles(take: (offered: Offered[], beside: boolean) => void): void {
  const zones = part("drop-zones");
  const zoneAt = ({ clientX, clientY }: DragEvent): Element | undefined =>
    document.elementFromPoint(clientX, clientY)?.closest(".zone") ?? undefined;

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zones.hidden = false;
    for (const zone of zones.children) zone.classList.toggle("under", zone === zoneAt(event));
  });
  zones.addEventListener("dragleave", ({ relatedTarget }) => zones.hidden = !relatedTarget);
  // A drag that is called off may end without a word, but no pointer moves during one.
  zones.addEventListener("pointermove", () => zones.hidden = true);
  addEventListener("drop", async (event) => {
    event.preventDefault();
    const beside = zoneAt(event)?.id === "drop-beside";
    zones.hidden = true;
    take(await offeredBy(event.dataTransfer), beside);
  });
  addEventListener("paste", async ({ clipboardData }) => {
    const text = clipboardData?.getData("text/plain");
    const files = await offeredBy(clipboardData);
    take(files.length === 0 && text ? [{ file: new File([text], "pasted.ppm") }] : files, false);
  });
}

/** The items are gone once the event is over, so all that is needed of them is asked for before anything is awaited. */
function offeredBy(transfer: DataTransfer | null): Promise<Offered[]> {
  return Promise.all([...transfer?.items ?? []].flatMap((item: WithHandle) => {
    const file = item.getAsFile();
    if (!file) return [];
    const granted = item.getAsFileSystemHandle?.().catch(() => null) ?? Promise.resolve(null);
    return granted.then((handle) => ({
      file,
      handle: handle && handle instanceof FileSystemFileHandle ? handle : undefined,
    }));
  }));
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
