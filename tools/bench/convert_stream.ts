/** Converts standard input as a user's program would, so that its memory can be measured. */

import { ConvertStream } from "../../src/convert/mod.ts";

const to = Deno.args[0] === "png" ? "png" : "ppm";
await Deno.stdin.readable.pipeThrough(new ConvertStream({ to })).pipeTo(Deno.stdout.writable);
