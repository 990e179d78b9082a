/// <reference lib="dom" />

/** The ways in which a picture leaves the page: as a download, or on the clipboard. */

import type { RemedyOptions } from "../../errors/remedy.ts";
import type { Size } from "../../image/image.ts";
import { notify } from "../state/changes.ts";
import { type SaveItem, saveItems } from "../state/save_menu.ts";
import type { Saving, Session } from "../state/session.ts";
import { button, input, make, part, update } from "./dom.ts";
import type { Stage } from "./stage.ts";

/** A picture is not enlarged beyond this many pixels. */
const MOST_ENLARGED = 2 ** 25;

export function renderSaveMenu(session: Session, stage: Stage): void {
  const picture = stage.scene?.picture;
  button("save").disabled = !picture;
  if (!picture) return;
  const times = possibleEnlargement(stage);
  part("enlarge-field").hidden = times < 2;
  part("enlarge-text").textContent = `Enlarge ${times} times, as on the screen`;
  const itemButton = ({ id, title, detail, asShown, main }: SaveItem): HTMLElement => {
    const scale = asShown ? enlargement(stage) : 1;
    const size = `${scale * picture.width} × ${scale * picture.height}`;
    const element = make("button", "", make("b", "", title), main && make("span", "", `${detail}; ${size}`));
    Object.assign(element, { id: `save-${id}`, onclick: () => save(session, id, { enlargement: enlargement(stage) }) });
    if (!main) element.title = detail;
    element.setAttribute("popovertarget", "save-menu");
    return element;
  };
  const items = saveItems(session.state);
  const main = items.filter(({ main }) => main).sort((a, b) => Number(b.asShown) - Number(a.asShown));
  update(part("save-main"), main.map(itemButton));
  update(part("save-others"), items.filter(({ main }) => !main).map(itemButton));
}

function possibleEnlargement({ scene, scale }: Stage): number {
  const { width, height }: Size = scene?.picture ?? { width: 1, height: 1 };
  return Math.floor(scale) ** 2 * width * height <= MOST_ENLARGED ? Math.max(Math.floor(scale), 1) : 1;
}

function enlargement(stage: Stage): number {
  return input("enlarge").checked ? possibleEnlargement(stage) : 1;
}

type Sizes = Pick<Saving, "enlargement" | "resize">;

/** The latest try to save. */
let last = { id: "png", enlargement: 1 };

/** The action for a remedy of a save that has failed. */
export function savingAgain(session: Session, { resize }: RemedyOptions): (() => void) | undefined {
  if (!resize) return undefined;
  return () => {
    session.apply(notify(undefined));
    save(session, last.id, { enlargement: last.enlargement, resize });
  };
}

async function save(session: Session, id: string, sizes: Sizes): Promise<void> {
  last = { id, enlargement: sizes.enlargement };
  // The name has the number of the frame at which playing stops.
  await session.pause();
  const item = saveItems(session.state).find((each) => each.id === id);
  const content = item && await session.encode({ format: item.format, wholeList: item.wholeList, ...sizes });
  if (content) download(content, item.fileName);
}

export async function copyImage(session: Session, stage: Stage): Promise<void> {
  // Safari allows a copy only during the click, so the item gets a promise of the bytes.
  const png = session.encode({ format: "png", enlargement: enlargement(stage) }).then((blob) =>
    new Blob(blob ? [blob] : [], { type: "image/png" })
  );
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
    session.apply(notify({ severity: "warning", tag: "Copied", message: "the picture is on the clipboard" }));
  } catch {
    await png;
    const message = "the browser did not allow the copy";
    session.apply(notify({ severity: "error", tag: "CannotCopy", message, help: "save the picture as PNG" }));
  }
}

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
