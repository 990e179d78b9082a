/// <reference lib="dom" />

/** The list of files, with the verdict and the remark on each if they have a reference. */

import { plural, printable } from "../../bytes/text.ts";
import { type FileVerdict, passed } from "../../measure/comparison/verdict.ts";
import type { Judgement } from "../protocol.ts";
import { distinctParts } from "../state/names.ts";
import type { FileId } from "../state/open_file.ts";
import { judgingOf, listOf, listReference, type State } from "../state/state.ts";
import { button, fill, make, part } from "./dom.ts";

const VERDICTS: Record<FileVerdict, string> = {
  equal: "✓ equal",
  close: "✓ close",
  different: "✗ different",
  unreadable: "✗ faulty",
  missing: "✗ missing",
};

/** Each file keeps its row, so that the list stays where it is when another file arrives. */
const rows = new Map<FileId, { readonly element: HTMLElement; text?: string }>();
/** The row that has been scrolled into view. */
let revealed: HTMLElement | undefined;

export function renderList(state: State): void {
  const list = listOf(state);
  const reference = listReference(state);
  const judging = reference && judgingOf(state);
  part("list-section").hidden = list.length < 2 && !reference;
  button("pin").hidden = state.other !== undefined;

  const listed = new Set(list.map(({ id }) => id));
  for (const [id, { element }] of rows) {
    if (listed.has(id)) continue;
    element.remove();
    rows.delete(id);
  }
  const labels = distinctParts(list.map(({ source }) => printable(source.name)));
  const verdicts = list.map((file) => file === reference ? undefined : judging?.verdictOn(file));
  let next: HTMLElement | null = null;
  for (let index = list.length - 1; index >= 0; index--) {
    const file = list[index];
    const found = verdicts[index];
    const row = rows.get(file.id) ?? { element: newRow(file.id, file.source.name) };
    if (!rows.has(file.id)) part("list").insertBefore(row.element, next);
    rows.set(file.id, row);
    next = row.element;
    const mark = file === reference ? "reference" : judging && (found ? VERDICTS[found.verdict] : "… to check");
    const title = mark ? `${mark} · ${labels[index]}` : labels[index];
    const remark = found?.verdict === "equal" ? undefined : found?.remark;
    if (row.text === `${title} ${remark}`) continue;
    row.text = `${title} ${remark}`;
    fill(row.element, title, remark && make("span", "quiet", remark));
  }
  part("list-title").textContent = plural(list.length, "file") +
    (judging ? progress(verdicts, judging.files.length) : "");
  select(rows.get(state.current ?? -1)?.element);
}

function newRow(id: FileId, name: string): HTMLElement {
  const row = Object.assign(make("div", ""), { id: `file-${id}`, role: "option", title: printable(name) });
  row.dataset.file = `${id}`;
  return row;
}

function progress(verdicts: readonly (Judgement | undefined)[], wanted: number): string {
  const known = verdicts.filter((verdict) => verdict !== undefined);
  const passes = known.filter(passed).length;
  const rest = known.length < wanted ? `, ${wanted - known.length} to check` : "";
  return wanted === 0 ? " so far" : `: ${passes} pass, ${known.length - passes} fail${rest}`;
}

/** It scrolls only the list, and not the page around it. */
function select(row: HTMLElement | undefined): void {
  if (row === revealed) return;
  revealed?.removeAttribute("aria-selected");
  revealed = row;
  if (!row) return;
  const list = part("list");
  row.setAttribute("aria-selected", "true");
  list.setAttribute("aria-activedescendant", row.id);
  const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), row.offsetTop);
}
