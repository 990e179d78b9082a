/** Redraws a file as it changes, on the terminal's alternate screen, which leaves what was there untouched. */

import * as Effect from "effect/Effect";
import { encodeText } from "../../../bytes/bytes.ts";
import { printable } from "../../../bytes/text.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { Size } from "../../../image/image.ts";
import { inFile, type IoError } from "../../errors.ts";
import { host } from "../../host/current.ts";
import { writeNow } from "../../host/descriptor.ts";
import { withInput } from "../../host/input.ts";
import { statusOf } from "../../host/paths.ts";
import { beforeDying } from "../../host/signals.ts";
import { orUndefined } from "../../host/system_error.ts";
import { terminalSize } from "../../host/terminal.ts";
import { displayName, findingOf } from "../../report/finding.ts";
import type { Reporter } from "../../report/reporter.ts";
import { type Viewing, withPicture } from "./picture.ts";
import type { Protocol } from "./protocols.ts";

const POLL_MS = 200;
/** The alternate screen, with the cursor hidden and long lines cut off. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[?2026l\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

/** Ends only with a signal, or when the terminal has gone. `room` is asked again for each drawing. */
export function watch(
  viewing: Viewing,
  protocol: Protocol,
  room: () => Size,
  reporter: Reporter,
): Effect.Effect<never, IoError> {
  const { file } = viewing;
  let drawnFor = "";
  let drawing = "";

  const redraw = Effect.fnUntraced(function* () {
    let size = "";
    let remark = "";
    const onWarning = ({ message }: Finding): void => void (remark ||= message);
    const read = withInput(
      file,
      (chunks) =>
        withPicture(
          chunks,
          { ...viewing, readOptions: { ...viewing.readOptions, onWarning } },
          room(),
          reporter,
          ({ picture, original }) =>
            Effect.map(protocol.draw(picture), (text) => {
              drawing = text;
              size = `${original.width}x${original.height}`;
            }),
        ),
    );
    // A file that is being written again is empty for a moment, so the last picture stays.
    yield* Effect.catch(
      Effect.mapError(read, inFile(file)),
      (failure) => Effect.sync(() => remark = findingOf(failure).message),
    );
    const status = [displayName(file), size, "Ctrl-C ends", printable(remark)].filter(Boolean).join(" | ");
    // A terminal that knows mode 2026 shows the clearing and the drawing as one change.
    yield* reporter.print(`\x1b[?2026h\x1b[H\x1b[2J${drawing}${status.slice(0, terminalSize().columns)}\x1b[?2026l`);
  });

  const poll = Effect.suspend(() => {
    const state = JSON.stringify([statusOf(file), terminalSize()]);
    if (state === drawnFor) return Effect.sleep(POLL_MS);
    drawnFor = state;
    return Effect.andThen(redraw(), Effect.sleep(POLL_MS));
  });

  const send = (text: string): void => orUndefined(() => writeNow(host.stdout, encodeText(text)));
  const leave = (): void => send(LEAVE);
  const onCtrlZ = (): void => {
    leave();
    host.suspend();
    send(ENTER);
    drawnFor = "";
  };
  return Effect.acquireUseRelease(
    Effect.sync(
      () => [beforeDying(leave), ...host.system === "windows" ? [] : [host.onSignal("SIGTSTP", onCtrlZ)], leave],
    ),
    () => Effect.andThen(reporter.print(ENTER), Effect.forever(poll)),
    (cleanUps) => Effect.sync(() => cleanUps.forEach((cleanUp) => cleanUp())),
  );
}
