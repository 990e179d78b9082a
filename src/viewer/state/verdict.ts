import { plural } from "../../bytes/text.ts";
import type { Note } from "../protocol.ts";
import type { Loss } from "./file_source.ts";
import { correctionsOf, type OpenFile } from "./open_file.ts";

/** The state of a file, in a few words. */

export interface Verdict {
  readonly severity: Note["severity"] | "fine" | "busy";
  readonly title: string;
  readonly detail: string;
  /** The picture is not what the file holds now. */
  readonly outdated?: boolean;
}

const LOSSES: Record<Loss, Pick<Verdict, "title" | "detail">> = {
  deleted: { title: "Deleted", detail: "The file is gone. If it comes back, it will be shown again." },
  unreadable: { title: "Cannot be read", detail: "The file is there, but it cannot be opened." },
  disconnected: {
    title: "Not followed",
    detail: "The ppm command has ended. When you run it again, it prints a new address. Open that one to see changes.",
  },
};

/** A file that ends early counts as a render in progress for this long after it last changed. */
const RENDERING_MS = 10_000;
/** A file that has grown within this time is not asked whether it is finished. */
const GROWING_MS = 1500;
/** Until a pipe has given this many bytes, its header may be incomplete. */
const HEADER_BYTES = 256;
/** A smaller width cannot be measured, so data that fits one is no evidence. */
const LEAST_MEASURED_WIDTH = 8;

/** For a file that ends early: it is being written now, or it was earlier. Otherwise `undefined`. */
export function activityOf(file: OpenFile, now: number): "rendering" | "paused" | undefined {
  const { content, shown } = file;
  if (!content || !shown || content.growing === false) return undefined;
  const { progress, tiles, notes, picture } = shown.view;
  if (content.growing) {
    const endsEarly = progress !== undefined || notes.some(({ tag }) => tag === "PaddedRaster");
    return endsEarly || (tiles.length === 0 && content.blob.size < HEADER_BYTES) ? "rendering" : undefined;
  }
  // Rows that stop early are like those of a lower picture. But no unfinished render fits another width.
  const widths = sizeNotes(file, now).flatMap(({ remedies = [] }) =>
    remedies.flatMap(({ options }) => options.override?.width ?? [])
  );
  const fitsOtherWidth = widths.some((width) => width !== picture?.readSize.width && width >= LEAST_MEASURED_WIDTH);
  if (progress === undefined || fitsOtherWidth) return undefined;
  if (now - content.changedAt < RENDERING_MS) return "rendering";
  return shown.wasRendering ? "paused" : undefined;
}

/** The notes that offer a size which the data fits exactly, unless the file is plainly still growing. */
function sizeNotes({ content, shown }: OpenFile, now: number): Note[] {
  if (!content || content.growing || (content.hasGrown && now - content.changedAt < GROWING_MS)) return [];
  return shown?.view.notes.filter(({ remedies }) => remedies?.some(({ options }) => options.override?.width)) ?? [];
}

export function verdictOf(file: OpenFile, now: number): Verdict | undefined {
  if (!file.shown) return undefined;
  const { shown: { view, isStale: stale }, loss, stamp } = file;
  const activity = activityOf(file, now);
  if (stamp?.fault) return { severity: "error", title: "No picture", detail: stamp.fault.remark, outdated: true };
  if (loss) return { severity: "error", ...LOSSES[loss], outdated: loss !== "disconnected" };
  const percent = `${Math.floor(100 * (view.progress ?? 0))}%`;
  if (activity === "rendering") {
    const growing = sizeNotes(file, now).length > 0
      ? "The file may still grow. If it is finished, its header has the wrong size."
      : "The file is still being written.";
    const detail = stale ? "The file is being written again. This is the previous picture." : growing;
    return { severity: "busy", title: `Rendering, ${percent}`, detail, outdated: stale };
  }
  if (activity === "paused") {
    const detail = "The file has stopped growing. Its program is slow, or it has ended too early.";
    return { severity: "repair", title: `Waiting at ${percent}`, detail, outdated: stale };
  }
  if (stale) {
    return {
      severity: "error",
      title: "Out of date",
      detail: "The file has changed, and now it cannot be read.",
      outdated: true,
    };
  }
  if (view.tiles.length === 0) return { severity: "error", title: "Cannot be shown", detail: "" };
  const has = (severity: Note["severity"]): boolean => view.notes.some((note) => note.severity === severity);
  if (has("error")) {
    const detail = view.picture?.missing
      ? "Only the rows before the error are shown."
      : "The damage comes after this picture.";
    return { severity: "error", title: "Damaged", detail };
  }
  if (correctionsOf(file)) {
    return {
      severity: "repair",
      title: "Read with your settings",
      detail: "The file itself has not changed. These are the flags:",
    };
  }
  if (has("repair")) {
    return {
      severity: "repair",
      title: "Repaired",
      detail: "The file has mistakes. This is our guess at the picture.",
    };
  }
  return has("warning")
    ? {
      severity: "warning",
      title: `Read, with ${plural(view.notes.length, "warning")}`,
      detail: "Nothing was guessed.",
    }
    : { severity: "fine", title: "Nothing to repair", detail: "" };
}

/** A file that is still being written, or that is gone, is not to blame for ending early. */
export function notesOf(file: OpenFile, now: number): readonly Note[] {
  const { shown, loss, content, stamp } = file;
  if (!shown || (loss && !content) || stamp?.fault) return [];
  if (activityOf(file, now) !== "rendering") return shown.view.notes;
  const sizes = sizeNotes(file, now);
  return shown.view.notes.filter((note) =>
    sizes.includes(note) || (note.severity !== "error" && note.tag !== "PaddedRaster")
  );
}
