/**
 * The `ppm` command: converts, inspects, checks, shows and compares Netpbm images. Loading this module runs it.
 *
 * ```sh
 * deno run -RW cli.ts convert render.ppm render.png
 * deno run -RW cli.ts --help
 * ```
 *
 * @module
 */

import "./src/cli/host/minimum_runtime.ts";
import "./src/cli/host/no_async_context.ts";
import { main } from "./src/cli/main.ts";

await main();
