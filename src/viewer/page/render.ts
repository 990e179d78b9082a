/// <reference lib="dom" />
import { printable } from "../../bytes/text.ts";
import type { RemedyOptions } from "../../errors/remedy.ts";
import { flagsAsText } from "../../errors/remedy_flags.ts";
import { type Corrections, correctionsIn } from "../protocol.ts";
import { renderComparison } from "./comparison_panel.ts";
import { button, input, make, part, update } from "./dom.ts";
import { renderList } from "./file_list.ts";
import { renderLevels } from "./histogram.ts";
import type { OpenFile } from "./open_file.ts";
import type { Scene } from "./paint.ts";
import { headerParts, link, noteParts, verdictPart } from "./panel.ts";
import { renderSaveMenu, savingAgain } from "./saving.ts";
import type { Selection } from "./selection.ts";
import type { Session } from "./session.ts";
import type { Stage } from "./stage.ts";
import { notesOf, verdictOf } from "./verdict.ts";
import type { Point } from "./viewport.ts";

/** Brings the page in line with the session. */

const TITLE = document.title;

export function render(session: Session, stage: Stage): void {
  const { files, shown, list } = session.selection;
  // While the next file of a list is read, the last picture stays, so that playing does not flicker.
  const waits = shown && !shown.view && list.length > 1 && stage.scene;
  document.body.ariaBusy = String(session.busy);
  renderList(session);
  renderSteps(session);
  if (waits) return;
  const focused = document.activeElement;
  const scene = sceneOf(session);
  document.title = shown ? `${printable(session.selection.labelOf(shown))} – ${TITLE}` : TITLE;
  document.body.dataset.state = shown ? stateOf(shown, scene !== undefined) : "empty";
  update(part("tabs"), files.map((file) => tab(file, session.selection)));
  renderReport(session, stage);
  renderComparison(session, stage);
  renderLevels(session);
  button("compare").hidden = files.length !== 1;
  const { normalize, srgb } = session.display;
  for (const [id, on] of Object.entries({ normalize, srgb, differences: session.subject === "difference" })) {
    button(id).setAttribute("aria-pressed", `${on}`);
  }
  stage.show(scene);
  renderSaveMenu(session, stage);
  part("waiting").hidden = !session.awaitsFiles;
  keepFocus(focused);
}

function sceneOf({ selection, subject, seen }: Session): Scene | undefined {
  const view = selection.shown?.view;
  if (!view?.picture || view.tiles.length === 0) return undefined;
  const pictures = selection.files.flatMap((file) =>
    file.view?.picture ? [{ label: selection.labelOf(file), picture: file.view.picture }] : []
  );
  const tiles = subject === "difference" && seen.difference ? seen.difference.tiles : view.tiles;
  return { picture: view.picture, tiles, pictures, difference: seen.difference, isHeatMap: subject === "difference" };
}

/** If the element that had the focus is gone, the keyboard goes on from the main part of the page. */
function keepFocus(focused: Element | null): void {
  const isGone = (element: Element | null): boolean => !element?.getClientRects().length;
  if (focused === document.body || !isGone(focused)) return;
  if (document.activeElement !== document.body && !isGone(document.activeElement)) return;
  part(document.body.dataset.state === "empty" ? "choose" : "stage").focus({ preventScroll: true });
}

/** Its clicks are handled by its place among the tabs, because `update` may keep an older one. */
function tab(file: OpenFile, selection: Selection): HTMLElement {
  const label = printable(selection.labelOf(file));
  const name = Object.assign(make("button", "name", label), { title: printable(file.source.name) });
  name.setAttribute("aria-pressed", String(file === selection.shown));
  const close = make("button", "close", "×");
  close.setAttribute("aria-label", `Close ${label}`);
  return make("div", "tab", name, close);
}

function renderReport(session: Session, stage: Stage): void {
  const { selection, notice } = session;
  const { shown } = selection;
  const verdict = shown && verdictOf(shown);
  const blank = shown?.view?.tiles.length === 0;
  const choose = (suggestion?: Corrections): void => void session.change(() => selection.shown?.choose(suggestion));
  // The page always repairs, so a remedy gets a button only if it does more than that.
  const actionFor = ({ mode: _, ...options }: RemedyOptions): (() => void) | undefined =>
    correctionsIn(options) && (() => choose(options));
  const goTo = blank ? undefined : (pixel: Point) => stage.visit(pixel);
  const report = shown && verdict
    ? [
      verdictPart(verdict),
      shown.chosen && make("pre", "", flagsAsText(shown.chosen)),
      shown.chosen && link("Undo: read the file as it is written", () => choose()),
      shown.previous && selection.files.length === 1 &&
      link("Compare with the previous picture", () => session.change(() => selection.compareWith("previous"))),
      ...noteParts(notesOf(shown), { goTo, actionFor }),
    ]
    : [];
  update(part("failure"), blank ? report : []);
  update(part("report"), blank ? [] : report);
  update(
    part("notice"),
    noteParts(notice ? [notice] : [], { actionFor: (options) => savingAgain(session, stage, options) }),
  );
  update(part("details"), shown ? headerParts(shown) : []);
  const badge = part("badge");
  badge.hidden = blank || !verdict || verdict.severity === "fine" || verdict.severity === "warning";
  Object.assign(badge, { className: `chip ${verdict?.severity}`, textContent: verdict?.title });
  stage.canvas.classList.toggle("outdated", verdict?.outdated === true);
  // A screen reader would never finish if it got every percentage or every frame.
  if (session.playing || (shown && !verdict)) return;
  update(part("announcer"), [shown && `${selection.labelOf(shown)}: ${verdict?.title.replace(/, \d+%$/, "")}`]);
}

function renderSteps({ selection: { list, index }, frame, frames, hasFrames, playing }: Session): void {
  const limit = (id: string, reached: boolean): void => button(id).setAttribute("aria-disabled", String(reached));
  part("frames").hidden = !hasFrames;
  limit("previous", frame === 0);
  limit("next", frame + 1 === frames);
  Object.assign(input("frame"), { max: String((frames ?? frame + 2) - 1), value: String(frame) });
  // Frames are counted from 0, as `--frame` counts them.
  part("frame-number").textContent = `Frame ${frame} / ${frames === undefined ? "…" : frames - 1}`;
  part("files").hidden = list.length < 2;
  limit("previous-file", index === 0);
  limit("next-file", index + 1 === list.length);
  part("file-number").textContent = `File ${index + 1} of ${list.length}`;
  Object.assign(button("play"), { hidden: !hasFrames && list.length < 2, textContent: playing ? "Pause" : "Play" });
}

function stateOf({ view }: OpenFile, hasScene: boolean): string {
  if (!view) return "reading";
  return hasScene ? "picture" : "error";
}
