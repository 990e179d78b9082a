/** What the worker does for each call of the page. */

import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import type { Finding } from "../../errors/diagnostic.ts";
import { BARE_PIXELS, PNM } from "../../formats/formats.ts";
import type { Picture } from "../../image/image.ts";
import type { SampleRange } from "../../transform/tone.ts";
import {
  type Call,
  correctionsIn,
  type Display,
  type Jobs,
  type Look,
  type Reply,
  type Snapshot,
  type View,
  type Written,
} from "../protocol.ts";
import { shownImageOf } from "./content.ts";
import { heatMapOf } from "./difference.ts";
import { FrameFinder } from "./frame_finder.ts";
import type { Frame } from "./frame_reader.ts";
import { judge } from "./judge.ts";
import { histogramOf, sharedRange } from "./levels.ts";
import { errorNote, unshownNote } from "./notes.ts";
import { writtenHeader } from "./open_snapshot.ts";
import { recheck } from "./recheck.ts";
import { sampleRender } from "./sample.ts";
import { choicesFor, save } from "./save.ts";
import { changesLevels, shaped, shownImage, spotsIn } from "./shown.ts";
import { measure } from "./sizing.ts";
import { tilesOf } from "./tiles.ts";

let finders = new Map<string, FrameFinder>();
const oneAtATime = Semaphore.makeUnsafe(1).withPermits(1);

/** It forgets every other file. */
function framesOf({ files, frame, display }: Look): Effect.Effect<Frame[]> {
  finders = new Map(files.map((file) => [file.id, finderOf(file)]));
  return framesAt(files, frame, display);
}

function framesAt(files: readonly Snapshot[], frame: number, { recipe }: Display): Effect.Effect<Frame[]> {
  return Effect.forEach(files, (file) => Effect.map(finderOf(file).frame(frame), (found) => shaped(found, recipe)));
}

function finderOf(file: Snapshot): FrameFinder {
  const finder = finders.get(file.id) ?? new FrameFinder(file);
  finders.set(file.id, finder);
  return finder;
}

const JOBS: {
  [Name in keyof Jobs]: (question: Jobs[Name]["question"]) => Effect.Effect<Jobs[Name]["answer"], Finding>;
} = {
  look: Effect.fnUntraced(function* (look) {
    const frames = yield* framesOf(look);
    const range = sharedRange(frames.flatMap(({ content }) => content ?? []), look.display);
    const views = yield* Effect.forEach(
      frames,
      (frame, index) =>
        Effect.zipWith(
          viewOf(frame, range, look.display),
          writtenIfInDoubt(look.files[index], frame),
          (view, written) => ({ ...view, written }),
        ),
    );
    const [a, b] = frames.map(({ content }, index) => views[index].tiles.length > 0 ? content : undefined);
    if (!a || !b) return { views, range };
    if (frames[0].index !== frames[1].index) {
      return {
        views,
        range,
        difference: {
          summary: `only one of the files has a frame ${Math.max(frames[0].index, frames[1].index)}`,
          tiles: [],
        },
      };
    }
    const { image, ...difference } = look.reference === 0
      ? heatMapOf(a, b, look.tolerance)
      : heatMapOf(b, a, look.tolerance);
    return { views, range, difference: { ...difference, tiles: image ? yield* tilesOf(image) : [] } };
  }),
  countFrames: (file) => finderOf(file).count(),
  save: (question) =>
    Effect.flatMap(framesOf(question), (frames) => {
      const others = question.files.filter((_, index) => index !== question.subject);
      const othersAt = (frame: number): Effect.Effect<Picture[]> =>
        Effect.map(framesAt(others, frame, question.display), (found) => found.flatMap(({ content }) => content ?? []));
      return save(frames.map(({ content }) => content), question, othersAt);
    }),
  recheck,
  measure,
  judge,
  sample: ({ broken }) => Effect.sync(() => sampleRender(broken)),
};

function viewOf(
  { content, format, originals, missing, readSize, ...read }: Frame,
  range: SampleRange | undefined,
  display: Display,
): Effect.Effect<View> {
  const hasNoPixels = read.notes.some((note) => note.hasNoPixels);
  const frame = {
    ...read,
    isResizable: (format === PNM || format === BARE_PIXELS) && read.index === 0 && !hasNoPixels,
  };
  if (!content || !format) return Effect.succeed({ ...frame, tiles: [] });
  const { image, notes } = shownImage(content, range, display, 255);
  const isRepaired = read.notes.some(({ severity }) => severity !== "warning");
  const isResized = display.recipe.resize !== undefined && display.recipe.resize.filter !== "nearest";
  const view = {
    ...frame,
    picture: { ...shownImageOf(content, format, readSize ?? content), originals, missing, isResized },
    choices: choicesFor(content, changesLevels(display) || readSize !== undefined, isRepaired),
    spots: spotsIn(content, originals, display.recipe.ignore),
  };
  return Effect.match(tilesOf(image), {
    onSuccess: (tiles) => ({
      ...view,
      notes: [...frame.notes, ...notes],
      tiles,
      histogram: histogramOf(image, content),
    }),
    onFailure: (error) => ({ ...view, notes: [unshownNote(error), ...frame.notes], tiles: [] }),
  });
}

function writtenIfInDoubt(file: Snapshot, { index, notes }: Frame): Effect.Effect<Written | undefined> {
  const inDoubt = correctionsIn(file.options) !== undefined ||
    (index === 0 && notes.some(({ severity }) => severity === "repair"));
  return inDoubt ? writtenHeader(file) : Effect.succeed(undefined);
}

export function replyTo<Name extends keyof Jobs>({ name, question }: Call<Name>): Effect.Effect<Reply<Name>> {
  return oneAtATime(Effect.suspend(() => JOBS[name](question))).pipe(
    Effect.match({ onSuccess: (answer) => ({ answer }), onFailure: (error) => ({ failure: errorNote(error) }) }),
    Effect.catchCause((cause) => {
      finders.clear();
      const message = `the browser stopped reading; it may have run out of memory (${Cause.squash(cause)})`;
      return Effect.succeed({ failure: errorNote({ _tag: "LimitExceeded", message }) });
    }),
  );
}
