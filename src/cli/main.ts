/** Picks the command, runs it, and turns its outcome into an exit status. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { suggestion } from "../bytes/spelling.ts";
import { quote } from "../bytes/text.ts";
import { inputNames } from "../formats/names.ts";
import { raw } from "../formats/read_options.ts";
import { Arguments } from "./arguments/arguments.ts";
import { HELP, QUIET, rivalFlags } from "./arguments/flags.ts";
import { type Command, helpText, twoColumns } from "./command.ts";
import { type Failure, isClosedPipe, Reported, Usage } from "./errors.ts";
import { host } from "./host/current.ts";
import { statusOf } from "./host/paths.ts";
import { shellWord } from "./host/shell_words.ts";
import { stopCatching } from "./host/signals.ts";
import { expandWildcards } from "./host/wildcards.ts";
import { Reporter } from "./report/reporter.ts";

const VERSION = "0.5.0";

const EXIT = { fine: 0, failed: 1, usage: 2 };

/** Each is loaded only when it is run, because on a small file loading is most of the time. */
const COMMANDS = new Map<string, { summary: string; load: () => Promise<{ command: Command }> }>([
  ["convert", {
    summary: "change the format, size or brightness; split or join frames",
    load: () => import("./commands/convert/command.ts"),
  }],
  ["info", {
    summary: "print format, size, maxval, comments and statistics",
    load: () => import("./commands/info/command.ts"),
  }],
  ["check", {
    summary: "list the mistakes in files",
    load: () => import("./commands/check.ts"),
  }],
  ["view", {
    summary: "show a picture in the terminal, or with --browser in a web browser",
    load: () => import("./commands/view/command.ts"),
  }],
  ["diff", {
    summary: "compare one file, or many, with a reference",
    load: () => import("./commands/diff/command.ts"),
  }],
]);

const OVERVIEW = `Usage: ppm COMMAND [flags] FILE...
       ppm [flags] FILE...    (the same as ppm view --browser)

Reads and writes ${inputNames("and")}.
Write - in place of a file name for standard input or output.

Commands:
${twoColumns([...COMMANDS].map(([name, { summary }]) => [name, summary]))}

Flags:
${twoColumns([["-h, --help", "show this help; after a command, show its flags"], ["--version", "show the version"]])}

Examples:
  ppm render.ppm
  ppm convert render.ppm render.png
  ppm convert photo.jpg small.ppm --resize 50%
  ppm convert frames spin.gif --fps 30
  ./raytracer | ppm view - --browser
  ppm diff golden.png render.ppm --tolerance 1

The exit status is 0 for success. It is 1 for bad input, a failed check or
images that differ, and 2 for a wrong command line.
`;

export async function main(): Promise<void> {
  const reporter = new Reporter();
  if (host.args.length === 0) {
    reporter.note(OVERVIEW.trimEnd());
    return host.setExitCode(EXIT.usage);
  }
  const status = dispatch(host.args, reporter).pipe(
    Effect.match({
      onSuccess: () => EXIT.fine,
      onFailure(failure): number {
        if (failure._tag === "Reported") return EXIT.failed;
        if (isClosedPipe(failure)) return EXIT.fine;
        reporter.fail(failure);
        return failure._tag === "Usage" ? EXIT.usage : EXIT.failed;
      },
    }),
    Effect.ensuring(Effect.sync(() => reporter.close())),
    Effect.ensuring(stopCatching),
  );
  host.setExitCode(await Effect.runPromise(status));
}

const dispatch = Effect.fnUntraced(
  function* (words: readonly string[], reporter: Reporter): Effect.fn.Return<void, Failure | Reported> {
    const [name, ...rest] = words[0] === "help" ? [...words.slice(1, 2), "--help"] : words;
    if (name === "--help" || name === "-h") return yield* reporter.print(OVERVIEW);
    if (name === "--version") return yield* reporter.print(`ppm ${VERSION}\n`);
    const entry = COMMANDS.get(name);
    if (!entry) return yield* viewFiles(words, name, reporter);
    const { command } = yield* Effect.promise(entry.load);
    yield* run(command, yield* Effect.fromResult(argumentsOf(command, rest)), reporter);
  },
);

/** A command line with no command has to be files that exist, and flags of `view`. */
const viewFiles = Effect.fnUntraced(function* (words: readonly string[], name: string, reporter: Reporter) {
  const { commandOfFiles } = yield* Effect.promise(() => import("./commands/view/command.ts"));
  const parsed = argumentsOf(commandOfFiles, allExist(words) ? ["--", ...words] : words);
  if (Result.isSuccess(parsed)) {
    const { operands } = parsed.success;
    if (operands.length === 0 || !allExist(operands)) return yield* unknownCommand(name);
    return yield* run(commandOfFiles, parsed.success, reporter);
  }
  const { command: convert } = yield* Effect.promise(() => import("./commands/convert/command.ts"));
  const meansView = allExist([name]) && Result.isFailure(argumentsOf(convert, words));
  return yield* (meansView ? parsed.failure : unknownCommand(name));
});

function flagsOf(command: Command): Command["flags"] {
  return { ...command.flags, Other: [QUIET, HELP] };
}

function argumentsOf(command: Command, words: readonly string[]): Result.Result<Arguments, Usage> {
  return Arguments.parse(words, Object.values(flagsOf(command)).flat(), command.foreignFlags);
}

const run = Effect.fnUntraced(function* (command: Command, args: Arguments, reporter: Reporter) {
  const flags = flagsOf(command);
  if (args.has(HELP)) return yield* reporter.print(helpText(command, flags));
  yield* Effect.fromResult(args.refuseTogether(rivalFlags(args.option(raw))));
  reporter.quiet = args.has(QUIET);
  reporter.invocation = {
    args,
    takes: (command.remedyFlags ?? Object.values(flags).flat()).map(({ name }) => `--${name}`),
  };
  yield* Effect.mapError(command.run(args, reporter), (failure) => {
    const lacksVerdict = command.givesVerdict && failure._tag !== "Reported" && isClosedPipe(failure);
    return lacksVerdict ? new Reported({}) : failure;
  });
});

function allExist(words: readonly string[]): boolean {
  return expandWildcards(words).every((word) => statusOf(word) !== undefined);
}

function unknownCommand(word: string): Usage {
  const names = [...COMMANDS.keys()];
  const unknown = `unknown command ${quote(word)}`;
  if (word.includes(".") || statusOf(word)) {
    const help = `to look at a picture, run ppm view ${shellWord(word)} --browser`;
    return statusOf(word)
      ? new Usage({ message: `${unknown}; did you mean ppm convert?`, help })
      : new Usage({ message: `${unknown}, and no file has that name; did you mean ppm convert?` });
  }
  const meant = suggestion(word, [...names, "--help", "--version"]);
  const list = `the commands are ${names.join(", ")}; see ppm --help`;
  return new Usage({ message: `${unknown}; ${meant ? `did you mean ppm ${meant}?` : list}` });
}
