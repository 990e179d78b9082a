/** The records of the options that every call takes. */

import type { Warning } from "../errors/warnings.ts";
import { checkFields, satisfying } from "../options/check.ts";
import { type Option, option, type OptionFlag } from "../options/option.ts";
import { type Limits, resolveLimits } from "./limits.ts";

/** Limits on memory. */
export const limits: Option<Limits> = /* @__PURE__ */ option(() => ({
  check(value, name): void {
    checkFields(name, value, ["header", "row", "image"]);
    resolveLimits(value);
  },
  flags: [
    limitFlag("header", "the largest header to accept (default 1M)"),
    limitFlag("row", "the largest row to accept (default 256M)"),
    limitFlag("image", "the largest image to hold in memory (default 1G)"),
  ],
}));

/** Called for every warning. In a stream, this is the only way to get a warning about the data after an image. */
export const onWarning: Option<(warning: Warning) => void> = /* @__PURE__ */ option(() => ({
  check: satisfying((value) => typeof value === "function", "a function"),
  flags: [],
}));

function limitFlag(limit: keyof Limits, help: string): OptionFlag<Limits> {
  return {
    name: `max-${limit}`,
    placeholder: "SIZE",
    expected: "a positive number of bytes, which may end in K, M, G or T, such as 512M",
    help,
    parse(text): Limits | undefined {
      const [, digits, unit = " "] = /^(\d+(?:\.\d+)?)(?:([kmgt])(?:i?b)?)?$/.exec(text.toLowerCase()) ?? [];
      const bytes = Math.floor(Number(digits) * 1024 ** " kmgt".indexOf(unit));
      return bytes ? { [limit]: bytes } : undefined;
    },
    print({ [limit]: bytes }): string | number | undefined {
      if (bytes === undefined || bytes % 2 ** 20 > 0) return bytes;
      return bytes % 2 ** 30 > 0 ? `${bytes / 2 ** 20}M` : `${bytes / 2 ** 30}G`;
    },
  };
}
