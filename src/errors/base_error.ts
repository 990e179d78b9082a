import * as Data from "effect/Data";

/**
 * `Data.Error`, with no position but the one that it is given. On Bun every error has a hidden `line` and `column` of
 * its own, which are about our code and would be taken for a place in the input.
 */
export const BaseError: typeof Data.Error = /* @__PURE__ */ new Proxy(Data.Error, {
  construct(base, [fields], derived): object {
    const error = Reflect.construct(base, [fields], derived);
    for (const name of ["line", "column"]) {
      if (!Object.hasOwn(error, name) || Object.prototype.propertyIsEnumerable.call(error, name)) continue;
      delete error[name];
      if (fields?.[name] !== undefined) error[name] = fields[name];
    }
    return error;
  },
});
