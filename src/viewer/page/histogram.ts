/// <reference lib="dom" />
import { pairOf, seenOf, shownFile, type State } from "../state/state.ts";
import { byId, input, part } from "./dom.ts";

/** The exposure and the histogram. Two files that are compared share both. */

/** The section opens by itself for floats, but only once, so that the user can close it. */
let hasOpened = false;

export function renderLevels(state: State): void {
  const { exposure } = state.display;
  const { range = [0, 1] } = seenOf(state);
  const file = shownFile(state);
  const view = file?.shown?.view;
  const section = byId("levels", HTMLDetailsElement);
  const picture = view?.histogram && view.picture;
  section.hidden = !picture;
  if (!picture) return;
  if (picture.maxval === undefined && !hasOpened) section.open = hasOpened = true;
  input("exposure").value = String(exposure);
  part("stops").textContent = `${exposure > 0 ? "+" : ""}${exposure.toFixed(1)}`;
  const [black, white] = range.map((level) => `${Number((level * (picture.maxval ?? 1)).toPrecision(5))}`);
  part("black").textContent = `Black: ${black}`;
  part("white").textContent = `White: ${white}`;
  const histograms = [file, pairOf(state).find((each) => each !== file)].map((each) =>
    each?.shown?.view.histogram ?? []
  );
  const most = Math.max(...histograms.flat());
  document.querySelectorAll("#histogram path").forEach((path, index) => {
    path.setAttribute("d", outline(histograms[index], most));
  });
}

/** In a box of 1 by 1. The square root keeps rare levels visible beside a large flat area. */
function outline(counts: readonly number[], most: number): string {
  const steps = counts.map((count, bin) => `V${(1 - Math.sqrt(count / most)).toFixed(3)}H${(bin + 1) / counts.length}`);
  return `M0 1${steps.join("")}V1`;
}
