import * as Effect from "effect/Effect";
import { concat } from "../bytes/bytes.ts";
import { drain, type Source } from "../bytes/source.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import { limitExceeded, type Limits, resolveLimits } from "../image/limits.ts";

/** Joins the chunks of a result. A small input can make a very large one, so it may take only `limits.image` bytes. */
export function wholeFile<E>(
  chunks: Source<Uint8Array<ArrayBuffer>, E>,
  given: Limits | undefined,
): Effect.Effect<Uint8Array<ArrayBuffer>, LimitExceeded | E> {
  const limits = resolveLimits(given);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  const gathered = drain(chunks, (chunk) => {
    parts.push(chunk);
    length += chunk.length;
    if (length <= limits.image) return Effect.void;
    const help = "ask for a smaller result, use ConvertStream, or raise the limit";
    return limitExceeded(limits, "image", { offset: 0, imageIndex: 0 }, "the result", undefined, help);
  });
  return Effect.map(gathered, () => parts.length === 1 ? parts[0] : concat(parts));
}
