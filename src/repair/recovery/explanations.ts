/** Adds what is known about an image to the words for one of its faults. */

import type { Explanation } from "../../errors/place.ts";
import type { Remedy } from "../../errors/remedy.ts";
import { withRemedies, withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import { withCauses, withSuggestion } from "../mistakes/cause.ts";
import { misdescription } from "../mistakes/misdescription.ts";
import { isOtherSize } from "../mistakes/suggestions.ts";
import type { FaultyImage } from "./faulty_image.ts";

interface Fault {
  /** Repair could fix this fault by itself. */
  readonly fixable: boolean;
  readonly seenWhole?: boolean;
  readonly ofLength?: boolean;
  readonly tooBright?: boolean;
}

/** Adds the causes to what was found, and offers repair if that is true. */
export function explain(image: FaultyImage, found: Explanation, about: Fault): Explanation & { repairable: boolean } {
  const { report, causes } = image;
  const { fixable, seenWhole = true, ofLength, tooBright } = about;
  const { size, maxval } = report?.suggestions ?? {};
  const sized = ofLength || report?.fits || isOtherSize(size) ? size : undefined;
  const repairable = report ? report.repairable && (seenWhole || fixable) : fixable;
  const words = [tooBright ? maxval : undefined, sized].reduce<Explanation>(withSuggestion, withCauses(found, causes));
  // Any other remedy would leave the picture slanted or cut off.
  const remedies = isOtherSize(sized) ? sized?.remedies : withRepair(words, repairable).remedies;
  return { ...withUsable(image, words, remedies), repairable };
}

/** The words about data that follows the raster, with the size that would read it. */
export function withSize(image: FaultyImage, found: Explanation): Explanation {
  const words = withSuggestion(found, image.report?.suggestions.size);
  return withUsable(image, words, words.remedies);
}

/** Adds the remedy that reads the picture as the header describes it, and leaves the rest unread. */
export function withStatedSize(image: FaultyImage, words: Explanation): Explanation {
  // Such evidence does not come about by chance, and that reading would be only noise.
  if (image.causes.some(({ reading, certain, respect }) => !reading || (certain && respect))) return words;
  const { width, height } = image.reading.header;
  const override = { ...image.context.override, width, height };
  const remedy = { purpose: `read only the ${width}x${height} that the header gives`, options: { override } };
  return withUsable(image, words, [...words.remedies ?? [], remedy]);
}

/** After the last row: a warning if the image conforms, but another reading gives a far better picture. */
export function misdescriptionOf(image: FaultyImage): Warning | undefined {
  const { file, reading, report, raster: { watcher }, context: { override } } = image;
  if (report ? !report.fits : image.faultAt > 0 || image.isPadded || override) return undefined;
  const found = report
    ? report.suggestions.size
    : misdescription(watcher.earlier.strips, reading, reading.plain ? watcher.edge.opening : "");
  const words = found && withUsable(image, found, found.remedies);
  return words && warningOf("Misdescribed", { offset: reading.start, imageIndex: file.item }, words);
}

/** An override applies to every image of the input, so it would spoil those that came before this one. */
function withUsable({ file }: FaultyImage, words: Explanation, remedies: readonly Remedy[] = []): Explanation {
  return withRemedies(words, file.item === 0 ? remedies : remedies.filter(({ options }) => !options.override));
}
