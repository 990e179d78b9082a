/** What can be saved, and what each file will hold. */

import { baseName } from "./names.ts";
import { isFaulty } from "./open_file.ts";
import { hasFrames, listOf, pairHasFrames, shownFile, type State, subjectOf } from "./state.ts";

export interface SaveItem {
  /** It is unique in the menu. */
  readonly id: string;
  readonly format: string;
  readonly wholeList?: boolean;
  readonly title: string;
  readonly detail: string;
  readonly fileName: string;
  /** It gets what is on the screen, and not the samples of the file. */
  readonly asShown: boolean;
  /** It is for the short list. */
  readonly main: boolean;
}

export function saveItems(state: State): SaveItem[] {
  const file = shownFile(state);
  if (!file?.shown) return [];
  const { choices = [], index } = file.shown.view;
  const isDifference = subjectOf(state) === "difference";
  const files = listOf(state).length;
  const stem = baseName(file.source.name).replace(/(?<=.)\.[^.]*?(\.gz)?$/i, "");

  return choices.filter(({ asShown }) => asShown || !isDifference).flatMap(({ format, detail, asShown, main }) => {
    const isAnimated = format === "gif" && hasFrames(file) && !isDifference;
    const isOneFrame = !isAnimated && (isDifference ? pairHasFrames(state) : hasFrames(file));
    const isRepaired = !asShown && isFaulty(file);
    const words = isDifference && format === "png" ? "As shown" : detail;
    const name = [stem, isOneFrame && index, isDifference && "differences", isRepaired && "repaired"];
    const item: SaveItem = {
      id: format,
      format,
      title: (main && isRepaired ? "Repaired " : "") + format.toUpperCase(),
      detail: isAnimated ? "All frames, animated" : words + (isOneFrame ? "; only this frame" : ""),
      fileName: `${name.filter((word) => word !== false).join("-")}.${format === "jpeg" ? "jpg" : format}`,
      asShown,
      main,
    };
    if (format !== "gif" || files < 2 || isDifference) return [item];
    return [
      { ...item, detail: `${item.detail}; only this file` },
      { ...item, id: "list", wholeList: true, detail: `All ${files} files, animated`, fileName: `${stem}-all.gif` },
    ];
  });
}
