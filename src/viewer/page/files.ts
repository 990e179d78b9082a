/// <reference lib="dom" />
import { isImageName } from "../../formats/names.ts";
import { type FileSource, fixedSource } from "../state/file_source.ts";
import { make, part } from "./dom.ts";
import { handleSource } from "./sources.ts";

/** The ways in which a user brings files into the page: choosing, dropping and pasting. */

/** Only Chromium and the browsers that are built on it have these. */
interface WithPicker {
  showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
}
interface WithHandle extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
}
interface WithValues extends FileSystemHandle {
  values?(): AsyncIterable<FileSystemHandle>;
}

/** Gives `undefined` if the user cancels. */
export async function pickFiles(multiple: boolean): Promise<FileSource[] | undefined> {
  const browser: typeof globalThis & WithPicker = globalThis;
  try {
    const handles = await browser.showOpenFilePicker?.({ multiple });
    if (handles) return handles.map((handle) => handleSource(handle));
  } catch (error) {
    // After any other refusal, such as inside a frame, the older way may still work.
    if (error instanceof DOMException && error.name === "AbortError") return undefined;
  }
  return await new Promise((resolve) => {
    const input = Object.assign(make("input", ""), { type: "file", multiple });
    input.oncancel = () => resolve(undefined);
    input.onchange = () => resolve([...input.files ?? []].map((file) => fixedSource(file, file.name)));
    input.click();
  });
}

/** `beside` says that the files were dropped where the page offers to compare them. A folder may give no files. */
export function listenForFiles(take: (sources: FileSource[], beside: boolean) => void): void {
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
  // A cancelled drag may send no event. But the pointer never moves during a drag, so a move shows that it has ended.
  zones.addEventListener("pointermove", () => zones.hidden = true);
  addEventListener("drop", async (event) => {
    event.preventDefault();
    const beside = zoneAt(event)?.id === "drop-beside";
    zones.hidden = true;
    if (event.dataTransfer?.types.includes("Files")) take(await sourcesIn(event.dataTransfer), beside);
  });
  addEventListener("paste", async ({ clipboardData, target }) => {
    if (!clipboardData || target instanceof HTMLInputElement) return;
    const text = clipboardData.getData("text/plain");
    const sources = await sourcesIn(clipboardData);
    if (sources.length > 0) take(sources, false);
    // Other text was probably pasted by accident, and must not replace the open file.
    else if (/^\s*P[1-3]\s+[#\d]/.test(text)) take([fixedSource(new Blob([text]), "pasted.ppm")], false);
  });
}

/** The items are gone when the event is over, so this asks for all that it needs before it awaits anything. */
async function sourcesIn(transfer: DataTransfer): Promise<FileSource[]> {
  const groups = [...transfer.items].map(async (item: WithHandle): Promise<FileSource[]> => {
    const file = item.getAsFile();
    const entry = item.webkitGetAsEntry();
    const handle = await item.getAsFileSystemHandle?.().catch(() => null);
    // WebKit may not have that class at all.
    if (handle && handle instanceof FileSystemFileHandle) return [handleSource(handle)];
    const found = handle ? underHandle(handle, "") : entry?.isDirectory && underEntry(entry);
    if (found) return (await found).map((source) => ({ ...source, inFolder: true }));
    return file ? [fixedSource(file, file.name)] : [];
  });
  return (await Promise.all(groups)).flat();
}

async function underHandle(handle: WithValues, folder: string): Promise<FileSource[]> {
  const path = folder + handle.name;
  if (handle instanceof FileSystemFileHandle) return isImageName(handle.name) ? [handleSource(handle, path)] : [];
  const found: FileSource[][] = [];
  for await (const inner of handle.values?.() ?? []) {
    if (!inner.name.startsWith(".")) found.push(await underHandle(inner, `${path}/`));
  }
  return found.flat();
}

/** Firefox and Safari give a folder in this older form. */
async function underEntry(entry: FileSystemEntry): Promise<FileSource[]> {
  if (isFileEntry(entry) && isImageName(entry.name)) {
    return [fixedSource(await new Promise<File>((done, fail) => entry.file(done, fail)), entry.fullPath.slice(1))];
  }
  if (!isFolderEntry(entry)) return [];
  const reader = entry.createReader();
  const found = new Array<FileSource[]>();
  // Each call gives only some of the entries.
  while (true) {
    const some = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (some.length === 0) return found.flat();
    found.push(...await Promise.all(some.filter(({ name }) => !name.startsWith(".")).map(underEntry)));
  }
}

// Chromium has no classes of these names, so `instanceof` would not work there.
function isFileEntry(entry: FileSystemEntry): entry is FileSystemFileEntry {
  return entry.isFile;
}

function isFolderEntry(entry: FileSystemEntry): entry is FileSystemDirectoryEntry {
  return entry.isDirectory;
}
