/** What the chunks of a PNG say about the meaning of its samples. We keep the samples, and not these chunks. */

import { viewOf } from "../bytes/bytes.ts";
import type { Explanation } from "../errors/place.ts";

/** The codes of ITU-T H.273. */
const SRGB = { primaries: 1, transfer: 13 };
const TRANSFERS: Record<number, string> = { 1: "bt709", 6: "bt709", 8: "linear" };

/** For samples that are not sRGB. As the standard says, cICP comes before iCCP and sRGB, and those before gAMA. */
export function otherColorSpace(chunks: ReadonlyMap<string, Uint8Array>): Explanation | undefined {
  const [cICP, gAMA] = [chunks.get("cICP"), chunks.get("gAMA")];
  const explain = (claim: string, flag?: string): Explanation => ({
    message: `the ${claim}, so the samples are not sRGB; they were read as they are`,
    help: flag
      ? `to show them as sRGB, pass ${flag}`
      : "for the true colours, first save it as sRGB in a program with colour management",
  });
  if (cICP?.length === 4) {
    const [primaries, transfer, , fullRange] = cICP;
    const isCurveOnly = primaries === SRGB.primaries && fullRange === 1;
    if (isCurveOnly && transfer === SRGB.transfer) return undefined;
    const curve = isCurveOnly ? TRANSFERS[transfer] : undefined;
    return explain(`cICP chunk gives the colour space ${cICP.join(", ")}`, curve && `--transfer ${curve}:srgb`);
  }
  if (gAMA?.length !== 4 || chunks.has("sRGB") || chunks.has("iCCP")) return undefined;
  const gamma = viewOf(gAMA).getUint32(0) / 100_000;
  if (gamma === 0 || Math.abs(2.2 * gamma - 1) < 0.05) return undefined;
  const flag = gamma === 1 ? "--transfer linear:srgb" : `--gamma ${Number((2.2 * gamma).toPrecision(3))}`;
  return explain(`gAMA chunk gives a gamma of ${gamma}`, flag);
}
