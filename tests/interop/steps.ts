/** Our steps and tables against Netpbm, Pillow and NumPy. */

import { encodeSync } from "../../mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { cliTest } from "../cli/harness.ts";
import { noise } from "../helpers.ts";
import { assertSame, assertWithin, PYTHON } from "./tools.ts";

cliTest("crop, mirror and rotate give the bytes of pamcut and pamflip", async (box) => {
  for (const [channels, maxval] of [[1, 1], [3, 255], [3, 4095]]) {
    box.write({ in: encodeSync(noise(37, 11, channels, maxval)) });
    const peers = {
      "--crop 9x5+20+6": "pamcut 20 6 9 5",
      "--mirror": "pamflip -lr",
      "--rotate 90": "pamflip -cw",
      "--rotate 180": "pamflip -r180",
      "--rotate 270": "pamflip -ccw",
      "--flip --rotate 90": "pamflip -transpose",
    };
    for (const [flags, peer] of Object.entries(peers)) {
      await assertSame(box, `ppm convert in - --to pnm ${flags}`, `${peer} in`);
    }
  }
});

cliTest("resize is within 1 of pamscale -linear, and within 2 of Pillow's LANCZOS", async (box) => {
  box.write({ rgb: encodeSync(noise(97, 61, 3, 255)), deep: encodeSync(noise(97, 61, 1, 4095)) });
  for (const [width, height] of [[24, 15], [96, 62], [250, 7], [1, 1], [291, 122]]) {
    const flags = `- --to pnm --resize ${width}x${height}!`;
    for (const file of ["rgb", "deep"]) {
      await assertWithin(
        box,
        1,
        `ppm convert ${file} ${flags}`,
        `pamscale -linear -width ${width} -height ${height} ${file}`,
      );
    }
    const pillow =
      `import sys; from PIL import Image; Image.open("rgb").resize((${width}, ${height}), Image.LANCZOS).save(sys.stdout.buffer, "PPM")`;
    await assertWithin(box, 2, `ppm convert rgb ${flags} --filter lanczos`, `${PYTHON} -c '${pillow}'`);
  }
});

cliTest("NumPy reads exactly the samples from .npy and CSV", async (box) => {
  const floats = { width: 3, height: 1, channels: 1, data: Float32Array.of(1 / 3, -1e20, Infinity) };
  const cases = [[noise(5, 2, 3, 255), "uint8", "2, 5, 3"], [noise(5, 2, 1, 999), "uint16", "2, 5"], [
    floats,
    "float32",
    "1, 3",
  ]] as const;
  for (const [image, type, shape] of cases) {
    box.write({ in: "maxval" in image ? encodeSync(image) : encodePfmSync(image) });
    await box.script(`ppm convert in a.npy; ppm convert in a.csv; ${PYTHON} -c '
import numpy as np
Infinity = np.inf
a = np.load("a.npy")
assert a.dtype == "${type}" and a.shape == (${shape}) and a.ravel().tolist() == [${
      [...image.data].map((x) => x.toExponential())
    }]
assert (np.loadtxt("a.csv", delimiter=",", dtype=a.dtype).ravel() == a.ravel()).all()'`);
  }
});
