/** Values to use in place of those in a Netpbm header. They do not resize or rescale the picture. */
export interface Override {
  /** The number of pixels in a row. */
  readonly width?: number;
  /** The number of rows. */
  readonly height?: number;
  /** The value of full brightness. A PBM has no maxval, so it ignores this. */
  readonly maxval?: number;
}

export function hasOverride(override: Override = {}): boolean {
  return (override.width ?? override.height ?? override.maxval) !== undefined;
}
