/** It has a file of its own, so that the help of the command does not load the encoder. */
export const DEFAULT_QUALITY = 90;
