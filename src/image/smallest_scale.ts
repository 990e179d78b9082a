/** For whole numbers whose file does not say how large they can be. */

import * as Effect from "effect/Effect";
import { BUSY, type Busy, withPauses } from "../bytes/pauses.ts";
import { Scratch } from "../bytes/scratch.ts";
import { expand, type Source } from "../bytes/source.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import { copyOfRows, MAX_MAXVAL, type PictureHeader, type Values } from "./image.ts";
import { excessOf, type Limits } from "./limits.ts";
import { isLastBatch, type PictureEvent, rowNumberer } from "./rows.ts";

/**
 * Gives each picture maxval 255 if its samples allow that, or else 65535. Otherwise it stays as it came, in floats. The
 * header must wait until this is known, so the rows are held, each batch in the smallest type that holds it.
 */
export function withSmallestScale<E>(
  events: Source<PictureEvent, E>,
  limits: Required<Limits>,
  firstIndex = 0,
): Source<PictureEvent, LimitExceeded | E> {
  let imageIndex = firstIndex - 1;
  /** `undefined` once the scale is known. */
  let held: Values[] | undefined;
  let warnings: PictureEvent[] = [];
  let greatest = 0;
  return withPauses(expand(events, (event): Effect.Effect<Iterable<PictureEvent | Busy>, LimitExceeded> => {
    if (event?._tag === "Header") {
      imageIndex++;
      held = [];
      greatest = 0;
      return Effect.succeed([]);
    }
    if (!event || !held) return Effect.succeed(event ? [event] : []);
    if (event._tag === "Warning") {
      warnings.push(event);
      return Effect.succeed([]);
    }
    greatest = Math.max(greatest, greatestOf(event.data));
    const { floats: _, ...integers } = event.header;
    const header = greatest > MAX_MAXVAL ? event.header : { ...integers, maxval: greatest > 255 ? MAX_MAXVAL : 255 };
    const cameSo = header.maxval === event.header.maxval;
    const excess = cameSo ? undefined : excessOf(header, limits, true);
    if (excess) return Effect.fail(excess({ offset: 0, imageIndex }));
    held.push(copyOfRows(header, event.data));
    if (!cameSo && !isLastBatch(event)) return Effect.succeed([BUSY]);
    const released = eventsOf(header, warnings, held);
    held = undefined;
    warnings = [];
    return Effect.succeed(released);
  }));
}

/** Infinity if a value is negative, because no maxval holds that. */
function greatestOf(values: Values): number {
  let greatest = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0) return Infinity;
    if (values[i] > greatest) greatest = values[i];
  }
  return greatest;
}

function* eventsOf(header: PictureHeader, warnings: PictureEvent[], batches: Values[]): Generator<PictureEvent> {
  const numbered = rowNumberer(header);
  const scratch = new Scratch();
  yield { _tag: "Header", header };
  yield* warnings;
  for (const batch of batches) {
    const rows = scratch.values(header, batch.length);
    rows.set(batch);
    yield numbered(rows);
  }
}
