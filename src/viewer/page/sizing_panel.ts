/// <reference lib="dom" />

/** "Find the size": the fields with which a user tries other widths by eye. */

import type { Size } from "../../image/image.ts";
import type { Sizing } from "../protocol.ts";
import { byId, input, part, update } from "./dom.ts";
import type { OpenFile } from "./open_file.ts";
import { link } from "./panel.ts";
import type { Session } from "./session.ts";

export class SizingPanel {
  readonly #session: Session;
  readonly #section = byId("sizing", HTMLDetailsElement);
  readonly #layout = byId("layout", HTMLSelectElement);
  /** The bytes that `#sizing` is about, or will be about. */
  #measured: Blob | undefined;
  #sizing: Sizing | undefined;
  #file: OpenFile | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#section.ontoggle = () => this.render();
    for (const id of ["width", "width-slider"]) input(id).oninput = () => this.#read(input(id).valueAsNumber);
    input("height").oninput = () => this.#read(input("width").valueAsNumber, input("height").valueAsNumber);
    this.#layout.onchange = async () => {
      const sizing = await this.#measure(this.#sizing?.layouts?.[this.#layout.selectedIndex]);
      if (sizing) this.#read(sizing.widths[0] ?? input("width").valueAsNumber);
    };
  }

  render(): void {
    const file = this.#session.selection.shown;
    if (!file?.view) return;
    const { picture, isResizable, notes } = file.view;
    this.#section.hidden = !isResizable || file.activity === "rendering" && !picture;
    if (file !== this.#file) {
      this.#file = file;
      this.#sizing = undefined;
      this.#measured = undefined;
      this.#section.open = !picture && notes.some(({ tag }) => tag === "BadMagic");
    }
    if (this.#section.hidden || !this.#section.open) return;
    if (this.#measured !== file.blob) this.#measure();
    const sizing = this.#sizing;
    part("sizing-fields").hidden = !sizing?.pixels;
    if (!sizing) return;

    const { raw, override } = file.snapshot.options;
    const guess = sizing.widths[0] ?? Math.ceil(Math.sqrt(sizing.pixels));
    const width = raw?.width ?? override?.width ?? picture?.readSize.width ?? guess;
    const height = raw?.height ?? override?.height ?? picture?.readSize.height ?? this.#sizeFor(width).height;
    input("width-slider").max = `${Math.max(Math.min(Math.ceil(3 * Math.sqrt(sizing.pixels)), sizing.pixels), width)}`;
    for (const [id, value] of Object.entries({ width, height, "width-slider": width })) {
      if (document.activeElement !== input(id)) input(id).value = `${value}`;
    }
    part("layout-field").hidden = !sizing.layouts;
    update(this.#layout, sizing.layouts?.map((name) => new Option(name)) ?? []);
    if (document.activeElement !== this.#layout) this.#layout.value = raw?.layout ?? sizing.layout ?? "";
    const offered = picture || sizing.widths.length > 0 ? sizing.widths : [guess];
    update(part("measured"), [
      sizing.widths.length > 0 ? "Measured:" : picture ? "No width stands out." : "Start with:",
      ...offered.map((one) => link(`${one} × ${this.#sizeFor(one).height}`, () => this.#read(one))),
    ]);
  }

  async #measure(layout?: Sizing["layout"]): Promise<Sizing | undefined> {
    const file = this.#file;
    this.#measured = file?.blob;
    const sizing = file && await this.#session.measure(file, layout);
    if (file !== this.#file) return undefined;
    this.#session.adjust(() => this.#sizing = sizing);
    return sizing;
  }

  /** With as many whole rows as the data has. */
  #sizeFor(width: number): Size {
    const { pixels = 0, multiple = 1 } = this.#sizing ?? {};
    return { width, height: Math.max(Math.floor(pixels / (multiple * Math.ceil(width / multiple))), 1) };
  }

  #read(width: number, height?: number): void {
    const size = { ...this.#sizeFor(width), ...height !== undefined && { height } };
    if (!Object.values(size).every((side) => Number.isInteger(side) && side > 0 && side < 2 ** 31)) return;
    const layout = this.#sizing?.layout;
    // What is left after the last whole row is no second frame, unless the user has given the height of a frame.
    const images = height === undefined ? 1 : undefined;
    this.#session.change(() => this.#file?.choose(layout ? { raw: { ...size, layout }, images } : { override: size }));
  }
}
