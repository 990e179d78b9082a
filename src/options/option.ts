/**
 * The record that describes an option. Its type, its check, its flags, their help, and the words in which a remedy prints it
 * all come from that record.
 */

/** A flag with no value. */
export interface Switch {
  readonly name: string;
  readonly short?: string;
  readonly help: string;
  /** What other programs call it. These are not accepted, but lead to it. */
  readonly elsewhere?: readonly string[];
}

export interface ValueFlag<A> extends Switch {
  /** Stands for the value in the help. */
  readonly placeholder: string;
  /** Completes the sentence "expected ...". */
  readonly expected: string;
  /** `undefined` if the text is no such value. */
  readonly parse: (text: string) => A | undefined;
}

export type Flag = Switch | ValueFlag<unknown>;

/** If an option has several flags, each gives some fields of its value. */
type Part<Value> = Value extends readonly unknown[] ? Value : Value extends object ? Partial<Value> : Value;

interface Extras<Value> {
  /** The flag's own text for a value of the option, or whether a switch is on. By default, the value as it is. */
  print?(value: Value): string | number | boolean | undefined;
  /** What is wrong with giving this flag, in view of what the other flags of the option have given. */
  faultIn?(value: Part<Value>): { readonly message: string; readonly help?: string } | undefined;
  /** It may be given several times, and the option is then an array. */
  readonly repeats?: boolean;
}

export type OptionFlag<Value> = Extras<Value> & (ValueFlag<Part<Value>> | (Switch & { readonly sets: Part<Value> }));

export interface Option<Value> {
  /** Throws `InvalidOption`, with the name that the caller has used. */
  check(value: Value, name: string): unknown;
  readonly flags: readonly OptionFlag<Value>[];
  /** For names that people try in a program: how to write each. The names of the flags lead to the option anyway. */
  readonly elsewhere?: Readonly<Record<string, string>>;
  /** If only some output formats list it: what it asks of one, such as "a resolution". */
  readonly needs?: string;
  /** Records keep the order in which they are written. */
  readonly order: number;
}

/** Records, by the names of their options. */
export type OptionTable = Readonly<Record<string, Option<unknown>>>;

/** The object of options that a table, or a module of records, describes. */
export type OptionsOf<Table extends OptionTable> = {
  readonly [Name in keyof Table]?: Parameters<Table[Name]["check"]>[0];
};

let count = 0;

/** It takes a function, so that a bundler can remove a record that is not used, with all the calls in it. */
export function option<Fields extends object>(make: () => Fields): Fields & Pick<Option<unknown>, "order"> {
  return { ...make(), order: count++ };
}

/** The same records in the order in which they are written. A module lists its exports by name. */
export function inOrder<Table extends OptionTable>(records: Table): Table;
export function inOrder(records: OptionTable): OptionTable {
  return Object.fromEntries(Object.entries(records).sort(([, a], [, b]) => a.order - b.order));
}

/** Whether an option with this value asks for anything. `false`, `[]` and `{}` do not. */
export function isGiven(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).some(isGiven);
  return value !== undefined && value !== false;
}

/** A flag, with its value if it takes one. */
export type FlagWords = readonly [flag: string, value?: string];

/** The flags that would give these options. */
export function asFlags(options: object, table: OptionTable): FlagWords[] {
  return Object.entries(table).flatMap(([name, { flags }]) => {
    const value: unknown = Reflect.get(options, name);
    return value === undefined ? [] : flags.flatMap((flag) => wordsOf(flag, value));
  });
}

function wordsOf(flag: OptionFlag<unknown>, value: unknown): FlagWords[] {
  const printed = flag.print ? flag.print(value) : "sets" in flag ? value === flag.sets : value;
  if (printed === undefined || printed === false) return [];
  if (printed === true) return [[`--${flag.name}`]];
  return [printed].flat().map((each) => [`--${flag.name}`, `${each}`]);
}
