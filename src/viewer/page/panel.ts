/// <reference lib="dom" />

/** What is said beside the picture: the verdict, each diagnostic, and the header. */

import { byteSize, printable } from "../../bytes/text.ts";
import type { Excerpt } from "../../errors/place.ts";
import type { RemedyOptions } from "../../errors/remedy.ts";
import type { Note, ShownImage, Written } from "../protocol.ts";
import type { OpenFile } from "../state/open_file.ts";
import type { Verdict } from "../state/verdict.ts";
import { type Child, make, sentence } from "./dom.ts";

import type { Point } from "./viewport.ts";

/** A header may hold a megabyte of comments, and a PNG a warning for each of its chunks. */
const MOST = { comments: 200, commentLength: 2000, notes: 50 };

/** What the buttons in the panel do. */
export interface PanelActions {
  goTo?(pixel: Point): void;
  /** Gives what the button of a remedy does, or `undefined` if this place cannot apply it. */
  actionFor?(options: RemedyOptions): (() => void) | undefined;
}

export function verdictPart({ severity, title, detail }: Verdict): HTMLElement {
  return make("div", `verdict ${severity}`, make("h2", "", title), detail && make("p", "", detail));
}

export function noteParts(notes: readonly Note[], actions: PanelActions = {}): Child[] {
  const left = notes.length - MOST.notes;
  const cards = notes.slice(0, MOST.notes).map((note) => noteCard(note, actions));
  return [...cards, left > 0 && make("p", "quiet", `And ${left} more.`)];
}

function noteCard(note: Note, { goTo, actionFor }: PanelActions): HTMLElement {
  const { severity, tag, message, help, line, offset, pixel, excerpt, remedies = [] } = note;
  const title = tag.replace(/(?<=[a-z])[A-Z\d]/g, (first) => ` ${first.toLowerCase()}`)
    .replace(/\b(png|rgb|utf)\b/gi, (word) => word.toUpperCase()).replace("UTF 8", "UTF-8").replace("Nan", "NaN");
  const where = line !== undefined ? `line ${line}` : offset !== undefined && `byte ${offset}`;
  return make(
    "article",
    `note ${severity}`,
    make("header", "", make("h3", "", title), where && make("span", "quiet", where)),
    make("p", "", sentence(printable(message))),
    excerpt && excerptPart(excerpt),
    help && make("p", "help", make("b", "", "How to fix it: "), `${printable(help)}.`),
    ...remedies.map(({ purpose, options }) => {
      const action = actionFor?.(options);
      return action && link(purpose[0].toUpperCase() + purpose.slice(1), action);
    }),
    pixel && goTo && pixelLink(pixel, goTo),
  );
}

export function pixelLink(pixel: Point, goTo: (pixel: Point) => void): HTMLElement {
  return link(`Go to pixel ${pixel.x}, ${pixel.y}`, () => goTo(pixel));
}

/** `update` keeps an older button with the same label, so the label must say all that `action` depends on. */
export function link(label: string, action: () => void): HTMLElement {
  return Object.assign(make("button", "link", label), { onclick: action });
}

function excerptPart({ text, start, length }: Excerpt): HTMLElement {
  const found = make("mark", "", text.slice(start, start + length) || " ");
  return make("pre", "", text.slice(0, start), found, text.slice(start + length));
}

export function headerParts({ shown, content, source, loss, stamp }: OpenFile): Child[] {
  if (stamp?.fault) return [];
  const view = shown?.view;
  const picture = view?.picture;
  const file = byteSize(content?.blob.size ?? 0) + (source.stamp && !loss ? ", followed as it changes" : "");
  const path = stamp?.path && printable(stamp.path);
  const rows = Object.entries({ ...(picture && fieldsOf(picture, view.written)), Path: path, File: file });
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

function fieldsOf(picture: ShownImage, written: Written | undefined): Record<string, string | undefined> {
  const { format, channels, channelNames, maxval, scale, tupleType } = picture;
  const [shown, read, stated] = [picture, picture.readSize, written].map((size) =>
    size && `${size.width} × ${size.height}`
  );
  const used = (value: unknown, inFile: unknown): string =>
    inFile && inFile !== value ? `${inFile} in the file; read as ${value}` : `${value}`;
  return {
    Format: format + (written?.magic && !format.includes(written.magic) ? `; the file says ${written.magic}` : ""),
    Size: used(read, stated) + (shown === read ? "" : `; shown as ${shown}`),
    Channels: channelNames[0].startsWith("channel") ? String(channels) : channelNames.join(", "),
    "Tuple type": tupleType && printable(tupleType.slice(0, MOST.commentLength)),
    Maxval: maxval === undefined ? undefined : used(maxval, written?.maxval),
    Scale: scale?.toString(),
  };
}
