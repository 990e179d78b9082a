import * as Effect from "effect/Effect";
import { type RecoveryFor, recoveryWith } from "./recovery.ts";
import { handleFaults } from "./recovery/handle_faults.ts";
import type { RecoverySettings } from "./settings.ts";

/** For a caller that cannot wait for a module, as a `Sync` function cannot. */
export function bundledRecovery(settings?: RecoverySettings): RecoveryFor {
  return recoveryWith(Effect.succeed(handleFaults), settings);
}
