import { latin1Bytes } from "../../bytes/bytes.ts";
import { COPY_AGAIN, readAsText } from "../../errors/damage.ts";
import type { Explanation } from "../../errors/place.ts";
import { replacementsIn } from "../escapes.ts";

const CONVERT_FIRST =
  "the name of a file does not change its format; first convert it to PNG or PPM in another program";
const UNPACK_FIRST = "unpack it first";

const FOREIGN_FORMATS: readonly { name: string; test: (start: string) => boolean; help?: string }[] = [
  { name: "PNG", test: (start) => start.startsWith("\x89PNG"), help: "use decodePng" },
  {
    name: "JPEG",
    test: (start) => start.startsWith("\xff\xd8\xff"),
    help: "use decodeJpeg of @pixmap/ppm/jpeg",
  },
  { name: "GIF", test: (start) => start.startsWith("GIF8"), help: "use decodeGif of @pixmap/ppm/gif" },
  { name: "NPY", test: (start) => start.startsWith("\x93NUMPY"), help: "use readImage of @pixmap/ppm/convert" },
  // Two letters may well be pixels. Bytes 6 to 9 of a BMP are reserved, and are rarely all in use.
  { name: "BMP", test: (start) => /^BM(?!.{4}[^\0]{4})/s.test(start) },
  { name: "TIFF", test: (start) => /^(II[*+]\0|MM\0[*+])/.test(start) },
  { name: "WebP", test: (start) => /^RIFF....WEBP/s.test(start) },
  { name: "HEIC", test: (start) => /^\0\0..ftyphei[cx]/s.test(start) },
  { name: "AVIF", test: (start) => /^\0\0..ftypavi[fs]/s.test(start) },
  { name: "PDF", test: (start) => start.startsWith("%PDF"), help: "first save its pages as pictures" },
  { name: "PFM", test: (start) => /^P(F4|[FfHh])\s/.test(start), help: "use decodePfm" },
  {
    name: "gzip",
    test: (start) => start.startsWith("\x1f\x8b"),
    help: "unpack it first, with gunzip or a DecompressionStream",
  },
  { name: "bzip2", test: (start) => /^BZh\d/.test(start), help: UNPACK_FIRST },
  { name: "xz", test: (start) => start.startsWith("\xfd7zXZ"), help: UNPACK_FIRST },
  {
    name: "zstd",
    test: (start) => start.startsWith("\x28\xb5\x2f\xfd"),
    help: UNPACK_FIRST,
  },
  { name: "zip", test: (start) => start.startsWith("PK\x03\x04"), help: UNPACK_FIRST },
  {
    name: "a Git LFS pointer",
    test: (start) => start.startsWith("version https://git-lfs"),
    help: "this clone does not have the real file yet; get it with git lfs pull",
  },
  {
    name: "HTML",
    test: (start) => /^<(!doctype|!--|html|head|body)/i.test(start),
    help: "the download probably saved a web page; use the link to the raw file",
  },
  {
    name: "UTF-32 text",
    test: (start) => /^(\xff\xfe\0\0|\0\0\xfe\xff|P\0\0\0|\0\0\0P)/.test(start),
    help: "save it again as ASCII or UTF-8",
  },
];

/** The starts of files that a program has read as text and saved as UTF-8, if the format can still be seen. */
const CHANGED_AS_TEXT: readonly { name: string; start: RegExp }[] = [
  { name: "JPEG", start: /^(\xef\xbf\xbd){4}.{2,6}(JFIF|Exif)|^\xc3\xbf\xc3\x98\xc3\xbf/s },
  { name: "PNG", start: /^(\xef\xbf\xbd|\xc2\x89)PNG/ },
];

/** What the input is instead of Netpbm, judged by its first bytes, one character each. */
export function diagnoseStart(start: string): Partial<Explanation> & { readonly mayBePixels?: true } {
  const foreign = FOREIGN_FORMATS.find(({ test }) => test(start));
  if (foreign) {
    const { name, help = CONVERT_FIRST } = foreign;
    return { detected: name, message: `this is ${name}, not Netpbm`, help };
  }
  const changed = CHANGED_AS_TEXT.find((each) => each.start.test(start));
  if (replacementsIn(latin1Bytes(start)) > 0) return readAsText(`this ${changed?.name ?? "binary file"}`);
  if (changed) {
    return {
      message: `this was a ${changed.name}, but a program has read it as text and changed it`,
      help: COPY_AGAIN,
    };
  }
  const isText = /^[\t-\r -~]*$/.test(start);
  return isText ? {} : { help: "if these are pixels without a header, their size must be given", mayBePixels: true };
}
