/** A part of a file that is worth keeping, but that an image has no place for. The names are used in messages. */
export type Extra = "EXIF data" | "XMP data" | "IPTC data" | "colour profile" | "texts" | "comments" | "attached data";
