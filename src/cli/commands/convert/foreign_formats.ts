/** The formats that people ask for and we do not write, and the commands of other programs that write them. */

import { shellPath } from "../../host/shell_words.ts";

/** What the user asked for with flags that only the last program can follow. */
export interface Wishes {
  readonly dpi?: number;
  readonly quality?: number;
  readonly fps?: number;
}

export interface ForeignFormat {
  /** It completes "would be ...". */
  readonly title: string;
  /** The first is the usual one. */
  readonly extensions: readonly string[];
  /** Who does the work. It completes "send the pixels to ...". */
  readonly programs: string;
  /** Our format that goes through the pipe. Both can hold a bitmap and comments, and `pam` keeps transparency. */
  readonly carrier: "pam" | "pnm";
  /** Only a file for each image keeps them all. */
  readonly holdsOneImage?: boolean;
  /** The command that reads the pipe. */
  writer(path: string, wishes: Wishes): string;
  /** The command that converts the files which a wildcard matches, each to a file beside it. */
  batchWriter?(wildcards: readonly string[], wishes: Wishes): string;
}

/** Debian 12 and Ubuntu 24.04 have ImageMagick 6. */
const IMAGEMAGICK = "ImageMagick (in its version 6, type convert in place of magick)";

function magickFlags({ dpi, quality }: Wishes): string {
  const density = dpi === undefined ? "" : ` -units PixelsPerInch -density ${dpi}`;
  return quality === undefined ? density : `${density} -quality ${quality}`;
}

function writtenByMagick(title: string, ...extensions: string[]): ForeignFormat {
  return {
    title,
    extensions,
    programs: IMAGEMAGICK,
    carrier: "pam",
    writer: (path, wishes) => `magick -${magickFlags(wishes)} ${shellPath(path)}`,
    // It expands a wildcard itself, so one in quotes works too.
    batchWriter: (wildcards, wishes) =>
      `magick mogrify${magickFlags(wishes)} -format ${extensions[0]} ${wildcards.map(shellPath).join(" ")}`,
  };
}

/** Video players need the pixel format yuv420p, and that needs an even width and height. */
function video(extension: string): ForeignFormat {
  return {
    title: "a video",
    extensions: [extension],
    programs: "ffmpeg",
    carrier: "pnm",
    writer: (path, { fps = 30 }) =>
      `ffmpeg -y -f image2pipe -c:v ppm -framerate ${fps} -i - -vf "pad=ceil(iw/2)*2:ceil(ih/2)*2" -pix_fmt yuv420p ${
        shellPath(path)
      }`,
  };
}

const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  writtenByMagick("TIFF", "tiff", "tif"),
  writtenByMagick("WebP", "webp"),
  { ...writtenByMagick("BMP", "bmp"), holdsOneImage: true },
  ...["mp4", "webm", "mkv", "mov", "avi"].map(video),
  {
    title: "PDF",
    extensions: ["pdf"],
    programs: `img2pdf, through ${IMAGEMAGICK}`,
    carrier: "pnm",
    // Debian and Ubuntu forbid ImageMagick to write PDF. img2pdf reads several pages only from a TIFF of 8 bits.
    writer: (path, { dpi }) => `magick -${magickFlags({ dpi })} -depth 8 tiff:- | img2pdf -o ${shellPath(path)}`,
  },
];

export function foreignFormatNamed(extension: string): ForeignFormat | undefined {
  return FOREIGN_FORMATS.find(({ extensions }) => extensions.includes(extension));
}

export function isForeign<A extends object>(format: A | ForeignFormat | undefined): format is ForeignFormat {
  return format !== undefined && "carrier" in format;
}
