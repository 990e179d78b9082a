import * as Effect from "effect/Effect";
import { decodeText, latin1 } from "../../bytes/bytes.ts";
import { quote } from "../../bytes/text.ts";
import { BadMagic } from "../../errors/errors.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";

const SIGNATURE_LENGTH = 24;
const CONVERT_FIRST = "the name of a file does not change its format; convert it first, with ImageMagick for example";

const FOREIGN_FORMATS: readonly { name: string; test: (start: string) => boolean; help?: string }[] = [
  { name: "PNG", test: (start) => start.startsWith("\x89PNG"), help: "use decodePng, or ppm convert" },
  { name: "JPEG", test: (start) => start.startsWith("\xff\xd8\xff") },
  { name: "GIF", test: (start) => start.startsWith("GIF8") },
  { name: "BMP", test: (start) => start.startsWith("BM") },
  { name: "TIFF", test: (start) => /^(II[*+]\0|MM\0[*+])/.test(start) },
  { name: "WebP", test: (start) => /^RIFF....WEBP/s.test(start) },
  { name: "PDF", test: (start) => start.startsWith("%PDF"), help: "render its pages first, with pdftoppm for example" },
  { name: "PFM", test: (start) => /^P[Ff]\s/.test(start), help: "use decodePfm, or ppm convert" },
  {
    name: "gzip",
    test: (start) => start.startsWith("\x1f\x8b"),
    help: "unpack it first, with gunzip or a DecompressionStream",
  },
  { name: "bzip2", test: (start) => /^BZh\d/.test(start), help: "unpack it first, with bunzip2" },
  { name: "xz", test: (start) => start.startsWith("\xfd7zXZ"), help: "unpack it first, with unxz" },
  { name: "zstd", test: (start) => start.startsWith("\x28\xb5\x2f\xfd"), help: "unpack it first, with unzstd" },
  { name: "zip", test: (start) => start.startsWith("PK\x03\x04"), help: "unpack it first, with unzip" },
  {
    name: "a Git LFS pointer",
    test: (start) => start.startsWith("version https://git-lfs"),
    help: "the clone lacks the file itself: fetch it with git lfs pull",
  },
  {
    name: "HTML",
    test: (start) => /^<(!doctype|!--|html|head|body)/i.test(start),
    help: "a download probably saved a web page; fetch the raw file",
  },
  {
    name: "UTF-32 text",
    test: (start) => /^(\xff\xfe\0\0|\0\0\xfe\xff|P\0\0\0|\0\0\0P)/.test(start),
    help: "save it again as ASCII or UTF-8",
  },
];

/** Says what the bytes at the cursor are instead of an image. */
export const badMagic: Parser<never, BadMagic> = Effect.fnUntraced(function* (input: Input) {
  const bytes = yield* upcoming(SIGNATURE_LENGTH)(input);
  const start = latin1(bytes);
  const [word] = start.split(/[\t-\r ]/);
  const found = decodeText(bytes.subarray(0, word.length));
  const place = /^[ -~]*$/.test(word)
    ? yield* textPlace(input, input.offset, word.length)
    : binaryPlace(input, input.offset, bytes.length);
  const expected = "expected a magic number from P1 to P7";

  if (start === "") {
    return yield* new BadMagic({
      ...place,
      found,
      message: `the input is empty${input.offset > 0 ? " but for blank lines or comments" : ""}; ${expected}`,
      help: "check that the program that wrote it ran to the end, and flushed or closed its output",
    });
  }
  const foreign = FOREIGN_FORMATS.find(({ test }) => test(start));
  if (foreign) {
    const { name, help = CONVERT_FIRST } = foreign;
    return yield* new BadMagic({ ...place, found, detected: name, message: `this is ${name}, not Netpbm`, help });
  }
  return yield* new BadMagic({
    ...place,
    found,
    message: `found ${quote(found)}; ${expected}`,
    help: /^[\t-\r -~]*$/.test(start)
      ? "start the file with P3 (colour as text) or P6 (colour as bytes), and print any messages to standard error"
      : "if these are pixels without a header, give their size: ppm convert --raw WxH",
  });
});
