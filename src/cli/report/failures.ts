import * as Effect from "effect/Effect";
import { type Failure, isClosedPipe, Reported } from "../errors.ts";
import type { Reporter } from "./reporter.ts";

/** Counts the failures of a command that goes on with the next file after each. */
export class Failures {
  count = 0;
  readonly #reporter: Reporter;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  report(failure: Failure): void {
    this.count++;
    this.#reporter.fail(failure);
  }

  /** For a failure that the command has shown in its own way. */
  countOne(): void {
    this.count++;
  }
}

/** Runs `work`, and fails at its end if it has counted a failure. A pipe that closes later does not hide that. */
export function goingOnAfterFailures(
  reporter: Reporter,
  work: (failures: Failures) => Effect.Effect<void, Failure>,
): Effect.Effect<void, Failure | Reported> {
  const failures = new Failures(reporter);
  return Effect.matchEffect(work(failures), {
    onSuccess: () => failures.count > 0 ? Effect.fail(new Reported({})) : Effect.void,
    onFailure: (failure) => Effect.fail(failures.count > 0 && isClosedPipe(failure) ? new Reported({}) : failure),
  });
}
