import { encodeText } from "../bytes/bytes.ts";
import { linesOf } from "../bytes/text.ts";
import { standardTupleType, tupleTypeFault } from "../image/channels.ts";
import type { Header, Magic } from "../image/image.ts";
import { isPbm, isPlain, PLAIN_LINE_LENGTH } from "./formats.ts";

/** Netpbm reads a PAM header line into 256 bytes, and takes any overflow for a line of its own. */
const PAM_LINE_LENGTH = 254;

/**
 * Gives the bytes of one header after another. They are valid until the next call. The frames of a video all have the
 * same, which is made once.
 */
export function headerWriter(): (header: Header, magic: Magic) => Uint8Array {
  let last: { fields: unknown[]; bytes: Uint8Array } | undefined;
  return (header, magic) => {
    const { width, height, channels, maxval, tupleType, comments = [] } = header;
    const fields = [magic, header.magic, width, height, channels, maxval, tupleType, ...comments];
    if (last?.fields.length !== fields.length || last.fields.some((field, index) => field !== fields[index])) {
      last = { fields, bytes: encodeHeader(header, magic) };
    }
    return last.bytes;
  };
}

/** Laid out as Netpbm does it, so that without comments a raw file is the same byte for byte. */
function encodeHeader(header: Header, magic: Magic): Uint8Array {
  const { width, height, maxval, comments = [] } = header;
  const longest = isPlain(magic) ? PLAIN_LINE_LENGTH : magic === "P7" ? PAM_LINE_LENGTH : Infinity;
  const commentLines = comments.flatMap(linesOf).flatMap((line) => wrap(line, longest - "# ".length));
  const fields = magic === "P7" ? pamFields(header) : [`${width} ${height}`, ...(isPbm(magic) ? [] : [maxval])];
  return encodeText(`${[magic, ...commentLines.map((line) => line ? `# ${line}` : "#"), ...fields].join("\n")}\n`);
}

function pamFields(header: Header): string[] {
  // A PAM that came without a tuple type stays without one.
  const given = header.tupleType ?? (header.magic === "P7" ? "" : undefined);
  const lines = linesOf(given ?? "").map((line) => line.trim()).filter((line) => line !== "");
  // Netpbm refuses a tuple type that the depth or maxval contradicts.
  const valid = given !== undefined && !tupleTypeFault({ ...header, tupleType: lines.join(" ") });
  const standard = standardTupleType({ ...header, tupleType: undefined });
  return [
    `WIDTH ${header.width}`,
    `HEIGHT ${header.height}`,
    `DEPTH ${header.channels}`,
    `MAXVAL ${header.maxval}`,
    ...(valid ? lines : standard ? [standard] : []).map((line) => `TUPLTYPE ${line}`),
    "ENDHDR",
  ];
}

/**
 * Breaks a line into pieces of at most `longest` bytes: at a space where there is one, and never inside a character.
 */
function wrap(line: string, longest: number): string[] {
  if (longest === Infinity) return [line];
  const room = new Uint8Array(longest);
  const encoder = new TextEncoder();
  const pieces: string[] = [];
  for (let rest = line;;) {
    const { read } = encoder.encodeInto(rest.slice(0, longest + 1), room);
    if (read === rest.length) return [...pieces, rest];
    const space = rest.lastIndexOf(" ", read);
    pieces.push(rest.slice(0, space > 0 ? space : read));
    rest = rest.slice(space > 0 ? space + 1 : read);
  }
}
