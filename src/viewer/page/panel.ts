/// <reference lib="dom" />

/** What is said beside the picture: the verdict, each diagnostic, and the header. */

import { byteSize, plural, printable } from "../../bytes/text.ts";
import type { Excerpt } from "../../errors/place.ts";
import type { Difference, Note, Picture } from "../protocol.ts";
import { type Child, make, sentence } from "./dom.ts";
import type { OpenFile } from "./open_file.ts";
import type { Point } from "./viewport.ts";

/** A header may hold a megabyte of comments, and a PNG a warning for each of its chunks. */
const MOST = { comments: 200, commentLength: 2000, notes: 50 };

type GoTo = (pixel: Point) => void;

export interface Verdict {
  readonly severity: Note["severity"] | "fine";
  readonly title: string;
  readonly detail: string;
}

export function verdictOf({ view, stale }: OpenFile): Verdict | undefined {
  if (!view) return undefined;
  const has = (severity: Note["severity"]): boolean => view.notes.some((note) => note.severity === severity);
  if (stale) {
    return { severity: "error", title: "Out of date", detail: "The file has changed, and cannot be read now." };
  }
  if (view.tiles.length === 0) return { severity: "error", title: "Cannot be shown", detail: "" };
  if (has("error")) return { severity: "error", title: "Damaged", detail: "The damage comes after this picture." };
  if (has("repair")) {
    return {
      severity: "repair",
      title: "Repaired",
      detail: "The file is faulty. This is our guess at what was meant.",
    };
  }
  return has("warning")
    ? {
      severity: "warning",
      title: `Read, with ${plural(view.notes.length, "remark")}`,
      detail: "Nothing was guessed.",
    }
    : { severity: "fine", title: "Nothing to repair", detail: "" };
}

export function verdictPart({ severity, title, detail }: Verdict): HTMLElement {
  return make("div", `verdict ${severity}`, make("h2", "", title), detail && make("p", "", detail));
}

export function noteParts(notes: readonly Note[], goTo?: GoTo): Child[] {
  const left = notes.length - MOST.notes;
  const cards = notes.slice(0, MOST.notes).map((note) => noteCard(note, goTo));
  return [...cards, left > 0 && make("p", "quiet", `And ${left} more.`)];
}

function noteCard({ severity, tag, message, help, line, offset, pixel, excerpt }: Note, goTo?: GoTo): HTMLElement {
  const title = tag.replace(/(?<=[a-z])[A-Z\d]/g, (first) => ` ${first.toLowerCase()}`)
    .replace(/\b(png|rgb|utf)\b/gi, (word) => word.toUpperCase()).replace("UTF 8", "UTF-8").replace("Nan", "NaN");
  const where = line !== undefined ? `line ${line}` : offset !== undefined && `byte ${offset}`;
  return leadingTo(
    pixel,
    goTo,
    make(
      "article",
      `note ${severity}`,
      make("header", "", make("h3", "", title), where && make("span", "quiet", where)),
      make("p", "", sentence(printable(message))),
      excerpt && excerptPart(excerpt),
      help && make("p", "cure", make("b", "", "Cure: "), `${printable(help)}.`),
    ),
  );
}

/** A click anywhere on the card counts. The button is what the keyboard reaches, and its click comes here too. */
function leadingTo(pixel: Point | undefined, goTo: GoTo | undefined, card: HTMLElement): HTMLElement {
  if (!pixel || !goTo) return card;
  card.append(make("button", "link", `Go to pixel ${pixel.x}, ${pixel.y}`));
  card.classList.add("leads");
  card.onclick = () => getSelection()?.isCollapsed !== false && goTo(pixel);
  return card;
}

function excerptPart({ text, start, length }: Excerpt): HTMLElement {
  const found = make("mark", "", text.slice(start, start + length) || " ");
  return make("pre", "", text.slice(0, start), found, text.slice(start + length));
}

export function differenceCard({ summary, first }: Difference, goTo: GoTo): HTMLElement {
  const title = make("header", "", make("h3", "", "Comparison"));
  return leadingTo(first, goTo, make("article", "note", title, make("p", "", sentence(summary))));
}

export function headerParts({ view, snapshot, followed }: OpenFile): Child[] {
  const picture = view?.picture;
  const file = byteSize(snapshot.blob.size) + (followed ? ", followed as it changes" : "");
  const rows = Object.entries({ ...(picture && fieldsOf(picture)), File: file });
  const list = make(
    "dl",
    "",
    ...rows.flatMap(([name, value]) => value ? [make("dt", "", name), make("dd", "", value)] : []),
  );
  const comments = picture?.comments ?? [];
  const lines = comments.slice(0, MOST.comments).map((line) =>
    printable(line.slice(0, MOST.commentLength)) + (line.length > MOST.commentLength ? "…" : "")
  );
  if (comments.length > lines.length) lines.push(`… and ${comments.length - lines.length} more`);
  return [
    make("section", "", make("h2", "", picture ? "Header" : "Details"), list),
    lines.length > 0 && make("section", "", make("h2", "", "Comments"), make("pre", "", lines.join("\n"))),
  ];
}

function fieldsOf(picture: Picture): Record<string, string | undefined> {
  const { format, width, height, channels, channelNames, maxval, scale, tupleType } = picture;
  return {
    Format: format,
    Size: `${width} × ${height}`,
    Channels: channelNames[0].startsWith("channel") ? String(channels) : channelNames.join(", "),
    "Tuple type": tupleType && printable(tupleType.slice(0, MOST.commentLength)),
    Maxval: maxval?.toString(),
    Scale: scale?.toString(),
  };
}
