/// <reference lib="dom" />

/** "Find the size": the fields with which a user tries other widths by eye. */

import { chooseLayout, chooseSize, heightFor, setSizingOpen } from "../state/changes.ts";
import { snapshotOf } from "../state/open_file.ts";
import type { Session } from "../state/session.ts";
import { shownFile } from "../state/state.ts";
import { activityOf } from "../state/verdict.ts";
import { byId, input, part, update } from "./dom.ts";
import { link } from "./panel.ts";

const section = byId("sizing", HTMLDetailsElement);
const layouts = byId("layout", HTMLSelectElement);

export function listenToSizing(session: Session): void {
  const sizing = () => shownFile(session.state)?.sizing;
  // The event also comes after `renderSizing` has opened or closed it.
  section.ontoggle = () => section.open !== (sizing()?.isOpen ?? false) && session.apply(setSizingOpen(section.open));
  for (const id of ["width", "width-slider"]) {
    input(id).oninput = () => session.apply(chooseSize(input(id).valueAsNumber));
  }
  input("height").oninput = () =>
    session.apply(chooseSize(input("width").valueAsNumber, input("height").valueAsNumber));
  layouts.onchange = () => {
    const layout = sizing()?.measured?.sizing?.layouts?.[layouts.selectedIndex];
    if (layout) session.apply(chooseLayout(layout));
  };
}

/** The state that the section was last given. A click changes the section a moment before the state hears of it. */
let wasOpen = false;

export function renderSizing(session: Session): void {
  const file = shownFile(session.state);
  if (!file?.shown) return;
  const { picture, isResizable } = file.shown.view;
  const isOpen = file.sizing?.isOpen ?? false;
  section.hidden = !isResizable || (activityOf(file, session.state.now) === "rendering" && !picture);
  if (isOpen !== wasOpen) section.open = wasOpen = isOpen;
  const sizing = file.sizing?.measured?.sizing;
  part("sizing-fields").hidden = !sizing?.pixels;
  if (section.hidden || !isOpen || !sizing) return;

  const { raw, override } = snapshotOf(file).options;
  const guess = sizing.widths[0] ?? Math.ceil(Math.sqrt(sizing.pixels));
  const width = raw?.width ?? override?.width ?? picture?.readSize.width ?? guess;
  const height = raw?.height ?? override?.height ?? picture?.readSize.height ?? heightFor(width, sizing);
  input("width-slider").max = `${Math.max(Math.min(Math.ceil(3 * Math.sqrt(sizing.pixels)), sizing.pixels), width)}`;
  for (const [id, value] of Object.entries({ width, height, "width-slider": width })) {
    if (document.activeElement !== input(id)) input(id).value = `${value}`;
  }
  part("layout-field").hidden = !sizing.layouts;
  update(layouts, sizing.layouts?.map((name) => new Option(name)) ?? []);
  if (document.activeElement !== layouts) layouts.value = file.sizing?.newLayout ?? raw?.layout ?? sizing.layout ?? "";
  const offered = picture || sizing.widths.length > 0 ? sizing.widths : [guess];
  update(part("measured"), [
    sizing.widths.length > 0 ? "Measured:" : picture ? "No width stands out." : "Start with:",
    ...offered.map((one) => link(`${one} × ${heightFor(one, sizing)}`, () => session.apply(chooseSize(one)))),
  ]);
}
