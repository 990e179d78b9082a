/// <reference lib="dom" />

/** The worker: answers the calls of the page. */

import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Semaphore from "effect/Semaphore";
import type { Finding } from "../../errors/diagnostic.ts";
import type { Call, Jobs, Note, Reply, Snapshot, Tone, View } from "../protocol.ts";
import { developed, pictureOf } from "./content.ts";
import { differenceOf } from "./difference.ts";
import { countFrames, Film } from "./film.ts";
import type { Frame } from "./frame_reader.ts";
import { errorNote, outOfRangeNote } from "./notes.ts";
import { sampleRender } from "./sample.ts";
import { CannotSave, save } from "./save.ts";
import { tilesOf } from "./tiles.ts";

let films = new Map<number, Film>();
const oneAtATime = Semaphore.makeUnsafe(1).withPermits(1);

function filmOf({ id, blob }: Snapshot): Film {
  return films.get(id) ?? new Film(blob);
}

const JOBS: {
  [Name in keyof Jobs]: (question: Jobs[Name]["question"]) => Effect.Effect<Jobs[Name]["answer"], Finding>;
} = {
  look: Effect.fnUntraced(function* ({ files, frame, tone }) {
    films = new Map(files.map((file) => [file.id, filmOf(file)]));
    const frames = yield* Effect.forEach(files, (file) => filmOf(file).frame(frame));
    const views = yield* Effect.forEach(frames, (each) => viewOf(each, tone));
    const [a, b] = frames.map(({ content }, index) => views[index].tiles.length > 0 ? content : undefined);
    return { views, difference: a && b ? yield* differenceOf(a, b) : undefined };
  }, (job) => oneAtATime(job)),
  countFrames: ({ blob }) => countFrames(blob),
  save: Effect.fnUntraced(function* ({ file, frame, tone, format }) {
    const { content } = yield* filmOf(file).frame(frame);
    if (content) return yield* save(content, tone, format);
    return yield* new CannotSave({ message: "the file cannot be read just now", help: "wait until it is written" });
  }, (job) => oneAtATime(job)),
  sample: ({ broken }) => Effect.sync(() => sampleRender(broken)),
};

function viewOf({ index, last, notes, content }: Frame, tone: Tone): Effect.Effect<View> {
  if (!content) return Effect.succeed({ index, last, notes, tiles: [] });
  const more: Note[] = [];
  const shown = developed(content, tone, 255, (warning) => more.push(outOfRangeNote(warning)));
  const view = { index, last, picture: pictureOf(content) };
  return Effect.match(tilesOf(shown), {
    onSuccess: (tiles) => ({ ...view, notes: [...notes, ...more], tiles }),
    onFailure: (error) => ({ ...view, notes: [errorNote(error), ...notes], tiles: [] }),
  });
}

function replyTo<Name extends keyof Jobs>({ name, question }: Call<Name>): Effect.Effect<Reply<Name>> {
  return Effect.suspend(() => JOBS[name](question)).pipe(
    Effect.match({ onSuccess: (answer) => ({ answer }), onFailure: (error) => ({ failure: errorNote(error) }) }),
    Effect.catchCause((cause) => {
      films.clear();
      const message = `the browser gave up, most likely for want of memory (${Cause.squash(cause)})`;
      return Effect.succeed({ failure: errorNote({ _tag: "LimitExceeded", message }) });
    }),
  );
}

/** What is handed over rather than copied, which would hold the page up. */
function largeParts(reply: Reply<keyof Jobs>): Transferable[] {
  if (!("answer" in reply && typeof reply.answer === "object" && "views" in reply.answer)) return [];
  const { views, difference } = reply.answer;
  const bitmaps = [...views, difference].flatMap((each) => each?.tiles ?? []).map(({ bitmap }) => bitmap);
  return [...bitmaps, ...views.flatMap(({ picture }) => picture?.data.buffer ?? [])];
}

addEventListener("message", async ({ data, ports: [port] }: MessageEvent<Call>) => {
  const reply = await Effect.runPromise(replyTo(data));
  port.postMessage(reply, largeParts(reply));
});
