/** What users may rely on. To take a name from these lists needs an upgrade step in CHANGELOG.md. */

import { assert, assertEquals } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { projectText } from "../helpers.ts";

const ENTRY_POINTS = {
  ".": {
    values: `
      decode decodeAll decodeHeader decodeSync decodeAllSync decodeHeaderSync decodeImages decodeRows DecodeStream
      encode encodeAll encodeSync encodeImages encodeRows EncodeStream
      isDecodeError formatDiagnostic fromFloats toFloats generate generateFloats fromRgba toRgba sniff mediaType extension
      withMaxval withTransfer withGamma toGray toRgb toBitmap stats compare diffImage
      BadMagic BadHeader MaxvalOutOfRange TruncatedRaster SampleOutOfRange InvalidSample LimitExceeded Nonconforming
      InvalidImage UnsupportedFormat SizeMismatch InvalidOption BadGzip`,
    types: `
      FloatImage FloatInput FloatOptions Finding DiagnosticOptions
      Header Image ImageInput DecodedHeader DecodedImage Magic Samples Format Rgba Color Transfer
      DecodeOptions Override Mode Limits EncodeOptions GenerateOptions ToneOptions BackgroundOptions BitmapOptions CompareOptions
      RowEvent RowInput HeaderEvent RowsEvent WarningEvent Stats StatsOptions ChannelStats Comparison DifferenceCause
      DecodeError EncodeError Diagnosis RasterDiagnosis HeaderField Rule Place Excerpt Explanation Warning WarningTag
      Remedy RemedyOptions`,
  },
  "./convert": {
    values: `
      convert convertSync convertChunks ConvertStream readImage readImageSync readImages readImagesSync
      writeImage writeImageSync isConvertError SeveralImages NoSuchFrame`,
    types: "ConvertError ConvertOptions ReadImageOptions WriteImageOptions LoadedImage",
  },
  "./parser": {
    values: `
      succeed fail map mapError flatMap preceded terminated struct many limited lookAhead
      peek END position optionalByte skipWhile takeWhile take literal decimal end
      bytes u8 u16be u16le u32be u32le f32be f32le within float opt alt count sepBy verify gen
      tuple many1 manyTill lazy label oneOf parse parseSync parsePartial parseStream Unexpected Incomplete`,
    types: "Parser Position",
  },
  "./grammar": { values: "magic header raster image", types: "" },
  "./png": {
    values: "decodePng decodePngSync decodePngRows encodePng encodePngSync encodePngRows BadPng",
    types: "PngImage PngHeader PngOptions PngEncodeOptions",
  },
  "./pfm": {
    values: "decodePfm decodePfmSync encodePfm encodePfmSync",
    types: "PfmImage PfmInput PfmOptions PfmError",
  },
  "./jpeg": {
    values: "decodeJpeg decodeJpegSync encodeJpeg encodeJpegSync BadJpeg",
    types: "JpegImage JpegOptions JpegEncodeOptions",
  },
  "./gif": {
    values: "decodeGif decodeGifSync encodeGif encodeGifSync BadGif",
    types: "GifImage GifInput GifOptions GifEncodeOptions",
  },
  "./transform": {
    values:
      "transform transformSync transformRows compareTo maxval transfer gamma range gray rgb bitmap invert flip normalize crop mirror rotate resize colormap trim channels ignore BadCrop",
    types: "Step ColorStep HoldingStep StepError Rectangle ResizeOptions FilterName ColormapName",
  },
};

const EVERY_COMMAND = "max-header max-row max-image quiet help";

const READING = "strict repair raw stride byte-order input-size input-maxval sbit no-profile";
const TONE =
  "transfer range normalize flip invert crop mirror rotate resize filter colormap gray trim channels ignore no-enlarge";
const FLAGS = {
  convert:
    `to plain layout maxval gamma threshold dither quality fps dpi background comment strip frame out out-dir force ${TONE} ${READING}`,
  info: `stats histogram ignore json ${READING}`,
  check: "json byte-order input-size input-maxval",
  view: `grade min-psnr browser port protocol width zoom watch frame ${TONE} ${READING}`,
  diff: `grade tolerance allow min-psnr frame out out-dir csv json ${READING}`,
};

const { exports } = JSON.parse(projectText("deno.json"));

function words(text: string): string[] {
  return text.match(/[\w-]+/g)!.sort();
}

function assertDocumented(names: string[], ...pages: string[]) {
  const text = pages.map((page) => projectText(`docs/${page}`)).join();
  for (const name of names) assert(new RegExp(`\`${name}\\b`).test(text), `${name} is not in ${pages}`);
}

Deno.test("the entry points are these", () => {
  assertEquals(Object.keys(exports), [...Object.keys(ENTRY_POINTS), "./cli"]);
});

for (const [entry, { values, types }] of Object.entries(ENTRY_POINTS)) {
  Deno.test(`the exports of ${entry} are these, and the manual has each value`, async () => {
    assertEquals(Object.keys(await import(`../../${exports[entry]}`)).sort(), words(values));
    const lists = [...projectText(exports[entry]).matchAll(/^export (?:type )?\{([^}]*)\}/gm)].map(([, list]) => list);
    assertEquals(words(lists.join()).filter((word) => word !== "type"), words(`${values} ${types}`));
    assertDocumented(words(values), "library.md", "errors.md");
  });
}

cliTest("the commands and their flags are these, and the manual has each", async (box) => {
  assertEquals((await box.output("--help")).match(/(?<=^ {2})[a-z]+(?= {2})/gm), Object.keys(FLAGS));
  for (const [command, own] of Object.entries(FLAGS)) {
    const flags = words(`${own} ${EVERY_COMMAND}`).map((name) => `--${name}`);
    assertEquals((await box.output(`${command} --help`)).match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm)?.sort(), flags);
    assertDocumented(flags, "cli.md");
  }
});

Deno.test("without JPEG and GIF, the library loads nothing but Effect and pako, and none of their code", () => {
  const files = new Set(
    Object.keys(ENTRY_POINTS).filter((entry) => !/jpeg|gif|convert/.test(entry)).map((entry) =>
      new URL(`../../${exports[entry]}`, import.meta.url).href
    ),
  );
  for (const file of files) {
    const code = Deno.readTextFileSync(new URL(file)).replace(/\/\*\*[^]*?\*\/|^ *\/\/.*|^import type .*/gm, "");
    for (const [, specifier] of code.matchAll(/from "(.*?)"/g)) {
      if (specifier.startsWith(".")) files.add(new URL(specifier, file).href);
      else assert(/^(effect\/|pako$)/.test(specifier), `${file} imports ${specifier}`);
    }
  }
  assertEquals([...files].filter((file) => /\/(jpeg|gif)\/(?!quality)/.test(file)), []);
  assert([...files].some((file) => file.endsWith("/plain_kernels.ts")), "the walk stopped early");
});
