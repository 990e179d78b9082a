/** Reads the header of an array, and says what to do in NumPy if the array is no picture. */

import * as Effect from "effect/Effect";
import { latin1 } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import { BadHeader, type HeaderField, type LimitExceeded } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { PictureHeader } from "../../image/image.ts";
import { limitExceeded, type Limits } from "../../image/limits.ts";
import { Input } from "../../parser/input.ts";
import { barePlace } from "../../parser/places.ts";
import { take } from "../../parser/primitives.ts";
import { type Element, elementOf } from "./elements.ts";
import { dictionary, preamble, type Value } from "./grammar.ts";

export interface ArrayHeader {
  readonly picture: PictureHeader;
  readonly element: Element;
  /** The first index changes fastest, so the file has the columns of one channel after the other. */
  readonly isFortranOrder: boolean;
}

interface Fault extends Explanation {
  readonly field: HeaderField;
  readonly found: string;
}

const SAVE_AGAIN = "check that the file is complete, or write it again with numpy.save";

export const readArrayHeader: (
  input: Input,
  limits: Required<Limits>,
) => Effect.Effect<ArrayHeader, BadHeader | LimitExceeded> = /* @__PURE__ */ Effect.fnUntraced(
  function* (input, limits) {
    const place = barePlace(input);
    const refused = (fault: Fault): BadHeader => new BadHeader({ ...place, ...fault });
    const unreadable = (message: string, found = ""): BadHeader =>
      refused({ field: "keyword", found, message, help: SAVE_AGAIN });
    const cutShort = (): BadHeader => unreadable("the header of the array is cut short or damaged");

    const { major, minor, length } = yield* Effect.mapError(preamble()(input), cutShort);
    if (major < 1 || major > 3 || minor > 0) {
      const version = `${major}.${minor}`;
      return yield* unreadable(`the array has format version ${version}; expected 1.0, 2.0 or 3.0`, version);
    }
    if (length > limits.header) return yield* limitExceeded(limits, "header", place, "the header", length, SAVE_AGAIN);
    const text = yield* Effect.mapError(take(length)(input), cutShort);
    const fields = yield* Effect.mapError(
      dictionary()(new Input(text)),
      () => unreadable("the header of the array is not a dictionary of texts, numbers and tuples", latin1(text, 0, 1)),
    );
    const type = fields.get("descr");
    const isFortranOrder = fields.get("fortran_order");
    const shape = fields.get("shape");
    if (type === undefined || typeof isFortranOrder !== "boolean" || !isShape(shape)) {
      return yield* unreadable("the header of the array lacks a valid descr, fortran_order or shape");
    }
    const element = typeof type === "string" ? elementOf(type) : undefined;
    if (!element) return yield* refused(typeFault(type));
    const [height, width, channels = 1] = shape;
    if (shape.length < 2 || shape.length > 3 || channels > 4 || shape.includes(0)) {
      return yield* refused(shapeFault(shape));
    }
    return { picture: { width, height, channels, ...element.samples }, element, isFortranOrder };
  },
);

function isShape(value: Value | undefined): value is readonly number[] {
  return Array.isArray(value) && value.every(Number.isSafeInteger);
}

function typeFault(type: Value): Fault {
  const found = typeof type === "string" ? type : "";
  const fault = (what: string, help: string): Fault => ({
    field: "type",
    found,
    message: `the array holds ${what}; expected booleans, integers or floats`,
    help,
  });
  if (typeof type !== "string") return fault("records", 'save one field of it, as in array["depth"]');
  if (/^.?O/.test(type)) {
    return fault(
      "Python objects",
      "save an array of numbers, and not a dictionary or a list of arrays of different sizes",
    );
  }
  if (/^.?c/.test(type)) return fault("complex numbers", "save numpy.abs(array), or array.real");
  return fault(`the type ${quote(type)}`, "save array.astype(numpy.float32)");
}

function shapeFault(shape: readonly number[]): Fault {
  const found = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const message = `the array has the shape ${clip(found)}; expected (height, width) or (height, width, 1 to 4)`;
  return { field: "shape", found, message, help: adviceFor(shape) };
}

function adviceFor(shape: readonly number[]): string {
  if (shape.includes(0)) return "the array is empty; check the slice or the filter that made it";
  if (shape.length < 2) return "give it rows: save array.reshape(height, width)";
  if (shape.length > 3) {
    const first = `array[${shape.slice(3).fill(0).join(", ")}]`;
    const [outer, , last] = shape.slice(-3);
    return `save one picture of it, such as ${first}${outer <= 4 && last > 4 ? ".transpose(1, 2, 0)" : ""}`;
  }
  if (shape[0] <= 4) return "if the channels come first, as in PyTorch, save array.transpose(1, 2, 0)";
  return "save one picture of a stack with array[0], or three channels of many with array[:, :, :3]";
}
