import { printable } from "../../bytes/text.ts";
import { host } from "./current.ts";
import { matches } from "./wildcards.ts";

/** Words for a command line that a user will copy from a help line. */

/** More files than this are written as a wildcard, if one matches exactly these. */
const MOST_NAMED = 6;
const SAFE = host.system === "windows" ? /^[\w.\/\\:+=-]+$/ : /^[\w.\/:%+=,@-]+$/;

export function shellWord(word: string): string {
  const text = printable(word);
  if (SAFE.test(text)) return text;
  return host.system === "windows" ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A path that starts with a dash would be taken for a flag. */
export function shellPath(path: string): string {
  return shellWord(path.startsWith("-") && path !== "-" ? `./${path}` : path);
}

export function shellFiles(paths: readonly string[]): string {
  const pattern = paths[0].replace(/\d+(?=\D*$)/, "*");
  const fits = paths.length > MOST_NAMED && SAFE.test(paths[0]) &&
    inShellOrder(matches(pattern)).join("\0") === paths.join("\0");
  return fits ? pattern : paths.map(shellPath).join(" ");
}

/** On Windows, we expand wildcards ourselves. */
function inShellOrder(names: string[]): string[] {
  return host.system === "windows" ? names : names.sort();
}
