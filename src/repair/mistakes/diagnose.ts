/** Finds the causes of the faults in a raster, and the reading that undoes them. */

import type { Explanation } from "../../errors/place.ts";
import { rowLag, sampleRuns } from "../measure/strips.ts";
import { isSmoother, roughnessAt } from "../measure/width.ts";
import { type Reading, storedRow } from "../reading.ts";
import type { FindCause, RasterCause } from "./cause.ts";
import { chooseReading, type Option } from "./choose_reading.ts";
import type { HeldImage } from "./held_image.ts";
import {
  fourByteSamples,
  fourthSample,
  linesAfterHeader,
  oneByteSamples,
  otherChannels,
  paddedRows,
  recordMarks,
  swappedBytes,
} from "./layout.ts";
import { grayUnderBitmap, maxvalBeforeSize, maxvalInBitmap, noMaxval } from "./maxval.ts";
import { fits, isReadable, stripsUnder } from "./measures.ts";
import { misdescription } from "./misdescription.ts";
import { noSize } from "./no_size.ts";
import { decimalCommas, nulBytes, pixelsTouch, punctuation, thousandsInSamples } from "./punctuation.ts";
import { OTHER_SIZES } from "./size.ts";
import { colorEscapes, mergeConflict, PROGRESS_MESSAGES, progressInShortRaster } from "./stray_text.ts";
import {
  isCutAsAsked,
  isOtherSize,
  type Suggestion,
  suggestMaxval,
  suggestNearSize,
  suggestSize,
} from "./suggestions.ts";
import { binaryRaster, decimalText, replacedBytes, textMode, throughUtf8 } from "./transport.ts";
import { fractionsOfOne, hexadecimal, signedBytes, undividedSums } from "./values.ts";

export interface RasterReport {
  readonly causes: readonly RasterCause[];
  /** With all of them undone. */
  readonly reading: Reading;
  /** The one among them, if any, whose repair loses nothing and can start half way through a plain raster. */
  readonly lossless?: RasterCause;
  readonly fits: boolean;
  /** One of the causes can only be named. */
  readonly beyondRepair: boolean;
  /** Repair mode gets to the end of this image. */
  readonly repairable: boolean;
  /** What follows the raster is only what the caller has cut off, by giving a size. */
  readonly cutAsAsked: boolean;
  /** For a raster that is too long: the header's own reading does not give the picture that was meant. */
  readonly misleads: boolean;
  /** The offset after the text of a plain raster. */
  readonly textEnd: number;
  /** What to add to a message about the length of the raster, and to one about a sample above maxval. */
  readonly suggestions: { readonly size?: Suggestion; readonly maxval?: Explanation };
}

/** Each cause sees the image as those before it have repaired it. First come its bytes and its words. */
const ENCODINGS: readonly FindCause[] = /* @__PURE__ */ (() => [
  replacedBytes,
  textMode,
  throughUtf8,
  decimalText,
  binaryRaster,
  mergeConflict,
  hexadecimal,
  colorEscapes,
  thousandsInSamples,
  decimalCommas,
  nulBytes,
  punctuation,
  ...PROGRESS_MESSAGES,
  progressInShortRaster,
])();

/** The layout search tries each of these, and each pair of them. */
const LAYOUTS: readonly FindCause[] = /* @__PURE__ */ (() => [
  noMaxval,
  noSize,
  maxvalInBitmap,
  grayUnderBitmap,
  linesAfterHeader,
  fourByteSamples,
  oneByteSamples,
  otherChannels,
  fourthSample,
  swappedBytes,
  maxvalBeforeSize,
  ...OTHER_SIZES,
  paddedRows,
  recordMarks,
])();

const MOST_DIFFERENCES = 2;

const VALUES: readonly FindCause[] = [pixelsTouch, fractionsOfOne, undividedSums, signedBytes];

const FINDERS: readonly FindCause[] = /* @__PURE__ */ ENCODINGS.concat(LAYOUTS, VALUES);

interface Candidate extends Option {
  readonly reading: Reading;
  readonly causes: readonly RasterCause[];
}

/** The fewest causes after which the raster fits exactly. If there are none such, those that are certain anyway. */
export function diagnose(image: HeldImage): RasterReport {
  const { reading, causes, fit } = chooseReading([...candidates(image, image.reading, [], 0)]);
  const beyondRepair = causes.some((cause) => !cause.reading);
  const oneRewrite = image.reading.plain && reading.rewrites?.length === 1 && !beyondRepair;
  const repairable = !beyondRepair && isReadable(image, reading);
  const suggestions = !repairable || reading.isBare ? {} : {
    size: fit === "exact" ? sizeInDoubt(image, reading, causes) : suggestSize(image, reading),
    maxval: suggestMaxval(image, reading),
  };
  return {
    causes,
    reading,
    lossless: oneRewrite ? causes.find(({ rule }) => rule) : undefined,
    fits: fit === "exact" && !beyondRepair,
    beyondRepair,
    repairable,
    cutAsAsked: isCutAsAsked(image, reading),
    textEnd: image.reading.start + image.skipped + (image.text?.length ?? 0),
    misleads: misleads(image, causes, suggestions.size),
    suggestions,
  };
}

function misleads(image: HeldImage, causes: readonly RasterCause[], size: Suggestion | undefined): boolean {
  if (fits(image, image.reading)) return false;
  // The words of a plain picture have all been read by now, so a cause that is about words is about what follows it.
  const changesPicture = ({ respect, keepsPicture }: RasterCause): boolean =>
    respect ? !keepsPicture : !image.reading.plain;
  return causes.some(changesPicture) || isOtherSize(size);
}

/** For a reading that fits exactly, and may still be wrong. */
function sizeInDoubt(image: HeldImage, reading: Reading, causes: readonly RasterCause[]): Suggestion | undefined {
  if (image.override) return undefined;
  // One wrong width is more likely than two other mistakes in the layout.
  const simpler = causes.filter(({ respect }) => respect).length > 1 && suggestNearSize(image, image.reading);
  return simpler || misdescription(stripsUnder(image, reading), reading, image.opening, image);
}

/** Every combination of causes that the evidence allows. `stated` is the reading before any change of layout. */
function* candidates(
  image: HeldImage,
  reading: Reading,
  found: RasterCause[],
  next: number,
  stated: Reading = reading,
): Generator<Candidate> {
  const layout = found.filter(({ respect }) => respect);
  const fitting = fits(image, reading);
  for (let index = next; index < FINDERS.length; index++) {
    const find = FINDERS[index];
    if (reading.isBare && find !== fractionsOfOne) continue;
    if (LAYOUTS.includes(find) && differencesOf(layout) >= MOST_DIFFERENCES) continue;
    // Measuring the values takes a pass over the picture, which a layout that does not fit is not worth.
    if (VALUES.includes(find) && !fitting && !found.every(({ certain }) => certain)) continue;
    const cause = find(image, reading);
    if (!cause || found.some(({ respect, tag }) => (respect ?? tag) === (cause.respect ?? cause.tag))) continue;
    if (image.mayGrow && cause.respect && !cause.evident && !cause.certain) continue;
    if (cause.respect && differencesOf([...layout, cause]) > MOST_DIFFERENCES) continue;
    const causes = [...found, cause];
    if (!cause.reading) yield { reading, causes, differences: differencesOf(causes), fit: "exact" };
    else yield* candidates(image, cause.reading, causes, index + 1, index < ENCODINGS.length ? cause.reading : stated);
    if (cause.certain) return;
  }
  const roughness = fitting ? layoutRoughness(image, reading, stated, layout) : undefined;
  const fit = roughness !== undefined ? "exact" : found.every(({ certain }) => certain) ? "loose" : "impossible";
  yield { reading, causes: found, differences: differencesOf(found), roughness, fit };
}

function differencesOf(causes: readonly RasterCause[]): number {
  return causes.reduce((sum, { differences = 1 }) => sum + differences, 0);
}

/** For a layout that uses the data exactly. Gives `undefined` if the picture shows that it does so only by chance. */
function layoutRoughness(
  image: HeldImage,
  reading: Reading,
  stated: Reading,
  layout: RasterCause[],
): number | undefined {
  if (layout.every(({ evident }) => evident)) return 0;
  const [own, header] = [reading, stated].map((one) =>
    roughnessAt(sampleRuns(stripsUnder(image, one), one), rowLag(one))
  );
  // One-byte samples that differ by less than one level are as smooth as they can be. Two-byte samples have finer steps.
  const isFlat = !reading.plain && stated.header.maxval > 255 && reading.header.maxval <= 255 && !(own.mean >= 1);
  const isDecided = layout.some(({ evident }) => evident) || layout.every(({ measured }) => measured);
  if (isSmoother(header, own, 1.5) && !isFlat && !isDecided) return undefined;
  // Many layouts are shorter than the header's, and a file can be cut at any place.
  const isShorter = storedRow(reading) * reading.header.height < storedRow(stated) * stated.header.height;
  const needsSmoother = isShorter &&
    (differencesOf(layout.filter(({ evident }) => !evident)) > 1 || layout.some((cause) => cause.needsSmoother));
  return needsSmoother && !isSmoother(own, header, 1.5) ? undefined : own.mean || 0;
}
