/** What the file system throws, as one-line typed errors. */

import * as Effect from "effect/Effect";
import { IoError } from "../errors.ts";

const REASONS: Partial<Record<string, string>> = {
  EADDRINUSE: "another program uses that port",
  EACCES: "permission denied",
  EBUSY: "another program has it open",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a file with that name already exists",
  EFBIG: "the file is too large",
  EISDIR: "it is a directory",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or directory",
  ENOMEM: "there is not enough memory",
  ENOSPC: "no space left on the device",
  ENOTDIR: "a part of its path is not a directory",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** For the errors to which Deno gives a name and no code. */
const DENO_CODES: Partial<Record<string, string>> = {
  WouldBlock: "EAGAIN",
  BrokenPipe: "EPIPE",
  NotFound: "ENOENT",
  NotCapable: "NotCapable",
};

export function codeOf(thrown: unknown): string | undefined {
  if (!(thrown instanceof Error)) return undefined;
  return DENO_CODES[thrown.name] ?? ("code" in thrown && typeof thrown.code === "string" ? thrown.code : undefined);
}

/** Runtimes put this character in place of bytes that are not UTF-8, and then cannot find the name again. */
export function mayNotBeUtf8(name: string): boolean {
  return name.includes("\ufffd");
}

/** `action` completes the sentence "cannot ...". `reason` is for a code that has no words here. */
export function refusal(
  action: string,
  code: string | undefined,
  { reason = "", help }: { reason?: string; help?: string } = {},
): IoError {
  if (code === "ENOENT" && mayNotBeUtf8(action)) {
    return new IoError({ message: `cannot ${action}: its name is not UTF-8`, code, help: "rename it" });
  }
  const message = `cannot ${action}: ${(code && REASONS[code]) ?? reason}`;
  return new IoError({ message, ...(code && { code }), ...(help && { help }) });
}

export function systemError(action: string, thrown: unknown): IoError {
  return refusal(action, codeOf(thrown), { reason: thrown instanceof Error ? thrown.message : String(thrown) });
}

export function awaited<A>(action: string, call: () => Promise<A>): Effect.Effect<A, IoError> {
  return Effect.tryPromise({ try: call, catch: (thrown) => systemError(action, thrown) });
}

/** For a call whose failure is an answer too. */
export function orUndefined<A>(call: () => A): A | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

export function attempt<A>(action: string, call: () => A): Effect.Effect<A, IoError> {
  return Effect.try({ try: call, catch: (thrown) => systemError(action, thrown) });
}

/** Past a raised limit the runtime may refuse the memory that a file asks for. Every runtime throws a `RangeError`. */
export function orOutOfMemory<A, E>(action: string, effect: Effect.Effect<A, E>): Effect.Effect<A, E | IoError> {
  return Effect.catchDefect(
    effect,
    (defect) =>
      defect instanceof RangeError && /alloc|memory|length/i.test(defect.message)
        ? Effect.fail(refusal(action, "ENOMEM"))
        : Effect.die(defect),
  );
}
