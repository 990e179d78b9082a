/// <reference lib="dom" />

/** The ways in which a picture leaves the page: as a download, or on the clipboard. */

import type { RemedyOptions } from "../../errors/remedy.ts";
import type { Size } from "../../image/image.ts";
import type { SaveChoice } from "../protocol.ts";
import { button, input, make, part, update } from "./dom.ts";
import { baseName } from "./selection.ts";
import type { Session } from "./session.ts";
import type { Stage } from "./stage.ts";

/** A picture is not enlarged beyond this many pixels. */
const MOST_ENLARGED = 2 ** 25;

export function renderSaveMenu(session: Session, stage: Stage): void {
  const { selection: { shown, list }, subject } = session;
  const picture = stage.scene?.picture;
  button("save").disabled = !picture;
  if (!picture) return;
  const times = possibleEnlargement(stage);
  part("enlarge-field").hidden = times < 2;
  part("enlarge-text").textContent = `Enlarge ${times} times, as on the screen`;
  const choices = shown?.view?.choices?.filter(({ asShown }) => asShown || subject !== "difference") ?? [];
  const describe = ({ format, detail, asShown }: SaveChoice): string => {
    const scale = asShown ? enlargement(stage) : 1;
    const frames = format === "gif" && session.isSequence &&
      (session.hasFrames ? "All frames" : `All ${list.length} files`);
    const words = subject === "difference" && format === "png" ? "As shown" : detail;
    return `${frames ? `${frames}, animated` : words}; ${scale * picture.width} × ${scale * picture.height}`;
  };
  const item = (choice: SaveChoice): HTMLElement => {
    const name = (choice.main && !choice.asShown && shown?.faulty ? "Repaired " : "") + choice.format.toUpperCase();
    const element = make("button", "", make("b", "", name), choice.main && make("span", "", describe(choice)));
    Object.assign(element, { id: `save-${choice.format}`, onclick: () => save(session, stage, choice.format) });
    if (!choice.main) element.title = choice.detail;
    element.setAttribute("popovertarget", "save-menu");
    return element;
  };
  const main = choices.filter(({ main }) => main).sort((a, b) => Number(b.asShown) - Number(a.asShown));
  update(part("save-main"), main.map(item));
  update(part("save-others"), choices.filter(({ main }) => !main).map(item));
}

function possibleEnlargement({ scene, scale }: Stage): number {
  const { width, height }: Size = scene?.picture ?? { width: 1, height: 1 };
  return Math.floor(scale) ** 2 * width * height <= MOST_ENLARGED ? Math.max(Math.floor(scale), 1) : 1;
}

function enlargement(stage: Stage): number {
  return input("enlarge").checked ? possibleEnlargement(stage) : 1;
}

/** The format of the latest try to save. */
let lastFormat = "png";

/** The action for a remedy of a save that has failed. */
export function savingAgain(session: Session, stage: Stage, { resize }: RemedyOptions): (() => void) | undefined {
  if (!resize) return undefined;
  return () => {
    session.adjust(() => session.notice = undefined);
    save(session, stage, lastFormat, resize);
  };
}

async function save(session: Session, stage: Stage, format: string, resize?: RemedyOptions["resize"]): Promise<void> {
  lastFormat = format;
  await session.pause();
  const file = session.selection.shown;
  const choice = file?.view?.choices?.find((each) => each.format === format);
  if (!file?.view || !choice) return;
  const stem = [
    baseName(file.source.name).replace(/(?<=.)\.[^.]*?(\.gz)?$/i, ""),
    session.hasFrames && !(format === "gif" && session.isSequence) && file.view.index,
    session.subject === "difference" && "differences",
    !choice.asShown && file.faulty && "repaired",
  ].filter((word) => word !== false).join("-");
  const content = await session.encode(format, enlargement(stage), resize);
  if (content) download(content, `${stem}.${format === "jpeg" ? "jpg" : format}`);
}

export async function copyImage(session: Session, stage: Stage): Promise<void> {
  // Safari allows a copy only during the click, so the item gets a promise of the bytes.
  const png = session.encode("png", enlargement(stage)).then((blob) =>
    new Blob(blob ? [blob] : [], { type: "image/png" })
  );
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
    session.notify({ severity: "warning", tag: "Copied", message: "the picture is on the clipboard" });
  } catch {
    await png;
    const message = "the browser did not allow the copy";
    session.notify({ severity: "error", tag: "CannotCopy", message, help: "save the picture as PNG" });
  }
}

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
