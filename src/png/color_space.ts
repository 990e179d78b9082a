/** What the chunks of a PNG say about the meaning of its samples. We keep the samples, and not these chunks. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import type { Explanation } from "../errors/place.ts";
import { notSrgb, otherThanSrgb } from "../image/color_profile.ts";
import type { Transfer } from "../image/transfers.ts";
import type { Zlib } from "../zlib/zlib.ts";

/** A real profile is smaller than this, packed or not. */
export const MOST_PROFILE_BYTES: number = 2 ** 22;

/** The codes of ITU-T H.273. */
const SRGB = { primaries: 1, transfer: 13 };
const TRANSFERS: Partial<Record<number, Transfer>> = { 1: "bt709", 6: "bt709", 8: "linear" };

/** For samples that are not sRGB. As the standard says, cICP comes before iCCP and sRGB, and those before gAMA. */
export function otherColorSpace(chunks: ReadonlyMap<string, Uint8Array>, zlib: Zlib): Explanation | undefined {
  const [cICP, iCCP, gAMA] = ["cICP", "iCCP", "gAMA"].map((type) => chunks.get(type));
  if (cICP?.length === 4) {
    const [primaries, transfer, , fullRange] = cICP;
    const isCurveOnly = primaries === SRGB.primaries && fullRange === 1;
    if (isCurveOnly && transfer === SRGB.transfer) return undefined;
    const curve = isCurveOnly ? TRANSFERS[transfer] : undefined;
    return notSrgb(`cICP chunk gives the colour space ${cICP.join(", ")}`, curve && { transfer: [curve, "srgb"] });
  }
  if (iCCP) {
    // The profile follows a name, a 0, and a byte for the method of compression.
    const profile = zlib.inflateAtOnce(iCCP.subarray(iCCP.indexOf(0) + 2), MOST_PROFILE_BYTES);
    return Result.isSuccess(profile) ? otherThanSrgb(profile.success.bytes) : undefined;
  }
  if (gAMA?.length !== 4 || chunks.has("sRGB")) return undefined;
  const gamma = viewOf(gAMA).getUint32(0) / 100_000;
  if (gamma === 0 || Math.abs(2.2 * gamma - 1) < 0.05) return undefined;
  const claim = `gAMA chunk gives a gamma of ${gamma}`;
  return notSrgb(
    claim,
    gamma === 1 ? { transfer: ["linear", "srgb"] } : { gamma: Number((2.2 * gamma).toPrecision(3)) },
  );
}
