import type * as Cause from "effect/Cause";
import * as Data from "effect/Data";
import type { Remedy } from "./remedy.ts";

/** What every error has, whether or not its constructor was given it. */
interface HasRemedies {
  /** The ways to end the fault that a program can apply, the best first. There may be none. */
  readonly remedies: readonly Remedy[];
}

type ErrorClass = new <Fields extends object>(fields: Fields) => Cause.YieldableError & Readonly<Fields> & HasRemedies;

/**
 * `Data.Error`, with remedies, and with no position but the one that it is given. On Bun every error has a hidden
 * `line` and `column` of its own, which are about our code and would be taken for a place in the input.
 */
export const BaseError: ErrorClass = /* @__PURE__ */ new Proxy(Data.Error as ErrorClass, {
  construct(base, [fields], derived): object {
    const error = Reflect.construct(base, [fields], derived);
    for (const name of ["line", "column"]) {
      if (!Object.hasOwn(error, name) || Object.prototype.propertyIsEnumerable.call(error, name)) continue;
      delete error[name];
      if (fields?.[name] !== undefined) error[name] = fields[name];
    }
    error.remedies ??= [];
    return error;
  },
});
