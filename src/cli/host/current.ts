import { denoHost, isDeno } from "./deno.ts";
import type { Host } from "./host.ts";
import { nodeHost } from "./node.ts";

export const host: Host = isDeno() ? denoHost() : nodeHost();
