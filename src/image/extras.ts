/** A part of a file that is worth keeping, but that an image has no place for. The names are used in messages. */
export type Extra = "EXIF data" | "XMP data" | "IPTC data" | "colour profile" | "attached data";

export interface ExtrasOptions {
  /** Called for each extra in the input. Leaving one out is normal, so there is no warning. */
  readonly onExtra?: (extra: Extra) => void;
}
