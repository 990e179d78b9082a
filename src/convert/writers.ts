/** The writer of every format. They are all loaded, because a `Sync` function cannot wait for a module. */

import { rawWriter } from "../any_format/raw/writer.ts";
import { csvWriter } from "../csv/writer.ts";
import { gifWriter } from "../gif/writer.ts";
import { jpegWriter } from "../jpeg/writer.ts";
import { netpbmWriter } from "../netpbm/writer.ts";
import { npyWriter } from "../npy/writer.ts";
import { pfmWriter } from "../pfm/encode.ts";
import { pngWriter } from "../png/writer.ts";
import { zlibFor } from "../zlib/current.ts";
import type { MakeWriter, WriterName } from "./output_file.ts";

export const WRITERS: Readonly<Record<WriterName, MakeWriter>> = {
  netpbm: netpbmWriter,
  raw: rawWriter,
  png: () => pngWriter(zlibFor()),
  jpeg: jpegWriter,
  gif: gifWriter,
  pfm: pfmWriter,
  csv: csvWriter,
  npy: npyWriter,
};
