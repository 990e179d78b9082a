/** The one JPEG decoder. It holds one JPEG and its whole picture. JPEGs that follow each other are frames. */

import * as Effect from "effect/Effect";
import { isSpace, latin1 } from "../../bytes/bytes.ts";
import { type Source, unbatch } from "../../bytes/source.ts";
import { COPY_AGAIN } from "../../errors/damage.ts";
import { BadMagic } from "../../errors/errors.ts";
import { placeOf } from "../../errors/place.ts";
import { EventQueue } from "../../image/event_queue.ts";
import type { Header } from "../../image/image.ts";
import { resolveLimits } from "../../image/limits.ts";
import type { Extra, Note } from "../../image/notes.ts";
import type { RowEvent } from "../../image/rows.ts";
import { feed, type Input } from "../../parser/input.ts";
import { trailingData } from "../../parser/places.ts";
import { skipWhile, upcoming } from "../../parser/primitives.ts";
import type { ReadOptions } from "../code.ts";
import { BadJpeg, type JpegError } from "./errors.ts";
import { SIGNATURE } from "./markers.ts";
import { type Metadata, metadataOf } from "./metadata.ts";
import { pictureEvents, type Settings } from "./picture.ts";
import { readStructure, type StoredJpeg } from "./structure.ts";

type Events = Iterable<RowEvent<Header> | Note>;

/** The first box of an MP4 or QuickTime video has this name, after its length. */
const VIDEO_START = /^.{0,4}ftyp/s;

const UNKNOWN_DATA = { help: "the picture is complete, so you do not need to do anything" };

export function decodeJpegEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
): Source<RowEvent<Header> | Note, JpegError | E> {
  const { input, run } = feed(bytes);
  input.locator.leaveText();
  const findings = new EventQueue<RowEvent<Header> | Note>();
  const decoder = new JpegDecoder(input, options, findings.noteExtra);
  return findings.mergedInto(unbatch(run(Effect.gen(() => decoder.step()))));
}

/** For a file that was taken for a JPEG by its first three bytes. With no header behind them, it is no image at all. */
export function decodeSupposedJpeg<E>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
): Source<RowEvent<Header> | Note, JpegError | BadMagic | E> {
  return Effect.mapError(decodeJpegEvents(bytes, options), (error) => {
    if (!(error instanceof BadJpeg) || error.offset > 0) return error;
    const { message, help } = error;
    return new BadMagic({ ...placeOf(error), message, help, found: SIGNATURE, detected: "JPEG" });
  });
}

/** A JPEG whose pixels have not been decoded yet. */
interface Found {
  readonly jpeg: StoredJpeg;
  readonly metadata: Metadata;
}

class JpegDecoder {
  readonly #input: Input;
  readonly #images: number | undefined;
  readonly #onExtra: (extra: Extra) => void;
  readonly #settings: Settings;
  /** Of the latest frame. */
  #metadata: Metadata | undefined;
  /** It has been announced, and is decoded next. */
  #next: Found | undefined;
  #finished = false;

  constructor(input: Input, options: ReadOptions, onExtra: (extra: Extra) => void) {
    this.#input = input;
    this.#images = options.images;
    this.#onExtra = onExtra;
    this.#settings = {
      limits: resolveLimits(options.limits),
      repairs: options.mode === "repair",
      usesProfile: options.profile !== false,
    };
  }

  /** Reads up to the end of the next frame, or of the file. */
  *step(): Effect.fn.Return<Events | undefined, JpegError> {
    if (this.#finished) return undefined;
    if (this.#next) return yield* this.#decode(this.#next);
    if (this.#metadata) return yield* this.#readAfter(this.#metadata);
    if (yield* this.#isAtJpeg()) return yield* this.#decode(yield* this.#readJpeg());
    const message = "the input does not start as a JPEG does";
    return yield* new BadJpeg({ offset: 0, imageIndex: 0, message, help: COPY_AGAIN });
  }

  /** Reads what follows a frame: padding, the things that a camera attaches to a photo, and the next frame. */
  *#readAfter(photo: Metadata): Effect.fn.Return<Events, JpegError> {
    const input = this.#input;
    const wantsMore = input.item !== this.#images;
    const mayHaveAttachments = photo.announcesAttachments || photo.isFromCamera;
    this.#finished = true;
    while (true) {
      yield* this.#skipPadding();
      const { offset } = input;
      const start = latin1(yield* upcoming(SIGNATURE.length)(input));
      if (start === "") return [];
      if (start !== SIGNATURE) {
        const isAttached = mayHaveAttachments || VIDEO_START.test(latin1(yield* upcoming(8)(input)));
        if (!isAttached) return this.#unread(offset);
        this.#onExtra("attached data");
        return [];
      }
      if (!wantsMore && !mayHaveAttachments) return [];

      const next = yield* this.#readJpeg();
      if (isAttachedTo(photo, next.metadata)) {
        this.#onExtra("attached data");
        continue;
      }
      if (!wantsMore) return [];
      // What has no pixels is no frame. A video that was stopped may end in this way.
      if (next.jpeg.scans === 0 && !next.jpeg.refusal) return this.#unread(offset);
      this.#finished = false;
      this.#next = next;
      return [{ _tag: "Note", kind: "nextImage", offset }];
    }
  }

  *#skipPadding(): Effect.fn.Return<void> {
    const input = this.#input;
    while (true) {
      yield* skipWhile((byte) => byte === 0 || isSpace(byte))(input);
      if (!(yield* input.fill(1)) || input.peek() !== 0xff || (yield* this.#isAtJpeg())) return;
      input.advance(1);
    }
  }

  *#isAtJpeg(): Effect.fn.Return<boolean> {
    return latin1(yield* upcoming(SIGNATURE.length)(this.#input)) === SIGNATURE;
  }

  *#readJpeg(): Effect.fn.Return<Found> {
    const jpeg = yield* readStructure(this.#input, this.#settings.limits);
    return { jpeg, metadata: metadataOf(jpeg.segments) };
  }

  #decode({ jpeg, metadata }: Found): Effect.Effect<Events, JpegError> {
    this.#metadata = metadata;
    this.#next = undefined;
    this.#input.item++;
    for (const extra of metadata.extras) this.#onExtra(extra);
    return Effect.fromResult(pictureEvents(jpeg, metadata, this.#settings));
  }

  /** What follows the last frame is told with that frame. */
  #unread(offset: number): Events {
    const warning = { ...trailingData(this.#input, "JPEG"), ...UNKNOWN_DATA, offset, imageIndex: this.#input.item - 1 };
    return [{ _tag: "Warning", warning }];
  }
}

/** Whether the next JPEG is a part of this photo, such as its gain map or its preview, and not a picture of its own. */
function isAttachedTo(photo: Metadata, next: Metadata): boolean {
  if (photo.announcesAttachments) return !next.listsPictures;
  return photo.isFromCamera && !next.isFromCamera;
}
