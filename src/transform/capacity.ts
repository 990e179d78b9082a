/** What an output can hold. */
export interface Capacity {
  /** The most that it has. `any` includes CMYK, and channels that a tuple type does not name. */
  readonly channels: "bitmap" | "gray" | "rgb" | "rgba" | "any";
  /** `bytes` always have maxval 255, and `words` 65535. */
  readonly samples: "bytes" | "words" | "integers" | "floats" | "any";
}

export function hasColor({ channels }: Capacity): boolean {
  return channels !== "gray" && channels !== "bitmap";
}
