import { COMMAND, LINUX } from "./harness.ts";

const runtime = new TextDecoder().decode(new Deno.Command(COMMAND[0], { args: ["--version"] }).outputSync().stdout);

/** Deno 2.5 never shows a program a name that is not UTF-8. */
export const ANY_BYTES_IN_NAMES = { ignore: LINUX.ignore || runtime.startsWith("deno 2.5.") };
