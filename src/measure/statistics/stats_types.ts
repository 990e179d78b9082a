/** Measures of one channel, on the image's own scale. */
export interface ChannelStats {
  /** `red`, `green`, `blue`, `gray`, `alpha`, or `channel 0` and so on. */
  readonly name: string;
  /** The smallest sample. */
  readonly min: number;
  /** The largest sample. */
  readonly max: number;
  /** The mean sample. */
  readonly mean: number;
  /** The middle sample, or the mean of the two in the middle. */
  readonly median: number;
  /** The standard deviation of all the samples, as NumPy's `std` gives it. */
  readonly standardDeviation: number;
  /** Only with the option `ignore`: how many samples have that value. The other figures leave them out. */
  readonly ignored?: number;
  /** How many samples have each value from 0 to maxval. Floats have 256 bins that cover `span`. */
  readonly histogram: readonly number[];
  /** Only for floats: how many samples are infinite or NaN. The other figures leave them out. */
  readonly notFinite?: number;
}

/** Measures of an image. */
export interface Stats {
  /** One entry a channel, in order. */
  readonly channels: readonly ChannelStats[];
  /** How many distinct pixels there are. Alpha counts. */
  readonly colors: number;
  /** Only for floats: the smallest and the largest finite colour sample. */
  readonly span?: readonly [low: number, high: number];
}

/** Options of `stats`. */
export interface StatsOptions {
  /** Leave out the samples with this value, such as a 0 that means "no data". */
  readonly ignore?: number;
}
