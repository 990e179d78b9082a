import { quote } from "../bytes/text.ts";
import { BaseError } from "../errors/base_error.ts";
import type { Position } from "./locator.ts";

/** The input is wrong, and no further bytes could make it right. */
export class Unexpected extends BaseError<Position & { expected: string; found: string; message: string }> {
  /** The kind of error. */
  readonly _tag = "Unexpected";
  /** The same as `_tag`. */
  override readonly name = "Unexpected";

  /** `found` is empty at the end of input. */
  constructor(fields: Position & { expected: string; found: string }) {
    const found = fields.found === "" ? "the end of input" : quote(fields.found);
    super({ ...fields, message: `expected ${fields.expected} at byte ${fields.offset}, found ${found}` });
  }
}

/** The input is right so far, but `parsePartial` needs more of it. */
export class Incomplete extends BaseError<{ offset: number; message: string }> {
  /** The kind of error. */
  readonly _tag = "Incomplete";
  /** The same as `_tag`. */
  override readonly name = "Incomplete";

  /** `offset` is where the bytes ran out. */
  constructor(fields: { offset: number }) {
    super({ ...fields, message: `more input is needed after byte ${fields.offset}` });
  }
}

/** The same failure, with other words for what was expected. */
export function expecting({ offset, line, column, found }: Unexpected, expected: string): Unexpected {
  return new Unexpected({ offset, ...(line !== undefined && { line, column }), expected, found });
}

let ignored: Unexpected | undefined;

/** Takes the place of an error that nobody will look at. See `ignoresError`. */
export function ignoredError(): Unexpected {
  return ignored ??= new Unexpected({ offset: 0, expected: "something else", found: "" });
}
