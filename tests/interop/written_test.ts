import * as Effect from "effect/Effect";
import { decodeSync, encodeSync } from "../../mod.ts";
import { decodePng } from "../../src/formats/png/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { fixture, pixels, projectPath } from "../helpers.ts";

/** The picture that testdata/written/make.sh gave to the other programs. */
function formula(channels: number, maxval: number) {
  const samples = [];
  for (let y = 0; y < 7; y++) {
    for (let x = 0; x < 13; x++) {
      for (let c = 0; c < channels; c++) {
        samples.push((x * 4099 + y * 9001 + c * 21011 + Math.floor(x * y / 3)) % (maxval + 1));
      }
    }
  }
  return { width: 13, height: 7, channels, maxval, samples };
}

for (const { name } of Deno.readDirSync(projectPath("testdata/written"))) {
  if (name === "make.sh") continue;
  const [channels, maxval] = /(\d+)x(\d+)/.exec(name)!.slice(1).map(Number);
  const file = fixture(`written/${name}`);
  const expected = formula(channels, maxval);

  if (name.startsWith("keyed")) {
    Deno.test(`decodePng turns the colour key of ${name} into alpha, and keeps the hidden colour`, () => {
      const key = expected.samples.slice(0, channels).join();
      const samples = Array.from(
        { length: 13 * 7 },
        (_, at) => expected.samples.slice(at * channels, (at + 1) * channels),
      )
        .flatMap((color) => [...color, color.join() === key ? 0 : maxval]);
      assertEquals(pixels(Effect.runSync(decodePng(file))), { ...expected, channels: channels + 1, samples });
    });
  } else if (name.endsWith(".png")) {
    Deno.test(`decodePng reads ${name}`, () => assertEquals(pixels(Effect.runSync(decodePng(file))), expected));
  } else {
    Deno.test(`decode reads ${name} in strict mode`, () => {
      const decoded = decodeSync(file, { mode: "strict" });
      assertEquals(pixels(decoded), expected);
      assert(decoded.warnings.every(({ _tag }) => _tag === "LongLine"));
    });
  }

  if (/^netpbm-[\dx]+\.p[bgpa]m$/.test(name)) {
    Deno.test(`encode writes ${name} byte for byte as Netpbm does`, () => {
      const data = maxval > 255 ? Uint16Array.from(expected.samples) : Uint8Array.from(expected.samples);
      assertEquals(encodeSync({ width: 13, height: 7, channels, maxval, data }), file);
    });
  }
}
