/** The writer of every format. They are all loaded, because a `Sync` function cannot wait for a module. */

import { rawWriter } from "../formats/raw/writer.ts";
import { csvWriter } from "../formats/table/writer.ts";
import { gifWriter } from "../formats/gif/writer.ts";
import { jpegWriter } from "../formats/jpeg/writer.ts";
import { netpbmWriter } from "../netpbm/writer.ts";
import { npyWriter } from "../formats/npy/writer.ts";
import { pfmWriter } from "../formats/pfm/encode.ts";
import { pngWriter } from "../formats/png/writer.ts";
import { zlibFor } from "../formats/zlib/current.ts";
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
