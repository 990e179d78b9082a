/// <reference lib="dom" />
import { make } from "./dom.ts";
import type { Scene } from "./paint.ts";
import { baseName } from "./selection.ts";
import type { Session } from "./session.ts";

/** The ways in which a picture leaves the page: as a download, or on the clipboard. */

const JPEG_QUALITY = 0.92;
/** libjpeg writes no longer side than this, and a browser then crops the picture without a warning. */
const JPEG_LONGEST_SIDE = 65500;

export async function save(
  session: Session,
  scene: Scene | undefined,
  format: "png" | "jpeg" | "netpbm",
): Promise<void> {
  const file = session.selection.shown;
  if (!file?.view || !scene) return;
  const stem = [
    baseName(file.source.name).replace(/(?<=.)\.[^.]*?(\.gz)?$/i, ""),
    session.hasFrames && file.view.index,
    session.subject === "difference" && "differences",
    format === "netpbm" && file.faulty && "repaired",
  ].filter((word) => word !== false).join("-");
  const extension = { png: "png", jpeg: "jpg", netpbm: scene.picture.netpbm }[format];
  const content = format === "jpeg" ? await jpegOf(scene) : await session.encode(format);
  if (content) download(new Blob([content]), `${stem}.${extension}`);
  else if (format === "jpeg") refuse(session, "CannotSave", "the browser cannot make a JPEG of this size");
}

export async function copyImage(session: Session): Promise<void> {
  // Safari allows a copy only during the click, so the item gets a promise of the bytes.
  const png = session.encode("png").then((bytes) => new Blob(bytes ? [bytes] : [], { type: "image/png" }));
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
    session.notify({ severity: "warning", tag: "Copied", message: "the picture is on the clipboard" });
  } catch {
    await png;
    refuse(session, "CannotCopy", "the browser did not allow the copy");
  }
}

function refuse(session: Session, tag: string, message: string): void {
  session.notify({ severity: "error", tag, message, help: "save the picture as PNG" });
}

/** JPEG has no alpha, so the picture lies on white. */
function jpegOf({ picture: { width, height }, tiles }: Scene): Promise<Blob | null> {
  const canvas = Object.assign(make("canvas", ""), { width, height });
  const context = Math.max(width, height) <= JPEG_LONGEST_SIDE && canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  for (const { x, y, bitmap } of tiles) context.drawImage(bitmap, x, y);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", JPEG_QUALITY));
}

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
