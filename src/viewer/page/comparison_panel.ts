/// <reference lib="dom" />

/** What is said about two files that are compared. */

import { floatText, plural, printable } from "../../bytes/text.ts";
import type { Note } from "../protocol.ts";
import { exchangeReference, goToFrame } from "../state/changes.ts";
import { labelOf } from "../state/names.ts";
import { frameCountOf } from "../state/open_file.ts";
import type { Session } from "../state/session.ts";
import { isUpToDate, judgingOf, listReference, pairHasFrames, pairOf, referenceIndex, seenOf } from "../state/state.ts";
import { button, input, make, part, sentence, update } from "./dom.ts";
import { link, pixelLink } from "./panel.ts";
import type { Stage } from "./stage.ts";

export function renderComparison(session: Session, stage: Stage): void {
  const { state } = session;
  const pair = pairOf(state);
  const { difference } = seenOf(state);
  const comparing = pair.length === 2;
  button("differences").hidden = !comparing;
  button("differences").disabled = !difference?.tiles.length;
  // Between two replies the words stay, so that the button that exchanges the files keeps the focus.
  if (comparing && !difference && !isUpToDate(state)) return;
  part("comparison").hidden = !comparing || !difference;
  if (!comparing || !difference) return;
  const { summary, cause, worst, hottest, tiles } = difference;
  const [reference, other] = [referenceIndex(state), 1 - referenceIndex(state)].map((index) => pair[index]);
  const [referenceLabel, otherLabel] = [reference, other].map((file) => printable(labelOf(file, pair)));
  const [referenceFrames, otherFrames] = [reference, other].map(frameCountOf);
  const remarks = [
    cause && `${otherLabel}: ${cause}`,
    referenceFrames && otherFrames && referenceFrames !== otherFrames &&
    `The files differ: ${referenceLabel} has ${plural(referenceFrames, "frame")}, and ${otherLabel} has ${otherFrames}`,
    ...pair.map((file) => {
      const label = printable(labelOf(file, pair));
      const has = (test: (note: Note) => boolean): boolean => file.shown?.view.notes.some(test) === true;
      return has(({ severity }) => severity === "repair")
        ? `${label} was repaired before it was compared`
        : has(({ unread, severity }) => severity === "error" || unread === true) &&
          `A part of ${label} was not read, so it was not compared`;
    }),
  ];
  const isOfFrame = pairHasFrames(state) && tiles.length > 0;
  const frame = isOfFrame && !worst ? judgingOf(state)?.verdictOn(other)?.frame : undefined;
  update(part("summary"), [
    make("p", "", sentence(isOfFrame ? `in this frame, ${summary}` : summary)),
    ...remarks.map((remark) => typeof remark === "string" && make("p", "remark", `${remark}.`)),
    worst && pixelLink(worst, (pixel) => stage.visit(pixel)),
    frame !== undefined && link(`Go to frame ${frame}, the first that differs`, () => session.apply(goToFrame(frame))),
  ]);
  update(part("reference"), [
    `The reference is ${referenceLabel}. `,
    !listReference(state) && link("Exchange", () => session.apply(exchangeReference)),
  ]);
  part("heat").hidden = tiles.length === 0;
  part("hottest").textContent = hottest ? floatText(hottest) : "";
  if (document.activeElement !== input("tolerance")) input("tolerance").value = String(state.tolerance);
}
