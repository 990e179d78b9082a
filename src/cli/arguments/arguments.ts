/** Turns the words of a command line into flags and operands. The only file that knows the argument parser. */

import * as Result from "effect/Result";
import { suggestion } from "../../bytes/spelling.ts";
import { quote } from "../../bytes/text.ts";
import { Usage } from "../errors.ts";
import { shellWord } from "../host/shell_words.ts";
import { parseArgs } from "node:util";

export interface Switch {
  readonly name: string;
  readonly short?: string;
  /** An earlier name, which still works. */
  readonly formerly?: string;
  readonly help: string;
  /** What other programs call it. These are not accepted, but lead to it. */
  readonly elsewhere?: readonly string[];
}

/** A flag that takes a value. */
export interface Option<A> extends Switch {
  /** Stands for the value in the help. */
  readonly placeholder: string;
  /** Completes the sentence "expected ...". */
  readonly expected: string;
  /** `undefined` if the text is no such value. */
  readonly parse: (text: string) => A | undefined;
}

export type Flag = Switch | Option<unknown>;

/** A command line whose flags all exist and have good values. */
export class Arguments {
  readonly operands: string[] = [];
  readonly #given = new Map<Flag, string[]>();

  /** `foreign` are flags of `convert` that people also try on other commands. */
  static parse(
    words: readonly string[],
    flags: readonly Flag[],
    foreign: readonly Flag[] = [],
  ): Result.Result<Arguments, Usage> {
    const options = Object.fromEntries(flags.flatMap((flag) => {
      const type = "parse" in flag ? "string" as const : "boolean" as const;
      return [[flag.formerly ?? flag.name, { type }], [flag.name, { type, ...(flag.short && { short: flag.short }) }]];
    }));
    // Not strict, because its own messages differ between runtimes and suggest nothing.
    const { tokens } = parseArgs({ args: [...words], options, strict: false, tokens: true });
    const parsed = new Arguments();
    for (const token of tokens) {
      if (token.kind === "positional") parsed.operands.push(token.value);
      if (token.kind !== "option") continue;
      const flag = flags.find(({ name, formerly }) => name === token.name || formerly === token.name);
      const word = token.rawName.startsWith("--") ? token.rawName : words[token.index];
      // Or -output would be -o with the value "utput".
      if (!flag || (/^-[a-z]{2,}$/.test(word) && flagMeant(word, flags))) return unknownFlag(word, flags, foreign);
      const forgotten = !token.inlineValue && token.value?.startsWith("--");
      const fault = faultOf(flag, forgotten ? undefined : token.value);
      if (fault) return usage(`--${flag.name} ${fault}`);
      parsed.#given.set(flag, [...parsed.#given.get(flag) ?? [], token.value ?? ""]);
    }
    return Result.succeed(parsed);
  }

  has(flag: Flag): boolean {
    return this.#given.has(flag);
  }

  /** The last value given. */
  get<A>(option: Option<A>): A | undefined {
    return this.all(option).at(-1);
  }

  all<A>(option: Option<A>): A[] {
    return (this.#given.get(option) ?? []).map(option.parse).filter((value) => value !== undefined);
  }

  /** The flags that were given, such as "--strict". */
  given(): string[] {
    return [...this.#given.keys()].map(({ name }) => `--${name}`);
  }

  /** The flags that were given, as words for a shell, without these. */
  flagsExcept(...left: readonly Flag[]): string[] {
    return this.flagsAmong([...this.#given.keys()].filter((flag) => !left.includes(flag)));
  }

  /** Those of these flags that were given, as words for a shell. */
  flagsAmong(flags: readonly Flag[]): string[] {
    return flags.flatMap((flag) =>
      this.#given.get(flag)?.map((value) => `--${flag.name}${"parse" in flag ? ` ${shellWord(value)}` : ""}`) ?? []
    );
  }

  /** Fails if both flags of any of these pairs were given. */
  refuseTogether(pairs: readonly (readonly [string, string])[]): Result.Result<void, Usage> {
    const given = this.given();
    const clash = pairs.find((pair) => pair.every((flag) => given.includes(flag)));
    return clash ? usage(`${clash[0]} and ${clash[1]} cannot be used together; leave one out`) : Result.void;
  }
}

export function usage(message: string, help?: string): Result.Result<never, Usage> {
  return Result.fail(new Usage({ message, help }));
}

function faultOf(flag: Flag, value: string | undefined): string | undefined {
  if (!("parse" in flag)) return value === undefined ? undefined : "takes no value";
  if (value === undefined) return `needs a value: ${flag.expected}`;
  return flag.parse(value) === undefined ? `is ${quote(value)}; expected ${flag.expected}` : undefined;
}

function flagMeant(word: string, flags: readonly Flag[]): Flag | undefined {
  const namesOf = ({ name, formerly = name, elsewhere = [] }: Flag): string[] => [name, formerly, ...elsewhere];
  const meant = suggestion(word.replace(/^-+/, ""), flags.flatMap(namesOf));
  return flags.find((flag) => namesOf(flag).some((name) => name === meant));
}

function unknownFlag(word: string, flags: readonly Flag[], foreign: readonly Flag[]): Result.Result<never, Usage> {
  if (foreign.some(({ name }) => word === `--${name}`)) {
    return usage(
      `unknown flag ${quote(word)}; it is a flag of ppm convert`,
      "convert the file first, and then use the result here",
    );
  }
  const meant = flagMeant(word, flags);
  if (!meant) return usage(`unknown flag ${quote(word)}; --help lists the flags`);
  const form = `--${meant.name}${"placeholder" in meant ? ` ${meant.placeholder}` : ""}`;
  return usage(`unknown flag ${quote(word)}; did you mean --${meant.name}?`, `${form}: ${meant.help}`);
}
