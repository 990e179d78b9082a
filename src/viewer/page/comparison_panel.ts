/// <reference lib="dom" />

/** What is said about two files that are compared. */

import { floatText, plural, printable } from "../../bytes/text.ts";
import type { Note } from "../protocol.ts";
import { button, input, make, part, sentence, update } from "./dom.ts";
import { pixelLink } from "./panel.ts";
import type { Session } from "./session.ts";
import type { Stage } from "./stage.ts";

export function renderComparison({ selection, seen: { difference }, tolerance }: Session, stage: Stage): void {
  const { files, reference } = selection;
  const comparing = files.length === 2;
  button("differences").hidden = !comparing;
  button("differences").disabled = !difference?.tiles.length;
  button("next-difference").hidden = !comparing || !difference?.count;
  part("comparison").hidden = !comparing || !difference;
  if (!comparing || !difference) return;
  const { summary, cause, worst, hottest, tiles } = difference;
  const [first, second] = files.map((file) => ({ label: printable(selection.labelOf(file)), frames: file.frames }));
  const remarks = [
    cause && `${[first, second][1 - reference].label}: ${cause}`,
    first.frames && second.frames && first.frames !== second.frames &&
    `The files differ: ${first.label} has ${plural(first.frames, "frame")}, and ${second.label} has ${second.frames}`,
    ...files.map((file, index) => {
      const { label } = [first, second][index];
      const has = (test: (note: Note) => boolean): boolean => file.view?.notes.some(test) === true;
      return has(({ severity }) => severity === "repair")
        ? `${label} was repaired before it was compared`
        : has(({ unread, severity }) => severity === "error" || unread === true) &&
          `A part of ${label} was not read, so it was not compared`;
    }),
  ];
  update(part("summary"), [
    make("p", "", sentence(summary)),
    ...remarks.map((remark) => typeof remark === "string" && make("p", "remark", `${remark}.`)),
    worst && pixelLink(worst, (pixel) => stage.visit(pixel)),
  ]);
  part("heat").hidden = tiles.length === 0;
  part("hottest").textContent = hottest ? floatText(hottest) : "";
  if (document.activeElement !== input("tolerance")) input("tolerance").value = String(tolerance);
}
