import * as Effect from "effect/Effect";
import { encodeText } from "../../bytes/bytes.ts";
import { plural } from "../../bytes/text.ts";
import type { Finding, Severity } from "../../errors/diagnostic.ts";
import type { Failure, IoError } from "../errors.ts";
import { host } from "../host/current.ts";
import { writeAll, writeNow } from "../host/descriptor.ts";
import { showsColor } from "../host/terminal.ts";
import { displayName, findingAsJson, findingAsText, findingOf } from "./finding.ts";
import { ProgressLine } from "./progress.ts";
import type { Invocation } from "./remedies.ts";

/** The decoder warns once a kind for each image, which in a video is still once a frame. */
const WARNINGS_OF_A_KIND = 5;

/** All that a command says: results on standard output, and diagnostics and progress on standard error. */
export class Reporter {
  /** Leave out progress, warnings and notes. */
  quiet = false;

  /** It decides how a remedy is written. */
  invocation: Invocation | undefined;

  /** Goes before the progress of a file, to say where in a batch it is. */
  stage = "";

  readonly #progress = new ProgressLine(writeToStderr);
  readonly #warnings = new Map<string, number>();

  print(text: string): Effect.Effect<void, IoError> {
    return Effect.suspend(() => {
      this.#progress.erase();
      return writeAll(host.stdout, encodeText(text), "standard output");
    });
  }

  progress(describe: () => string): void {
    if (!this.quiet) this.#progress.update(() => this.stage + describe());
  }

  note(text: string): void {
    if (!this.quiet) this.#say(`${text}\n`);
  }

  show(severity: Severity, finding: Finding, file?: string): void {
    if (this.quiet && severity !== "error") return;
    this.#say(findingAsText(severity, finding, file, this.invocation, showsColor("stderr")));
  }

  asJson(finding: Finding, file: string | undefined): Record<string, unknown> {
    return findingAsJson(finding, file, this.invocation);
  }

  fail(failure: Failure): void {
    this.#sumUpWarnings();
    this.show("error", findingOf(failure), failure._tag === "BadFile" ? failure.file : undefined);
  }

  /** Shows the first few warnings of each kind about a file, and counts the rest. */
  warn(warning: Finding, file: string): void {
    if (this.#admits(file, `${warning._tag} warning`)) this.show("warning", warning, file);
  }

  /** The same for a note that each image of a file may have. */
  noteAbout(file: string, topic: string, text: string): void {
    if (this.#admits(file, `${topic} note`)) this.note(`${displayName(file)}: ${text}`);
  }

  #admits(file: string, kind: string): boolean {
    const key = `${kind}\0${file}`;
    const count = (this.#warnings.get(key) ?? 0) + 1;
    this.#warnings.set(key, count);
    return count <= WARNINGS_OF_A_KIND;
  }

  close(): void {
    this.#sumUpWarnings();
    this.#progress.erase();
  }

  #sumUpWarnings(): void {
    for (const [key, count] of this.#warnings) {
      const [kind, file] = key.split("\0");
      const hidden = count - WARNINGS_OF_A_KIND;
      if (hidden > 0) this.note(`${displayName(file)}: ${plural(hidden, `more ${kind}`)} not shown`);
    }
    this.#warnings.clear();
  }

  #say(text: string): void {
    this.#progress.erase();
    writeToStderr(text);
  }
}

function writeToStderr(text: string): void {
  try {
    writeNow(host.stderr, encodeText(text));
  } catch {
    // There is nowhere left to report this, and it is no reason to give up the work.
  }
}
