import * as Effect from "effect/Effect";
import type { UnsupportedFormat } from "../../../errors/errors.ts";
import { type Header, type Image, rowSamples } from "../../../image/image.ts";
import { flatten, rgb, WHITE } from "../../../transform/color.ts";
import { planPipeline } from "../../../transform/step.ts";
import { tone } from "../../../transform/tone.ts";
import { visible } from "../../../transform/visible.ts";
import type { Option } from "../../arguments/arguments.ts";
import { oneOf, wholeNumber } from "../../arguments/flag_values.ts";
import { FRAME, READING_FLAGS, readingOf } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type BadFile, inFile, type IoError, Usage } from "../../errors.ts";
import { host } from "../../host/current.ts";
import { inputsOf } from "../../host/input.ts";
import { isTerminal, terminalSize } from "../../host/terminal.ts";
import { noSuchFrame, withImages } from "../../images/read_images.ts";
import { RowCursor } from "../../images/row_cursor.ts";
import { displayName } from "../../report/diagnostic.ts";
import { detectProtocol, PROTOCOL_NAMES, type ProtocolName, PROTOCOLS } from "./protocols.ts";
import { fitted, Shrinker, type Size } from "./shrink.ts";

const PROTOCOL: Option<ProtocolName> = {
  name: "protocol",
  placeholder: "NAME",
  ...oneOf(PROTOCOL_NAMES),
  help: "blocks, blocks256, kitty, iterm2 or sixel; detected where the environment may be read, else blocks",
};

const WIDTH: Option<number> = {
  name: "width",
  ...wholeNumber(1, 1000),
  help: "fit N columns and any height, rather than the terminal",
};

/** With `--width`, this keeps a picture of absurd height from taking memory without bound. */
const MOST_ROWS = 1000;

export const command: Command = {
  usage: ["view [flags] FILE"],
  about: "Shows a picture in the terminal, shrunk to fit by averaging.",
  flags: [PROTOCOL, WIDTH, FRAME, ...READING_FLAGS],
  examples: [
    "ppm view render.ppm",
    "ppm view unfinished.ppm --repair",
    "ppm view clip.ppm --frame 24 --protocol sixel",
  ],
  run: Effect.fnUntraced(function* (args, reporter) {
    const reading = yield* Effect.fromResult(readingOf(args));
    const files = inputsOf(args.operands);
    if (files.length !== 1) {
      return yield* new Usage({ message: "view needs one file, or - for standard input" });
    }
    const [file] = files;
    const { cell, draw } = PROTOCOLS[
      args.get(PROTOCOL) ?? (isTerminal("stdout") ? detectProtocol(host.environment, host.system) : "blocks")
    ];
    const [terminal, columns, frame] = [terminalSize(), args.get(WIDTH), args.get(FRAME)];
    // The last line is left for the prompt.
    const rows = columns === undefined ? Math.max(terminal.rows - 1, 1) : MOST_ROWS;
    const room = { width: (columns ?? terminal.columns) * cell.width, height: rows * cell.height };

    const show = Effect.fnUntraced(function* (cursor: RowCursor) {
      let header: Header | undefined;
      for (let index = 0; !header || index <= (frame ?? 0); index++) {
        header = yield* cursor.nextImage();
        if (!header) return yield* noSuchFrame(file, frame ?? 0, index);
      }
      yield* reporter.print(yield* draw(yield* thumbnail(cursor, header, room)));
      if (yield* cursor.nextImage()) reporter.note(`${displayName(file)} has more images; choose one with --frame`);
    });
    const options = { ...reading, images: frame === undefined ? undefined : frame + 1 };
    const shown = withImages(file, options, reporter, (events) => show(new RowCursor(events)));
    return yield* Effect.as(Effect.mapError(shown, inFile(file)), true);
  }),
};

/** The current image as 8-bit RGB that fits into `room`. */
const thumbnail = Effect.fnUntraced(function* (
  cursor: RowCursor,
  header: Header,
  room: Size,
): Effect.fn.Return<Image, UnsupportedFormat | IoError | BadFile> {
  const pipeline = yield* Effect.fromResult(planPipeline(header, [visible, tone(255), flatten(WHITE), rgb]));
  const shrinker = new Shrinker(header, fitted(header, room));
  for (let left = header.height * rowSamples(header); left > 0;) {
    const samples = cursor.take(yield* cursor.ready());
    shrinker.add(pipeline.run(samples));
    left -= samples.length;
  }
  return shrinker.result();
});
