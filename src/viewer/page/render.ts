/// <reference lib="dom" />

/** Brings the page in line with the session. */

import { printable } from "../../bytes/text.ts";
import type { Picture } from "../protocol.ts";
import { button, byId, type Child, fill, make, part } from "./dom.ts";
import type { OpenFile } from "./open_file.ts";
import { differenceCard, headerParts, noteParts, verdictOf, verdictPart } from "./panel.ts";
import type { Session } from "./session.ts";
import type { Stage } from "./stage.ts";
import type { Point } from "./viewport.ts";

const TITLE = document.title;

export function render(session: Session, stage: Stage): void {
  const { files, shown, difference, tone } = session;
  const view = shown?.view;
  const picture = view?.tiles.length ? view.picture : undefined;
  const marks = session.marksDifferences && difference?.tiles.length ? difference.tiles : undefined;

  document.title = shown ? `${printable(shown.name)} – ${TITLE}` : TITLE;
  document.body.dataset.state = !shown ? "empty" : !view ? "reading" : picture ? "picture" : "error";
  document.body.ariaBusy = String(session.busy);
  update(part("tabs"), files.map((file) => tab(file, session)));
  renderPanel(session, stage);
  renderFrames(session);
  renderSaveMenu(session, picture);

  button("compare").hidden = files.length !== 1;
  button("differences").hidden = files.length < 2;
  button("differences").disabled = !difference?.tiles.length;
  for (const [id, on] of Object.entries({ ...tone, differences: marks !== undefined })) {
    button(id).ariaPressed = `${on}`;
  }
  stage.show(picture && view && { picture, tiles: marks ?? view.tiles });
}

/** Leaves the element alone if it would look the same, so that it keeps the focus and is not read out again. */
function update(element: HTMLElement, children: Child[]): void {
  const fresh = fill(make("div", ""), ...children);
  if (fresh.innerHTML === element.innerHTML) return;
  const focused = [...element.querySelectorAll("button")].findIndex((each) => each === document.activeElement);
  fill(element, ...fresh.childNodes).querySelectorAll("button")[focused]?.focus();
}

/** Its clicks are handled by its place among the tabs, since `update` may keep an older one. */
function tab(file: OpenFile, { shown }: Session): HTMLElement {
  const title = printable(file.name);
  const name = Object.assign(make("button", "name", title), { title, ariaPressed: String(file === shown) });
  return make("div", "tab", name, Object.assign(make("button", "close", "×"), { ariaLabel: `Close ${title}` }));
}

function renderPanel({ shown, difference, unsaved }: Session, stage: Stage): void {
  const verdict = shown && verdictOf(shown);
  const notes = shown?.view?.notes ?? [];
  const blank = shown?.view?.tiles.length === 0;
  const goTo = (pixel: Point): void => {
    stage.goTo(pixel);
    stage.canvas.scrollIntoView({ block: "nearest" });
  };
  const report = verdict ? [verdictPart(verdict), ...noteParts(notes, blank ? undefined : goTo)] : [];
  update(part("failure"), blank ? report : []);
  update(part("report"), [
    ...noteParts(unsaved ? [unsaved] : []),
    difference && differenceCard(difference, goTo),
    ...(blank ? [] : report),
  ]);
  update(part("details"), shown ? headerParts(shown) : []);

  const badge = part("badge");
  badge.hidden = blank || (verdict?.severity !== "repair" && verdict?.severity !== "error");
  Object.assign(badge, { className: `chip ${verdict?.severity}`, textContent: verdict?.title });
}

function renderFrames({ files, frame, frames }: Session): void {
  part("frames").hidden = !files.some(({ view }) => view && (view.index > 0 || !view.last));
  button("previous").ariaDisabled = String(frame === 0);
  button("next").ariaDisabled = String(frame + 1 === frames);
  const slider = byId("frame", HTMLInputElement);
  slider.max = String((frames ?? frame + 2) - 1);
  slider.value = String(frame);
  // This frame and the last, from 0 as `--frame` counts.
  part("frame-number").textContent = `Frame ${frame} / ${frames === undefined ? "…" : frames - 1}`;
}

function renderSaveMenu({ shown, tone }: Session, picture: Picture | undefined): void {
  button("save").disabled = !picture;
  if (!picture) return;
  const floats = picture.maxval === undefined;
  const changes = [tone.normalize && "normalized", tone.srgb && "in sRGB"].filter(Boolean).join(" and ");
  const depth = floats || (picture.maxval ?? 0) > 255 ? ", 16 bits" : "";
  part("png-detail").textContent = (changes ? `As shown, ${changes}` : floats ? "From 0 to 1" : "Exact") + depth;
  part("netpbm-name").textContent = (shown?.faulty ? "Mended " : "") + picture.netpbm.toUpperCase();
  part("netpbm-detail").textContent = floats ? "From 0 to 1, 16 bits" : "The file's own samples, for any reader";
}
