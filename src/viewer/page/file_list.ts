/// <reference lib="dom" />

/** The list of files, with the verdict on each if they have a reference. */

import { plural, printable } from "../../bytes/text.ts";
import { passed } from "../../measure/comparison/verdict.ts";
import type { Judgement } from "../protocol.ts";
import { button, byId, part } from "./dom.ts";
import type { OpenFile } from "./open_file.ts";
import { distinctParts } from "./selection.ts";
import type { Session } from "./session.ts";

const VERDICTS: Record<Judgement["verdict"], string> = {
  equal: "✓ equal",
  close: "✓ close",
  different: "✗ different",
  unreadable: "✗ faulty",
  missing: "✗ deleted",
};

const rows = new WeakMap<OpenFile, HTMLOptionElement>();
let listed: { list: readonly OpenFile[]; labels: readonly string[] } = { list: [], labels: [] };

/** Each file keeps its row, so that the list stays where it is when another file arrives. */
export function renderList({ selection: { list, index, files, listReference }, verdicts }: Session): void {
  const select = byId("list", HTMLSelectElement);
  part("list-section").hidden = list.length < 2;
  button("pin").hidden = files.length > 1 || listReference !== undefined;
  if (list !== listed.list) {
    const kept = new Set(list);
    for (const file of listed.list) if (!kept.has(file)) rows.get(file)?.remove();
    listed = { list, labels: distinctParts(list.map(({ source }) => printable(source.name))) };
    select.size = Math.max(Math.min(list.length, 8), 2);
    const top = select.scrollTop;
    const height = select.options[0]?.offsetHeight || 1;
    const anchor = select.options[Math.round(top / height)];
    let next: HTMLOptionElement | null = null;
    for (const file of list.toReversed()) {
      const row = rows.get(file) ?? Object.assign(new Option(), { title: printable(file.source.name) });
      if (!row.isConnected) select.insertBefore(row, next);
      rows.set(file, next = row);
    }
    if (anchor && top > 0) select.scrollTop = top + (anchor.index - Math.round(top / height)) * height;
  }
  let passes = 0;
  let judged = 0;
  list.forEach((file, at) => {
    const found = listReference && verdicts.of(file);
    const mark = file === listReference ? "reference" : found && VERDICTS[found.verdict];
    const text = (mark ? `${mark} · ` : "") + listed.labels[at] + (found?.cause ? ` (${found.cause})` : "");
    const row = rows.get(file);
    if (row && row.textContent !== text) row.textContent = text;
    if (found) judged++;
    if (found && passed(found)) passes++;
  });
  part("list-title").textContent = plural(list.length, "file") +
    (judged > 0 ? `: ${passes} pass, ${judged - passes} fail` : "");
  if (select.selectedIndex !== index) select.selectedIndex = index;
}
