/** Finds the next image behind data that belongs to none. */

import * as Effect from "effect/Effect";
import { isDigit } from "../../bytes/bytes.ts";
import { plural } from "../../bytes/text.ts";
import type { Nonconforming } from "../../errors/errors.ts";
import type { Place } from "../../errors/place.ts";
import type { Magic } from "../../image/image.ts";
import { excessOf } from "../../image/limits.ts";
import { isPlain, rawRowBytes } from "../../netpbm/formats.ts";
import { spaces } from "../../netpbm/grammar/comments.ts";
import { headerWithin } from "../../netpbm/grammar/header.ts";
import { indexOfOpening, OPENING_LENGTH } from "../../netpbm/grammar/magic.ts";
import { preceded } from "../../parser/combinators.ts";
import { peek } from "../../parser/primitives.ts";
import { type Context, unlessEndless } from "./context.ts";

/**
 * Moves to the next sound header with this magic number, and gives whether there is one. It looks at each byte once, and
 * holds only a header and a row. It gives up after `limits.image` bytes, because a pipe may never end.
 */
export const skipToImage: (context: Context, magic: Magic) => Effect.Effect<boolean> = /* @__PURE__ */ Effect
  .fnUntraced(function* (context, magic) {
    const { input, limits } = context;
    const last = input.offset + limits.image;
    input.keeper = undefined;
    while (input.offset <= last && (yield* input.fill(OPENING_LENGTH))) {
      const bytes = input.ahead();
      const found = indexOfOpening(bytes, magic);
      input.advance(found < 0 ? bytes.length - (OPENING_LENGTH - 1) : found);
      if (found < 0 || input.offset > last) continue;
      const start = input.offset;
      if (!(yield* input.holding(() => readsAsImage(context)))) continue;
      input.seek(start);
      return true;
    }
    return false;
  });

/** A message may quote a header, so samples must follow it. It leaves the cursor after what it has read. */
export const readsAsImage: (context: Context) => Effect.Effect<boolean> = /* @__PURE__ */ Effect.fnUntraced(
  function* (context) {
    const { input, limits } = context;
    const start = input.offset;
    const header = yield* Effect.orElseSucceed(headerWithin(limits)(input), () => undefined);
    input.seek(Math.max(input.offset, start + 1));
    if (!header || excessOf(header, limits, false)) return false;
    if (!isPlain(header.magic)) return yield* input.fill(rawRowBytes(header, header.magic));
    return isDigit((yield* unlessEndless(context, preceded(spaces, peek))(input)) ?? 0);
  },
);

/** `place` is the start of the bytes. The warning belongs to the image after them. */
export function reportStrayBytes(
  { findings }: Context,
  place: Place,
  count: number,
): Effect.Effect<void, Nonconforming> {
  const explanation = {
    message: `${plural(count, "byte")} between two images ${count === 1 ? "belongs" : "belong"} to neither`,
    help: "check that your program writes nothing else between the frames, and that each header has the right size",
  };
  if (findings.mode === "strict") return findings.tolerate("TrailingData", explanation, Effect.succeed(place));
  return Effect.sync(() => findings.warn("StrayBytes", { ...place, imageIndex: place.imageIndex + 1 }, explanation));
}
