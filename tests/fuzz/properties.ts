/** What must hold for any bytes at all. A defect or a hang fails these by itself. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import {
  decodeAll,
  type DecodedImage,
  type DecodeError,
  decodeImages,
  encodeAll,
  type Mode,
  type Warning,
} from "../../mod.ts";
import { drain } from "../../src/bytes/source.ts";
import { decodeNetpbm } from "../../src/netpbm/decoder.ts";
import { bundledRecovery } from "../../src/repair/bundled_recovery.ts";
import { assert, assertEquals } from "../assert.ts";
import { pixels, split, text } from "../helpers.ts";
import { mutant } from "./mutate.ts";

/** Small, so that mutants reach them. */
const LIMITS = { header: 256, row: 2048, image: 8192 };

interface Outcome {
  images?: DecodedImage[];
  error?: DecodeError;
  warnings: Warning[];
}

function outcome(mode: Mode, input: Uint8Array | Stream.Stream<Uint8Array>): Outcome {
  const warnings: Warning[] = [];
  const options = { mode, limits: LIMITS, onWarning: (warning: Warning) => warnings.push(warning) };
  const decoded = input instanceof Uint8Array
    ? decodeAll(input, options)
    : Stream.runCollect(decodeImages(input, options));
  const result = Effect.runSync(Effect.result(decoded));
  return Result.isSuccess(result) ? { images: result.success, warnings } : { error: result.failure, warnings };
}

function comparable({ images, error, warnings }: Outcome) {
  // A streamed image is handed over before it is known what follows it, so only `onWarning` sees the same in both.
  return {
    images: images?.map((image) => ({ ...image, warnings: [] })),
    error: error && { ...error, message: error.message },
    warnings,
  };
}

/** As a file is read: every chunk in the same buffer, which is overwritten for the next. */
function inOneBuffer(chunks: Uint8Array[]): Stream.Stream<Uint8Array> {
  const buffer = new Uint8Array(64);
  return Stream.unfold(0, (index) =>
    Effect.sync(() => {
      buffer.fill(0x37).set(chunks[index] ?? []);
      return index < chunks.length ? [buffer.subarray(0, chunks[index].length), index + 1] as const : undefined;
    }));
}

function checkValues({ images, error, warnings }: Outcome, input: Uint8Array): void {
  if (images) {
    // The encoder refuses any image that breaks an invariant.
    const again = Effect.runSync(Effect.flatMap(encodeAll(images), (file) => decodeAll(file, { mode: "strict" })));
    assertEquals(again.map(pixels), images.map(pixels));
  }
  for (const { offset, message, help, excerpt } of [...warnings, ...(error ? [error] : [])]) {
    assert(offset >= 0 && offset <= input.length, `offset ${offset}`);
    assert(!/\p{Cc}/u.test(message + help + (excerpt?.text ?? "")), message);
  }
}

/** Whether `ppm check` would pass it. */
function passesAudit(input: Uint8Array): boolean {
  let errors = 0;
  const audit = { wants: () => errors++ < 3, record: () => {} };
  const read = drain(
    decodeNetpbm(
      input,
      { mode: "strict", limits: LIMITS, holds: "image" },
      bundledRecovery({ audit, measuresEveryImage: true }),
    ),
    () => Effect.void,
  );
  return Result.isSuccess(Effect.runSync(Effect.result(read))) && errors === 0;
}

export function checkMutant(number: number): void {
  const { input, chunkSizes } = mutant(number);
  const before = text(input);
  try {
    const [strict, lenient, repair] = (["strict", "lenient", "repair"] as const).map((mode) => {
      const whole = outcome(mode, input);
      checkValues(whole, input);
      assertEquals(comparable(outcome(mode, inOneBuffer(split(input, chunkSizes)))), comparable(whole));
      return whole;
    });
    assertEquals(text(input), before);
    assertEquals(passesAudit(input), strict.images !== undefined);
    assert([lenient, repair].every(({ error }) => error?._tag !== "Nonconforming" || error.rule === "TrailingData"));
    if (lenient.error && "repairable" in lenient.error && lenient.error.repairable && repair.error) {
      // The promise is about one image. Past a limit, repair cannot look at it as a whole.
      const kept = repair.error.imageIndex > lenient.error.imageIndex || repair.error._tag === "LimitExceeded";
      assert(kept, `repair fails: ${repair.error.message}`);
    }
    if (!strict.images) return;
    assertEquals(lenient.images?.map(pixels), strict.images.map(pixels));
    assertEquals(repair.images?.map(pixels), strict.images.map(pixels));
  } catch (cause) {
    throw new Error(`mutant ${number}, in chunks of ${chunkSizes}: ${JSON.stringify(before)}`, { cause });
  }
}
