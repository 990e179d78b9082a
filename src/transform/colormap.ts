import * as Result from "effect/Result";
import { checkName } from "../errors/arguments.ts";
import { refuse, type UnsupportedFormat } from "../errors/errors.ts";
import { requireLayout } from "../image/channels.ts";
import { withChannels } from "./color.ts";
import { type ColormapName, COLORMAPS, colormapTable } from "./colormap_tables.ts";
import { refuseImage, type Step, stepOf } from "./step.ts";
import { clampLevel, withScale } from "./tone.ts";
import { visible } from "./visible.ts";

/** Turns gray from 0 to maxval into the colours of a map, with maxval 255. Alpha is kept, and NaN becomes black. */
export function colormap(name: ColormapName): Step<UnsupportedFormat> {
  refuseImage("name", name);
  checkName("name", name, COLORMAPS);
  const table = colormapTable(name);
  return stepOf(visible, (header) =>
    Result.flatMap(requireLayout(header), ({ colors, alpha }) => {
      if (colors === 3) {
        return refuse("a colour map needs a gray picture, and this one has colour", "", {
          purpose: "make it gray first",
          options: { gray: true },
        });
      }
      const { maxval, channels } = header;
      const byte = (sample: number): number => Math.round(255 * clampLevel(sample / maxval));
      return Result.succeed(withChannels(withScale(header, { scale: () => 255 }), channels + 2, (source, target) => {
        for (let from = 0, to = 0; from < source.length; from += channels) {
          const entry = 3 * byte(source[from]);
          for (let c = 0; c < 3; c++) target[to++] = Number.isNaN(source[from]) ? 0 : table[entry + c];
          if (alpha) target[to++] = byte(source[from + 1]);
        }
      }));
    }));
}
