/** The headers of PBM, PGM and PPM, from just after the magic number through the byte that delimits the raster. */

import type { HeaderField } from "../../errors/errors.ts";
import { preceded, struct, succeed, terminated } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { dimension, maxval, required, type Shape } from "./fields.ts";
import type { HeaderError } from "./header_errors.ts";
import type { Tokens } from "./tokens.ts";

export type PnmHeaders = Record<"pbm" | "pgm" | "ppm", Parser<Shape, HeaderError>>;

export function pnmHeaders(tokens: Tokens): PnmHeaders {
  const token = (name: "afterMagic" | "whitespace" | "oneWhitespaceByte", field: HeaderField) =>
    required(field, name, tokens[name]);

  // "Whitespace. A width, formatted as ASCII characters in decimal."
  const width = preceded(token("afterMagic", "width"), dimension("width", tokens));
  // "Whitespace. A height, again in ASCII decimal."
  const height = preceded(token("whitespace", "height"), dimension("height", tokens));
  // "Whitespace. The maximum color value (Maxval), again in ASCII decimal."
  const maximum = preceded(token("whitespace", "maxval"), maxval(tokens));
  // "A single whitespace character (usually a newline)."
  const delimiter = (after: HeaderField) => token("oneWhitespaceByte", after);

  return {
    ppm: terminated(struct({ width, height, channels: succeed(3), maxval: maximum }), delimiter("maxval")),
    pgm: terminated(struct({ width, height, channels: succeed(1), maxval: maximum }), delimiter("maxval")),
    pbm: terminated(struct({ width, height, channels: succeed(1), maxval: succeed(1) }), delimiter("height")),
  };
}
