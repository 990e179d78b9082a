/// <reference lib="dom" />

/** Brings the page in line with the state. It starts no work: the session is here only for the buttons that it makes. */

import { printable } from "../../bytes/text.ts";
import { flagsAsText } from "../../convert/remedy_flags.ts";
import type { RemedyOptions } from "../../errors/remedy.ts";
import { correctionsIn } from "../protocol.ts";
import { compareWithPrevious, correct, undoCorrections } from "../state/changes.ts";
import { labelOf } from "../state/names.ts";
import { correctionsOf, type OpenFile } from "../state/open_file.ts";
import type { Session } from "../state/session.ts";
import {
  frameCount,
  isBusy,
  listOf,
  pairHasFrames,
  pairOf,
  seenOf,
  shownFile,
  type State,
  subjectOf,
} from "../state/state.ts";
import { notesOf, verdictOf } from "../state/verdict.ts";
import { renderComparison } from "./comparison_panel.ts";
import { button, input, make, part, update } from "./dom.ts";
import { renderList } from "./file_list.ts";
import { renderLevels } from "./histogram.ts";
import type { Scene } from "./paint.ts";
import { headerParts, link, noteParts, verdictPart } from "./panel.ts";
import { renderSaveMenu, savingAgain } from "./saving.ts";
import { renderSizing } from "./sizing_panel.ts";
import type { Stage } from "./stage.ts";
import type { Point } from "./viewport.ts";

const TITLE = document.title;

export function render(session: Session, stage: Stage): void {
  const { state } = session;
  const pair = pairOf(state);
  const shown = shownFile(state);
  document.body.ariaBusy = String(isBusy(state));
  renderList(state);
  renderSteps(state);
  // While the next file of a list is read, the last picture stays, so that playing does not flicker.
  if (shown && !shown.shown && state.isList && stage.scene) return;
  const focused = document.activeElement;
  const scene = sceneOf(state);
  document.title = shown ? `${printable(labelOf(shown, pair))} – ${TITLE}` : TITLE;
  document.body.dataset.state = shown ? stateOf(shown, scene !== undefined) : "empty";
  update(part("tabs"), pair.map((file) => tab(file, state)));
  renderReport(session, stage);
  renderComparison(session, stage);
  renderLevels(state);
  renderSizing(session);
  button("compare").hidden = pair.length !== 1;
  button("next-spot").hidden = !scene?.spots;
  update(button("next-spot"), [`Next ${scene?.spots?.name}`]);
  const { normalize, srgb } = state.display;
  for (const [id, on] of Object.entries({ normalize, srgb, differences: scene?.isHeatMap === true })) {
    button(id).setAttribute("aria-pressed", `${on}`);
  }
  stage.show(scene);
  renderSaveMenu(session, stage);
  part("waiting").hidden = !state.isList;
  keepFocus(focused);
}

function sceneOf(state: State): Scene | undefined {
  const view = shownFile(state)?.shown?.view;
  if (!view?.picture || view.tiles.length === 0) return undefined;
  const pair = pairOf(state);
  const pictures = pair.flatMap((file) => {
    const picture = file.shown?.view.picture;
    return picture ? [{ label: labelOf(file, pair), picture }] : [];
  });
  const { heat, count, tiles = [] } = seenOf(state).difference ?? {};
  const isHeatMap = subjectOf(state) === "difference";
  const ownSpots = isHeatMap ? undefined : view.spots;
  const spots = heat && count ? { heat, count, name: "difference" } : ownSpots;
  return { picture: view.picture, tiles: isHeatMap ? tiles : view.tiles, pictures, spots, isHeatMap };
}

/** If the element that had the focus is gone, the keyboard goes on from the main part of the page. */
function keepFocus(focused: Element | null): void {
  const isGone = (element: Element | null): boolean => !element?.getClientRects().length;
  if (focused === document.body || !isGone(focused)) return;
  if (document.activeElement !== document.body && !isGone(document.activeElement)) return;
  part(document.body.dataset.state === "empty" ? "choose" : "stage").focus({ preventScroll: true });
}

/** Its clicks are handled by its place among the tabs, because `update` may keep an older one. */
function tab(file: OpenFile, state: State): HTMLElement {
  const label = printable(labelOf(file, pairOf(state)));
  const name = Object.assign(make("button", "name", label), { title: printable(file.source.name) });
  name.setAttribute("aria-pressed", String(file === shownFile(state)));
  const close = make("button", "close", "×");
  close.setAttribute("aria-label", `Close ${label}`);
  return make("div", "tab", name, close);
}

function renderReport(session: Session, stage: Stage): void {
  const { state } = session;
  const pair = pairOf(state);
  const shown = shownFile(state);
  const verdict = shown && verdictOf(shown, state.now);
  const blank = shown?.shown?.view.tiles.length === 0;
  const corrections = shown && correctionsOf(shown);
  // The page always repairs, so a remedy gets a button only if it does more than that.
  const actionFor = ({ mode: _, ...options }: RemedyOptions): (() => void) | undefined =>
    correctionsIn(options) && (() => session.apply(correct(options)));
  const goTo = blank ? undefined : (pixel: Point) => stage.visit(pixel);
  const report = shown && verdict
    ? [
      verdictPart(verdict),
      corrections && make("pre", "", flagsAsText(corrections)),
      corrections && link("Undo: read the file as it is written", () => session.apply(undoCorrections)),
      shown.previous !== undefined && state.other === undefined &&
      link("Compare with the previous picture", () => session.apply(compareWithPrevious)),
      ...noteParts(notesOf(shown, state.now), { goTo, actionFor }),
    ]
    : [];
  update(part("failure"), blank ? report : []);
  update(part("report"), blank ? [] : report);
  const notices = state.notice ? [state.notice.note] : [];
  update(part("notice"), noteParts(notices, { actionFor: (options) => savingAgain(session, options) }));
  update(part("details"), shown ? headerParts(shown) : []);
  const badge = part("badge");
  badge.hidden = blank || !verdict || verdict.severity === "fine" || verdict.severity === "warning";
  Object.assign(badge, { className: `chip ${verdict?.severity}`, textContent: verdict?.title });
  stage.canvas.classList.toggle("outdated", verdict?.outdated === true);
  // A screen reader would never finish if it got every percentage or every frame.
  if (state.playsAt !== undefined || (shown && !verdict)) return;
  update(part("announcer"), [shown && `${labelOf(shown, pair)}: ${verdict?.title.replace(/, \d+%$/, "")}`]);
}

function renderSteps(state: State): void {
  const { frame, playsAt } = state;
  const frames = frameCount(state);
  const hasFrames = pairHasFrames(state);
  const list = listOf(state);
  const index = list.findIndex(({ id }) => id === state.current);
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
  button("play").hidden = !hasFrames && list.length < 2;
  update(button("play"), [playsAt === undefined ? "Play" : "Pause"]);
}

function stateOf({ shown }: OpenFile, hasScene: boolean): string {
  if (!shown) return "reading";
  return hasScene ? "picture" : "error";
}
