/** How samples relate to light: `bt709` is true PPM, and the manual names the other two as common variations. */
export type Transfer = "bt709" | "srgb" | "linear";

/** Maps 0..1 to 0..1. Floats may also pass through it outside that range. */
export type Curve = (level: number) => number;

/** The formulas of ITU-R BT.709 and IEC 61966-2-1. */
export const TRANSFERS: Record<Transfer, { fromLight: Curve; toLight: Curve }> = {
  bt709: {
    fromLight: (light) => light < 0.018 ? 4.5 * light : 1.099 * light ** 0.45 - 0.099,
    toLight: (level) => level < 0.081 ? level / 4.5 : ((level + 0.099) / 1.099) ** (1 / 0.45),
  },
  srgb: {
    fromLight: (light) => light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055,
    toLight: (level) => level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4,
  },
  linear: { fromLight: (light) => light, toLight: (level) => level },
};

export function isTransfer(name: string): name is Transfer {
  return Object.hasOwn(TRANSFERS, name);
}
