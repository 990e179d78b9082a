import { plural } from "../../bytes/text.ts";
import type { Note } from "../protocol.ts";
import type { OpenFile } from "./open_file.ts";
import type { Loss } from "./sources.ts";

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
  disconnected: { title: "Not followed", detail: "The ppm command has ended. Run it again to see changes." },
};

export function verdictOf({ view, stale, loss, activity, chosen }: OpenFile): Verdict | undefined {
  if (!view) return undefined;
  if (loss) return { severity: "error", ...LOSSES[loss], outdated: loss !== "disconnected" };
  const percent = `${Math.floor(100 * (view.progress ?? 0))}%`;
  if (activity === "rendering") {
    const detail = stale
      ? "The file is being written again. This is the previous picture."
      : "The file is still being written.";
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
  if (chosen) {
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
export function notesOf({ view, loss, activity, blob }: OpenFile): readonly Note[] {
  if (!view || (loss && !blob)) return [];
  return activity === "rendering"
    ? view.notes.filter(({ severity, tag }) => severity !== "error" && tag !== "PaddedRaster")
    : view.notes;
}
