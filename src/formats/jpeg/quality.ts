/** The quality of a JPEG. It has a file of its own, so that a check of an option does not load the encoder. */

export const MIN_QUALITY = 1;
export const MAX_QUALITY = 100;
export const DEFAULT_QUALITY = 90;
