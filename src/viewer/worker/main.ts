/// <reference lib="dom" />
/** The worker. It answers the calls of the page. */

import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import { NETPBM, RAW } from "../../any_format/inputs.ts";
import type { Finding } from "../../errors/diagnostic.ts";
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
import { heatMapOf, judge } from "./difference.ts";
import { FrameFinder } from "./frame_finder.ts";
import type { Frame } from "./frame_reader.ts";
import { histogramOf, sharedRange } from "./levels.ts";
import { errorNote, unshownNote } from "./notes.ts";
import { writtenHeader } from "./open_snapshot.ts";
import { sampleRender } from "./sample.ts";
import { choicesFor, save } from "./save.ts";
import { changesLevels, shaped, shownImage } from "./shown.ts";
import { measure } from "./sizing.ts";
import { tilesOf } from "./tiles.ts";

let finders = new Map<number, FrameFinder>();
const oneAtATime = Semaphore.makeUnsafe(1).withPermits(1);

/** It forgets every other file. */
function framesOf({ files, frame, display }: Look): Effect.Effect<ReturnType<typeof shaped>[]> {
  finders = new Map(files.map((file) => [file.id, finders.get(file.id) ?? new FrameFinder(file)]));
  return Effect.forEach(
    [...finders.values()],
    (finder) => Effect.map(finder.frame(frame), (found) => shaped(found, display.recipe)),
  );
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
  countFrames: ({ id }) => finders.get(id)?.count() ?? Effect.succeed(undefined),
  save: (question) =>
    Effect.flatMap(framesOf(question), (frames) => save(frames.map(({ content }) => content), question)),
  measure,
  judge,
  sample: ({ broken }) => Effect.sync(() => sampleRender(broken)),
};

function viewOf(
  { content, format, originals, missing, readSize, ...read }: ReturnType<typeof shaped>,
  range: SampleRange | undefined,
  display: Display,
): Effect.Effect<View> {
  const hasNoPixels = read.notes.some((note) => note.hasNoPixels);
  const frame = { ...read, isResizable: (format === NETPBM || format === RAW) && read.index === 0 && !hasNoPixels };
  if (!content || !format) return Effect.succeed({ ...frame, tiles: [] });
  const { image, notes } = shownImage(content, range, display, 255);
  const view = {
    ...frame,
    picture: { ...shownImageOf(content, format, readSize ?? content), originals, missing },
    choices: choicesFor(content, changesLevels(display)),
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

function replyTo<Name extends keyof Jobs>({ name, question }: Call<Name>): Effect.Effect<Reply<Name>> {
  return oneAtATime(Effect.suspend(() => JOBS[name](question))).pipe(
    Effect.match({ onSuccess: (answer) => ({ answer }), onFailure: (error) => ({ failure: errorNote(error) }) }),
    Effect.catchCause((cause) => {
      finders.clear();
      const message = `the browser stopped reading; it may have run out of memory (${Cause.squash(cause)})`;
      return Effect.succeed({ failure: errorNote({ _tag: "LimitExceeded", message }) });
    }),
  );
}

/** These are handed over and not copied, because copying them would block the page. */
function largeParts(reply: Reply<keyof Jobs>): Transferable[] {
  if (!("answer" in reply && typeof reply.answer === "object" && "views" in reply.answer)) return [];
  const { views, difference } = reply.answer;
  const bitmaps = [...views, difference].flatMap((each) => each?.tiles ?? []).map(({ bitmap }) => bitmap);
  return [
    ...bitmaps,
    ...difference?.heat ? [difference.heat.buffer] : [],
    ...views.flatMap(({ picture }) => picture?.data.buffer ?? []),
  ];
}

addEventListener("message", async ({ data, ports: [port] }: MessageEvent<Call>) => {
  const reply = await Effect.runPromise(replyTo(data));
  port.postMessage(reply, largeParts(reply));
});
