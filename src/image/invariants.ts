/** Checks on images that come from callers rather than from our decoders. */

import * as Effect from "effect/Effect";
import * as Predicate from "effect/Predicate";
import * as Result from "effect/Result";
import { asBytes } from "../bytes/bytes.ts";
import { describeValue, kindOf, plural } from "../bytes/text.ts";
import { InvalidImage } from "../errors/errors.ts";
import { describeSample } from "./channels.ts";
import {
  type Header,
  headerOf,
  type Image,
  type ImageInput,
  imageSamples,
  indexAboveMaxval,
  isMaxval,
  type Samples,
  type Values,
} from "./image.ts";

export function checkHeader(header: Header): Result.Result<void, InvalidImage> {
  if (Object(header) !== header || !("width" in header)) {
    const came = Effect.isEffect(header) ? "an Effect, which has not been run" : describeValue(header);
    return invalid(`the image is ${came}; expected an object with width, height, channels, maxval and data`);
  }
  if (header.channels === undefined && "data" in header && kindOf(header.data) === "Uint8ClampedArray") {
    return invalid("channels is undefined; if this is the ImageData of a canvas, convert it with fromRgba");
  }
  for (const field of ["width", "height", "channels"] as const) {
    if (!Number.isSafeInteger(header[field]) || header[field] < 1) {
      return invalid(`${field} is ${describeValue(header[field])}; expected a whole number from 1 up`);
    }
  }
  if (!isMaxval(header.maxval)) {
    const advice = header.maxval === undefined ? ", such as 255, or else data as a Float32Array" : "";
    return invalid(`maxval is ${describeValue(header.maxval)}; expected a whole number from 1 to 65535${advice}`);
  }
  const { comments = [], tupleType = "" } = header;
  if (!Array.isArray(comments) || ![...comments, tupleType].every((text) => typeof text === "string")) {
    return invalid("comments must be an array of strings, and tupleType a string");
  }
  return Result.void;
}

/** Checks the type and range of samples that begin at the index `first` of the raster. */
export function checkSamples(
  header: Header,
  data: Values | Uint8ClampedArray,
  first: number,
): Result.Result<Samples, InvalidImage> {
  // By tag rather than `instanceof`, which is false for arrays from another realm.
  const type: string | undefined = data?.[Symbol.toStringTag];
  const wanted = header.maxval > 255 ? ["Uint16Array"] : ["Uint8Array", "Uint8ClampedArray"];
  if (!wanted.includes(type) || data instanceof Float32Array) {
    const advice = type?.startsWith("Float") ? "; convert floats with fromFloats" : "";
    return invalid(
      `data is ${type ? `a ${type}` : "not a typed array"}; maxval ${header.maxval} needs a ${wanted[0]}${advice}`,
    );
  }
  const samples = isClamped(data) ? asBytes(data) : data;
  const index = indexAboveMaxval(samples, header.maxval);
  if (index < 0) return Result.succeed(samples);
  return invalid(`sample ${data[index]} exceeds maxval ${header.maxval} (${describeSample(header, first + index)})`);
}

function isClamped(data: ImageInput["data"]): data is Uint8ClampedArray {
  return data[Symbol.toStringTag] === "Uint8ClampedArray";
}

export function checkImage(image: ImageInput): Result.Result<Image, InvalidImage> {
  return Result.flatMap(checkHeader(image), () => {
    const { width, height, channels, data } = image;
    if (!data || data.length === imageSamples(image)) {
      return Result.map(checkSamples(image, data, 0), (samples) => ({ ...headerOf(image), data: samples }));
    }
    const size = `${width}x${height} with ${plural(channels, "channel")}`;
    return invalid(`data has ${plural(data.length, "sample")}; ${size} needs ${imageSamples(image)}`);
  });
}

export function invalid(message: string): Result.Result<never, InvalidImage> {
  return Result.fail(new InvalidImage({ message }));
}

export function noImage(): Result.Result<never, InvalidImage> {
  return invalid("there is no image to encode; a file needs at least one");
}

/** Bytes and text are iterable too. They count as one wrong image, so that the error says what was passed. */
export function asMany<One extends object>(images: One | Iterable<One>): Iterable<One>;
export function asMany(images: unknown): Iterable<unknown> {
  return typeof images === "object" && Predicate.isIterable(images) && !ArrayBuffer.isView(images) ? images : [images];
}
