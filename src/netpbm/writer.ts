/** Chooses a magic number for an image, and the header and raster that go with it. */

import * as Result from "effect/Result";
import { Scratch } from "../bytes/scratch.ts";
import { refuse, type UnsupportedFormat } from "../errors/errors.ts";
import { isBitmap, requireLayout } from "../image/channels.ts";
import type { FileWriter } from "../image/encoder.ts";
import type { Header, Magic, Samples } from "../image/image.ts";
import { grayToRgb } from "../image/samples.ts";
import { type Format, formatOf, isPbm } from "./formats.ts";
import { plainBitmapRows, plainRows } from "./raster/plain_writer.ts";
import { rawBitmapRows, rawRows } from "./raster/raw_writer.ts";
import { headerWriter } from "./write_header.ts";

type Pnm = "pbm" | "pgm" | "ppm";

const MAGICS = { pbm: ["P4", "P1"], pgm: ["P5", "P2"], ppm: ["P6", "P3"] } as const;

export function netpbmWriter(
  { format, plain = false }: { readonly format?: Format; readonly plain?: boolean },
): FileWriter {
  const widened = new Scratch();
  const output = new Scratch();
  const headOf = headerWriter();
  const begin: FileWriter["begin"] = (header, index) => {
    if (plain && index > 0) {
      return refuse("a plain file holds only one image", "write the raw format, or write each image to its own file");
    }
    return Result.map(chooseMagic(header, format ?? defaultFormat(header, plain), plain), (magic) => {
      const widens = formatOf(magic) === "ppm" && header.channels === 1;
      const written = widens ? { ...header, channels: 3 } : header;
      const raster = isPbm(magic) ? (plain ? plainBitmapRows : rawBitmapRows) : plain ? plainRows : rawRows;
      const widen = (gray: Samples): Samples => {
        const rgb = widened.samples(header.maxval, 3 * gray.length);
        grayToRgb(gray, rgb);
        return rgb;
      };
      return {
        head: headOf(written, magic),
        rows: (data: Samples) => [raster(widens ? widen(data) : data, written, output)],
      };
    });
  };
  return { begin };
}

function defaultFormat(header: Header, plain: boolean): Format {
  const needsPam = header.magic === "P7" || header.tupleType || (header.channels !== 1 && header.channels !== 3);
  return needsPam && !plain ? "pam" : "pnm";
}

function chooseMagic(header: Header, format: Format, plain: boolean): Result.Result<Magic, UnsupportedFormat> {
  if (format === "pam") {
    return plain ? refuse("PAM has no plain form", "write the raw format, or use PPM") : Result.succeed("P7");
  }
  return Result.flatMap(requireLayout(header), ({ colors, alpha }) => {
    const chosen: Pnm = format === "pnm" ? simplestFor(header, colors) : format;
    const name = chosen.toUpperCase();
    if (alpha) {
      return refuse(`the image has alpha, which ${name} cannot hold`, "use PAM, or remove the alpha with toRgb");
    }
    if (colors === 3 && chosen !== "ppm") {
      return refuse(`the image has colour, which ${name} cannot hold`, NARROW_FIRST);
    }
    if (chosen === "pbm" && header.maxval > 1) {
      return refuse("the image has grays, which PBM cannot hold", NARROW_FIRST);
    }
    return Result.succeed(MAGICS[chosen][plain ? 1 : 0]);
  });
}

function simplestFor(header: Header, colors: number): Pnm {
  if (colors === 3) return "ppm";
  return isBitmap(header) ? "pbm" : "pgm";
}

const NARROW_FIRST = "use PPM or PAM, or convert the image first with toGray or toBitmap";
