/** What the reader and the writer of a format look like, and how a caller hands them over. */

import type * as Effect from "effect/Effect";
import type { Source } from "../bytes/source.ts";
import type { DecodeError } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type * as callOptions from "../image/call_options.ts";
import type { FileWriter } from "../image/encoder.ts";
import type { DecoderEvent } from "../image/notes.ts";
import type { Format as NetpbmName } from "../netpbm/formats.ts";
import type { OptionsOf } from "../options/option.ts";
import type { RecoveryFor } from "../repair/recovery.ts";
import type { Family } from "./formats.ts";
import type { BadGif } from "./gif/errors.ts";
import type { BadJpeg } from "./jpeg/errors.ts";
import type { BadPng } from "./png/errors.ts";
import type * as readOptions from "./read_options.ts";
import type * as writeOptions from "./write_options.ts";
import type { Zlib } from "./zlib/zlib.ts";

/** What a user can say about reading. Each option applies to the formats that have it. */
export type InputOptions = OptionsOf<typeof readOptions & typeof callOptions>;

/** What a decoder is told. Its warnings come out as events. */
export interface ReadOptions extends Omit<InputOptions, "onWarning"> {
  /** What the caller keeps in memory, and so which limits a header must pass. `rows` by default. */
  readonly holds?: "header" | "rows" | "image";
  /** Stop after this many images, once it is known what follows the last of them. */
  readonly images?: number;
}

/** The details of the output format. */
export type FormatOptions = OptionsOf<typeof writeOptions>;

export type InputError = DecodeError | BadPng | BadJpeg | BadGif;

/** What some readers need besides the bytes and the options. */
export interface Helpers {
  readonly zlib: Effect.Effect<Zlib>;
  readonly recovery: RecoveryFor;
  /** The first chunk of the bytes. It is valid until the reader returns. */
  readonly first: Uint8Array;
  /** The number of bytes, if that is known. */
  readonly size?: number;
  /** The bytes come from memory or from a regular file, and not from a pipe, which may never end. */
  readonly hasEnd: boolean;
}

export type Reader = <E>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
  helpers: Helpers,
) => Source<DecoderEvent, InputError | E>;

export type MakeWriter = (options: FormatOptions & { readonly format?: NetpbmName }) => FileWriter;

/** `raw` also reads tables. `unknown` reads what has no signature as Netpbm, and looks for bare pixels if that fails. */
export type ReaderName = Exclude<Family, "csv"> | "unknown";

export type Readers = { readonly [Name in ReaderName]: Effect.Effect<Reader> };

/** All the code for reading. A caller may leave a reader out, and such input is then read as Netpbm. */
export interface Code {
  readonly readers: Partial<Readers> & Pick<Readers, "netpbm">;
  readonly zlib: (mode: Mode | undefined) => Effect.Effect<Zlib>;
  readonly recovery: RecoveryFor;
}

/** The options of the encoder of a single format, which has these details. It warns if it clamps floats. */
export type EncoderOptions<Details extends keyof FormatOptions = never> = Pick<
  FormatOptions & InputOptions,
  Details | "onWarning"
>;
