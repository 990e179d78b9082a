/** The ways to put a picture on a terminal. Each takes 8-bit RGB and gives the text to print. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { latin1 } from "../../../bytes/bytes.ts";
import type { EncodeError } from "../../../errors/errors.ts";
import { pngWriter } from "../../../formats/png/writer.ts";
import { encodeFileNow } from "../../../image/encode_file.ts";
import type { Image, Size } from "../../../image/image.ts";
import type { Host } from "../../host/host.ts";
import { compressor } from "../../host/zlib.ts";
import { halfBlocks, paletteColor, trueColor } from "./blocks.ts";
import { sixel } from "./sixel.ts";

export const PROTOCOL_NAMES = ["blocks", "blocks256", "kitty", "iterm2", "sixel"] as const;

export type ProtocolName = typeof PROTOCOL_NAMES[number];

export interface Protocol {
  /** How many pixels of the picture a character covers. */
  readonly cell: Size;
  readonly draw: (picture: Image) => Effect.Effect<string, EncodeError>;
}

/** The true size could be had only by asking the terminal and reading its answer. Few fonts are smaller than this. */
const SMALL_FONT: Size = { width: 8, height: 16 };

/** The most that the kitty protocol allows in one escape sequence. */
const KITTY_CHUNK = /.{1,4096}/g;

export const PROTOCOLS: Record<ProtocolName, Protocol> = {
  blocks: { cell: { width: 1, height: 2 }, draw: (picture) => Effect.succeed(halfBlocks(picture, trueColor)) },
  blocks256: { cell: { width: 1, height: 2 }, draw: (picture) => Effect.succeed(halfBlocks(picture, paletteColor)) },
  kitty: { cell: SMALL_FONT, draw: (picture) => Effect.map(asPng(picture), kitty) },
  iterm2: { cell: SMALL_FONT, draw: (picture) => Effect.map(asPng(picture), iterm2) },
  sixel: { cell: SMALL_FONT, draw: (picture) => Effect.succeed(`${sixel(picture)}\n`) },
};

export function detectProtocol(environment: Host["environment"], system: Host["system"] = "other"): ProtocolName {
  const term = environment("TERM") ?? "";
  const program = environment("TERM_PROGRAM");
  // A multiplexer inherits the variables of the terminal around it, but does not pass its pictures on.
  if (isInTmux(environment)) return "blocks";
  // GNU screen has only 256 colours.
  if (environment("STY") || term.startsWith("screen")) return "blocks256";
  // Where not even TERM can be read, a Mac may well be running Apple's Terminal.
  if (program === "Apple_Terminal" || (system === "macos" && term === "")) {
    return environment("COLORTERM") === "truecolor" ? "blocks" : "blocks256";
  }
  if (/kitty|ghostty/.test(term) || program === "ghostty") return "kitty";
  // LC_TERMINAL passes through ssh, but also to any terminal that was started from iTerm2.
  if (/^(iTerm\.app|iTerm2|WezTerm|mintty)$/.test(program ?? environment("LC_TERMINAL") ?? "")) return "iterm2";
  return /^(foot|mlterm)|sixel/.test(term) ? "sixel" : "blocks";
}

export function isInTmux(environment: Host["environment"]): boolean {
  return Boolean(environment("TMUX") || environment("TERM")?.startsWith("tmux"));
}

/** tmux drops a picture unless it is wrapped so. It does not know how high the picture is, so line ends make room. */
export function throughTmux({ cell, draw }: Protocol): Protocol {
  const wrapped = (sequence: string): string => `\x1bPtmux;${sequence.replaceAll("\x1b", "\x1b\x1b")}\x1b\\`;
  return {
    cell,
    draw: (picture) =>
      Effect.map(
        draw(picture),
        (text) =>
          text.trimEnd().replaceAll("\x1b\\", "$&\0").split("\0").filter(Boolean).map(wrapped).join("") +
          "\n".repeat(Math.ceil(picture.height / cell.height)),
      ),
  };
}

function asPng(picture: Image): Effect.Effect<Uint8Array, EncodeError> {
  return Effect.fromResult(encodeFileNow([Result.succeed(picture)], pngWriter(compressor())));
}

/** `a=T` sends and shows, `f=100` is PNG, `q=2` asks for no answer, and `m` says whether more follows. */
function kitty(png: Uint8Array): string {
  const chunks = btoa(latin1(png)).match(KITTY_CHUNK) ?? [];
  const keys = (index: number): string =>
    `${index === 0 ? "a=T,f=100,q=2," : ""}m=${Number(index + 1 < chunks.length)}`;
  return `${chunks.map((chunk, index) => `\x1b_G${keys(index)};${chunk}\x1b\\`).join("")}\n`;
}

function iterm2(png: Uint8Array): string {
  return `\x1b]1337;File=inline=1;size=${png.length}:${btoa(latin1(png))}\x07\n`;
}
