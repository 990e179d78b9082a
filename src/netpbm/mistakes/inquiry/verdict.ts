/** Finds the mistakes that account for a picture. */

import type { Explanation } from "../../../errors/place.ts";
import type { Reading } from "../../reading.ts";
import { PICTURE_MISTAKES } from "../catalogue.ts";
import type { PictureMistake } from "../mistake.ts";
import type { Scene } from "./scene.ts";
import { Suspect } from "./suspect.ts";

export interface Named extends Explanation {
  readonly mistake: PictureMistake;
}

export interface Verdict {
  readonly mistakes: readonly Named[];
  /** With all their mends. */
  readonly reading: Reading;
  /** With only the mends of plain text that lose nothing, which can be applied half way through a raster. */
  readonly lossless: { readonly reading: Reading; readonly mistakes: readonly Named[] };
  readonly fits: boolean;
  /** One of the mistakes has no mend. */
  readonly hopeless: boolean;
  /** Repair mode gets to the end of this image. */
  readonly repairable: boolean;
  /** The offset after the text of a plain raster. */
  readonly textEnd: number;
}

interface Theory {
  readonly suspect: Suspect;
  readonly mistakes: readonly Named[];
  /** It rests on a mistake that needs an exact fit. */
  readonly needsFit: boolean;
  readonly hopeless?: boolean;
}

/** The fewest mistakes after which the raster fits exactly. If there are none such, those that are certain anyway. */
export function verdictOn(scene: Scene): Verdict {
  const first = new Suspect(scene);
  const theories = [...theoriesFrom(0, { suspect: first, mistakes: [], needsFit: false })];
  const fitting = theories.filter(({ suspect, hopeless }) => hopeless || suspect.fits);
  const [best] = [
    ...fitting.sort((a, b) => a.mistakes.length - b.mistakes.length),
    ...theories.filter(({ needsFit }) => !needsFit),
  ];
  const { suspect, mistakes, hopeless = false } = best;

  const harmless = scene.reading.plain && !suspect.reading.rewrites?.slice(1).length && !hopeless
    ? mistakes.filter(({ mistake }) => mistake.rule)
    : [];
  const reading = harmless.reduce((sofar, { mistake }) => mistake.mend?.(first.with(sofar)) ?? sofar, scene.reading);
  return {
    mistakes,
    reading: suspect.reading,
    lossless: { reading, mistakes: harmless },
    fits: fitting.length > 0 && !hopeless,
    hopeless,
    repairable: !hopeless && suspect.readable,
    textEnd: scene.reading.start + scene.skipped + (scene.text?.length ?? 0),
  };
}

/** Every combination for which there is evidence. That rules nearly all out, so there are only ever a few. */
function* theoriesFrom(next: number, theory: Theory): Generator<Theory> {
  const { suspect, mistakes } = theory;
  for (let index = next; index < PICTURE_MISTAKES.length; index++) {
    const mistake = PICTURE_MISTAKES[index];
    if (mistakes.some((named) => named.mistake.tag === mistake.tag) || !mistake.evidence(suspect)) continue;
    const named = [...mistakes, { mistake, ...mistake.explain(suspect) }];
    if (!mistake.mend) {
      yield { suspect, mistakes: named, needsFit: true, hopeless: true };
      continue;
    }
    const certain = mistake.certain?.(suspect) ?? false;
    const needsFit = theory.needsFit || !certain;
    yield* theoriesFrom(index + 1, { suspect: suspect.with(mistake.mend(suspect)), mistakes: named, needsFit });
    if (certain) return;
  }
  yield theory;
}
