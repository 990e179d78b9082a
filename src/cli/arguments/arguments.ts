/** Turns the words of a command line into flags and operands. The only file that knows the argument parser. */

import * as Result from "effect/Result";
import { parseArgs } from "node:util";
import { suggestion } from "../../bytes/spelling.ts";
import { quote } from "../../bytes/text.ts";
import type { Flag, Option, OptionsOf, OptionTable, ValueFlag } from "../../options/option.ts";
import { Usage } from "../errors.ts";
import { shellWord } from "../host/shell_words.ts";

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
    const options = Object.fromEntries(flags.map((flag) => {
      const type = "parse" in flag ? "string" as const : "boolean" as const;
      return [flag.name, { type, ...(flag.short && { short: flag.short }) }];
    }));
    // Not strict, because its own messages differ between runtimes and suggest nothing.
    const { tokens } = parseArgs({ args: [...words], options, strict: false, tokens: true });
    const parsed = new Arguments();
    for (const token of tokens) {
      if (token.kind === "positional") parsed.operands.push(token.value);
      if (token.kind !== "option") continue;
      const flag = flags.find(({ name }) => name === token.name);
      const word = token.rawName.startsWith("--") ? token.rawName : words[token.index];
      // Or -output would be -o with the value "utput".
      if (!flag || (/^-[a-z]{2,}$/.test(word) && flagsMeant(word, flags).length > 0)) {
        return unknownFlag(word, flags, foreign);
      }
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
  get<A>(flag: ValueFlag<A>): A | undefined {
    return this.#all(flag).at(-1);
  }

  #all<A>(flag: ValueFlag<A>): A[] {
    return (this.#given.get(flag) ?? []).map(flag.parse).filter((value) => value !== undefined);
  }

  /** The value that the flags of an option give it. */
  option<Value>(record: Option<Value>): Value | undefined;
  option({ flags }: Option<unknown>): unknown {
    const parts = flags.filter((flag) => this.has(flag)).map((flag) => {
      if ("sets" in flag) return flag.sets;
      return flag.repeats ? this.#all(flag) : this.get(flag);
    });
    return parts.length > 1 ? Object.assign({}, ...parts) : parts[0];
  }

  /** All the options of a table. It fails if a flag does not go with the other flags of its option. */
  options<Table extends OptionTable>(table: Table): Result.Result<OptionsOf<Table>, Usage>;
  options(table: OptionTable): Result.Result<object, Usage> {
    const options: Record<string, unknown> = {};
    for (const [name, record] of Object.entries(table)) {
      const value = this.option(record);
      const fault = record.flags.filter((flag) => this.has(flag)).map((flag) => flag.faultIn?.(value)).find(Boolean);
      if (fault) return usage(fault.message, fault.help);
      if (value !== undefined) options[name] = value;
    }
    return Result.succeed(options);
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

/** There are several if other programs use the word for different things. */
function flagsMeant(word: string, flags: readonly Flag[]): Flag[] {
  const namesOf = ({ name, elsewhere = [] }: Flag): string[] => [name, ...elsewhere];
  const meant = suggestion(word.replace(/^-+/, ""), flags.flatMap(namesOf));
  const named = flags.filter(({ name }) => name === meant);
  return named.length > 0 ? named : flags.filter((flag) => namesOf(flag).some((name) => name === meant));
}

function unknownFlag(word: string, flags: readonly Flag[], foreign: readonly Flag[]): Result.Result<never, Usage> {
  if (foreign.some(({ name }) => word === `--${name}`)) {
    return usage(
      `unknown flag ${quote(word)}; it is a flag of ppm convert`,
      "convert the file first, and then use the result here",
    );
  }
  const meant = flagsMeant(word, flags);
  if (meant.length === 0) return usage(`unknown flag ${quote(word)}; --help lists the flags`);
  const helps = meant.map((flag) =>
    `--${flag.name}${"placeholder" in flag ? ` ${flag.placeholder}` : ""}: ${flag.help}`
  );
  const names = meant.map(({ name }) => `--${name}`).join(" or ");
  return usage(`unknown flag ${quote(word)}; did you mean ${names}?`, helps.join(". "));
}
