import * as Effect from "effect/Effect";
import type { Source } from "../../../bytes/source.ts";
import { frame } from "../../../convert/image_options.ts";
import { mode } from "../../../formats/read_options.ts";
import { limits } from "../../../image/call_options.ts";
import type { Size } from "../../../image/image.ts";
import { oneOf, wholeNumber } from "../../../options/flag_values.ts";
import type { Switch, ValueFlag } from "../../../options/option.ts";
import { STEP_OPTIONS } from "../../../transform/recipe.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { flagsIn, READ_FLAGS, readOptionsOf } from "../../arguments/flags.ts";
import type { Command } from "../../command.ts";
import { type BadFile, type ImageError, inFile, type IoError, Usage } from "../../errors.ts";
import { host } from "../../host/current.ts";
import { inputsOf, isStdin, withInput } from "../../host/input.ts";
import { statusOf } from "../../host/paths.ts";
import { withRereadableInput } from "../../host/rereadable_input.ts";
import { isTerminal, terminalSize } from "../../host/terminal.ts";
import { GRADE } from "../../images/students.ts";
import { goingOnAfterFailures } from "../../report/failures.ts";
import { displayName } from "../../report/finding.ts";
import type { Reporter } from "../../report/reporter.ts";
import { MIN_PSNR } from "../diff/flags.ts";
import { type ViewOptions, withPicture } from "./picture.ts";
import {
  detectProtocol,
  isInTmux,
  type Protocol,
  PROTOCOL_NAMES,
  type ProtocolName,
  PROTOCOLS,
  throughTmux,
} from "./protocols.ts";
import { watch } from "./watch.ts";

const PROTOCOL: ValueFlag<ProtocolName> = {
  name: "protocol",
  placeholder: "NAME",
  ...oneOf(PROTOCOL_NAMES),
  help: "how to draw in the terminal: blocks, blocks256, kitty, iterm2 or sixel; by default, ppm tries to detect it",
};

const WIDTH: ValueFlag<number> = {
  name: "width",
  ...wholeNumber(1, 1000),
  help: "make the picture at most N characters wide, with no limit on its height",
};

const ZOOM: ValueFlag<number> = {
  name: "zoom",
  elsewhere: ["scale"],
  ...wholeNumber(1, 1000),
  help: "make each pixel N times as large, if the terminal is wide enough",
};

const WATCH: Switch = {
  name: "watch",
  elsewhere: ["follow"],
  help: "draw the picture again whenever the file changes, until you press Ctrl-C; this turns on --repair",
};

const BROWSER: Switch = {
  name: "browser",
  elsewhere: ["open", "web", "gui", "serve"],
  help: "show the files in your web browser, and follow them as they change",
};

const PORT: ValueFlag<number> = {
  name: "port",
  ...wholeNumber(1, 65535),
  help: "with --browser, listen on this port, for example to reach the page through ssh -L",
};

const BROWSER_FLAGS = [PORT, GRADE, MIN_PSNR];
const TERMINAL_FLAGS = [ZOOM, WIDTH, PROTOCOL, ...mode.flags.filter(({ name }) => name === "strict")];

/** Those that prepare a picture for a file are left out. */
const { gamma: _gamma, maxval: _maxval, background: _background, threshold: _threshold, dither: _dither, ...STEPS } =
  STEP_OPTIONS;

/** With `--width` or `--zoom`, this keeps a picture of absurd height from taking memory without bound. */
const MOST_ROWS = 1000;

export const command: Command = {
  usage: ["view [flags] FILE", "view --browser [flags] FILE_OR_DIRECTORY..."],
  about:
    "Shows a picture in the terminal, or in your web browser. The browser also lets you zoom, read the value of each pixel, and compare two files.",
  flags: {
    Flags: [BROWSER, ...BROWSER_FLAGS, WATCH, ZOOM, WIDTH, ...frame.flags, PROTOCOL],
    "Changes to the picture": flagsIn(STEPS),
    "Faulty or unusual input": READ_FLAGS,
  },
  examples: [
    "ppm view render.ppm",
    "ppm view render.ppm --browser",
    "./raytracer | ppm view - --browser",
    "ppm view render.ppm --watch",
    "ppm view sprite.ppm --zoom 8",
    "ppm view depth.pgm --normalize",
    "ppm view clip.ppm --frame 24 --protocol sixel",
  ],
  run: (args, reporter) => args.has(BROWSER) ? inBrowser(args, reporter, false) : inTerminal(args, reporter),
};

/** `ppm FILE...`, as a file manager runs it. It opens the browser, unless a flag is only for the terminal. */
export const commandOfFiles: Command = {
  ...command,
  run: (args, reporter) =>
    TERMINAL_FLAGS.some((flag) => args.has(flag)) ? command.run(args, reporter) : inBrowser(args, reporter, true),
};

const inBrowser = Effect.fnUntraced(function* (args: Arguments, reporter: Reporter, launches: boolean) {
  const readOptions = yield* Effect.fromResult(readOptionsOf(args));
  const files = inputsOf(args.operands);
  const recipe = yield* Effect.fromResult(args.options({ ...STEPS, limits }));
  yield* Effect.fromResult(args.refuseTogether(TERMINAL_FLAGS.map(({ name }) => ["--browser", `--${name}`])));
  const { showInBrowser } = yield* Effect.promise(() => import("./browser/show.ts"));
  const settings = {
    readOptions,
    recipe,
    frame: args.option(frame) ?? 0,
    port: args.get(PORT),
    grades: args.has(GRADE),
    minPsnr: args.get(MIN_PSNR),
    launches,
  };
  yield* goingOnAfterFailures(reporter, (failures) => showInBrowser(files, settings, reporter, failures));
});

const inTerminal = Effect.fnUntraced(function* (args: Arguments, reporter: Reporter) {
  const readOptions = yield* Effect.fromResult(readOptionsOf(args));
  const files = inputsOf(args.operands);
  const recipe = yield* Effect.fromResult(args.options({ ...STEPS, limits }));
  const idle = BROWSER_FLAGS.find((flag) => args.has(flag));
  if (idle) {
    return yield* new Usage({ message: `--${idle.name} is for the viewer in a browser`, help: "pass --browser too" });
  }
  if (files.length !== 1) {
    const help = files.length > 1 ? "to see several files, pass --browser" : undefined;
    return yield* new Usage({ message: "view needs one file, or - for standard input", help });
  }
  const [file] = files;
  const protocol = protocolFor(args.get(PROTOCOL), reporter);
  const viewing = { file, readOptions, recipe, frame: args.option(frame), zoom: args.get(ZOOM) ?? 1 };
  const scrolls = (args.has(WIDTH) || viewing.zoom > 1) && !args.has(WATCH);
  const room = (): Size => {
    const { columns, rows } = terminalSize();
    // The last line is left for the prompt.
    const height = (scrolls ? MOST_ROWS : Math.max(rows - 1, 1)) * protocol.cell.height;
    return { width: (args.get(WIDTH) ?? columns) * protocol.cell.width, height };
  };

  if (args.has(WATCH)) {
    if (isStdin(file) || statusOf(file)?.kind === "other") {
      return yield* new Usage({
        message: "--watch needs a file",
        help: "to watch a pipe, pass --browser in place of --watch",
      });
    }
    if (!isTerminal("stdout")) return yield* new Usage({ message: "--watch needs a terminal to draw on" });
    reporter.quiet = true;
    const mode = readOptions.mode === "strict" ? "strict" : "repair";
    return yield* watch({ ...viewing, readOptions: { ...readOptions, mode } }, protocol, room, reporter);
  }

  let drawn = false;
  const draw = (
    chunks: Source<Uint8Array, IoError>,
    readOptions: ViewOptions,
  ): Effect.Effect<boolean, ImageError | IoError | BadFile> =>
    withPicture(
      chunks,
      { ...viewing, readOptions },
      room(),
      reporter,
      ({ picture, zoom }) =>
        Effect.map(Effect.flatMap(protocol.draw(picture), (text) => reporter.print(text)), () => {
          drawn = true;
          if (zoom < viewing.zoom) {
            reporter.note(`--zoom ${viewing.zoom} does not fit, so the zoom is ${zoom}; make the terminal wider`);
          }
        }),
    );
  // Someone who asks to see a faulty picture sees it repaired, and then the error.
  const shown = readOptions.mode === "repair"
    ? withInput(file, (chunks) => draw(chunks, readOptions))
    : withRereadableInput(
      file,
      (chunks, again) =>
        Effect.tapError(
          draw(chunks, readOptions),
          (failure) =>
            drawn || failure._tag !== "BadFile" ? Effect.void : Effect.ignore(
              again((chunks) => draw(chunks, { ...readOptions, mode: "repair", onWarning: () => {} })),
            ),
        ),
    );
  if (yield* Effect.mapError(shown, inFile(file))) {
    reporter.note(`${displayName(file)} has more images; choose one with --frame`);
  }
});

function protocolFor(forced: ProtocolName | undefined, reporter: Reporter): Protocol {
  if (!isTerminal("stdout")) return PROTOCOLS[forced ?? "blocks"];
  const name = forced ?? detectProtocol(host.environment, host.system);
  if (name.startsWith("blocks")) return PROTOCOLS[name];
  if (host.environment("STY")) {
    reporter.note("GNU screen does not pass pictures on; if you see none, leave out --protocol");
  }
  if (!isInTmux(host.environment)) return PROTOCOLS[name];
  reporter.note("if you see no picture, run: tmux set -g allow-passthrough on");
  return throughTmux(PROTOCOLS[name]);
}
