/** Our web streams among those of @std/streams. */

// @ts-ignore: only the import map of `deno task test:std` knows it, so that no other task needs JSR.
import { concatReadableStreams, LimitedTransformStream, toText } from "@std/streams";
import { DecodeStream, EncodeStream, type Image } from "../../mod.ts";
import { assertEquals } from "../assert.ts";

Deno.test("the first two frames of two joined files", async () => {
  const files = ["P2 1 1 255 65\n", "P2 1 1 255 66\nP2 1 1 255 67\n"].map((file) => new Blob([file]).stream());
  const output = concatReadableStreams(...files)
    .pipeThrough(new DecodeStream())
    .pipeThrough(new LimitedTransformStream<Image>(2))
    .pipeThrough(new EncodeStream());
  assertEquals(await toText(output), "P5\n1 1\n255\nAP5\n1 1\n255\nB");
});
