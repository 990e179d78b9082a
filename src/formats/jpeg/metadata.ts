/** What the application segments of a JPEG say about its picture. */

import { concat, latin1 } from "../../bytes/bytes.ts";
import type { Resolution } from "../../image/image.ts";
import type { Extra } from "../../image/notes.ts";
import { ORIENTATION_TAG, tiffTags } from "../../image/tiff_tags.ts";
import { densityOf } from "./density.ts";
import { MARKER } from "./markers.ts";
import type { Segment } from "./structure.ts";

/** Each kind has its own number among the application markers, and its body starts with a name. */
const KINDS = {
  jfif: [0, "JFIF\0"],
  exif: [1, "Exif\0"],
  xmp: [1, "http://ns.adobe.com/xap/1.0/\0"],
  profile: [2, "ICC_PROFILE\0"],
  pictureList: [2, "MPF\0"],
  iptc: [13, "Photoshop 3.0\0"],
  adobe: [14, "Adobe"],
} as const;

const TAG = { cameraMaker: 0x10f, numberOfPictures: 0xb001 };

/** The words by which Android phones say, in XMP, that a gain map, a depth map or a video follows. */
const ATTACHMENT_IN_XMP = /Container:Directory|MotionPhoto|MicroVideo|hdrgm:/;

export interface Metadata {
  /** As EXIF numbers it, from 1 to 8. */
  readonly orientation?: number;
  readonly resolution: Resolution;
  readonly profile?: Uint8Array;
  readonly extras: readonly Extra[];
  /** Its EXIF names the maker of a camera. */
  readonly isFromCamera: boolean;
  /** It says that more pictures, or a video, belong to it. */
  readonly announcesAttachments: boolean;
  /** It has the list of a group of pictures, which only the first of the group has. */
  readonly listsPictures: boolean;
}

export function metadataOf(segments: readonly Segment[]): Metadata {
  const all = (kind: keyof typeof KINDS): Uint8Array[] =>
    segments.filter((segment) => isKind(segment, kind)).map(({ body }) => body.subarray(KINDS[kind][1].length));
  const [exif] = all("exif");
  const [xmp] = all("xmp");
  const [pictureList] = all("pictureList");
  // A large profile takes several segments. Each starts with its number, and how many there are.
  const profileParts = all("profile").sort((a, b) => a[0] - b[0]).map((part) => part.subarray(2));
  const profile = profileParts.length > 0 ? concat(profileParts) : undefined;
  // One more byte follows the name of EXIF.
  const tags = exif ? tiffTags(exif.subarray(1)) : new Map<number, number>();
  const extras: Extra[] = [];
  if (exif) extras.push("EXIF data");
  if (xmp) extras.push("XMP data");
  if (all("iptc").length > 0) extras.push("IPTC data");
  if (profile) extras.push("colour profile");
  if (segments.some(({ marker }) => marker === MARKER.comment)) extras.push("comments");
  return {
    orientation: tags.get(ORIENTATION_TAG),
    resolution: densityOf(all("jfif")[0], tags),
    profile,
    extras,
    isFromCamera: tags.has(TAG.cameraMaker),
    announcesAttachments: pictureList !== undefined || (xmp !== undefined && ATTACHMENT_IN_XMP.test(latin1(xmp))),
    listsPictures: pictureList !== undefined && tiffTags(pictureList).has(TAG.numberOfPictures),
  };
}

/** The decoder learns from these segments whether the components are YCbCr, RGB or CMYK. */
export function describesColors(segment: Segment): boolean {
  return isKind(segment, "jfif") || isKind(segment, "adobe");
}

function isKind({ marker, body }: Segment, kind: keyof typeof KINDS): boolean {
  const [number, name] = KINDS[kind];
  return marker === MARKER.firstApplication + number && latin1(body.subarray(0, name.length)) === name;
}
