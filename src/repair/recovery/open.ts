import * as Effect from "effect/Effect";
import { latin1 } from "../../bytes/bytes.ts";
import { BadMagic, type Nonconforming } from "../../errors/errors.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { locatorOptions } from "../../netpbm/open_file.ts";
import { Input } from "../../parser/input.ts";
import { binaryPlace } from "../../parser/places.ts";
import { UTF16_FOUND, UTF8_MARK_FOUND } from "../mistakes/departures.ts";
import { FORTRAN_RECORDS } from "../mistakes/layout.ts";
import { byteOrderMark } from "../preamble.ts";
import { detectUtf16, transcode, utf16Length } from "../text_encoding.ts";
import type { Context } from "./context.ts";
import { detectRecords, withoutMarks } from "./fortran_records.ts";

/** For a file that does not start with a magic number. It settles the text encoding, and reads any byte-order mark. */
export const openText: (context: Context) => Effect.Effect<Context, Nonconforming | BadMagic> = /* @__PURE__ */ Effect
  .fnUntraced(
    function* (context: Context): Effect.fn.Return<Context, Nonconforming | BadMagic> {
      const { input: bytes, findings } = context;
      yield* bytes.fill(6);
      const order = detectRecords(bytes.bytes);
      if (order) {
        const place = binaryPlace(bytes, 0, 4);
        if (findings.mode !== "repair") {
          const found = latin1(bytes.bytes, 0, 2);
          return yield* new BadMagic({
            ...place,
            ...withRepair(FORTRAN_RECORDS, true),
            found,
            detected: "Fortran records",
          });
        }
        yield* findings.repaired(FORTRAN_RECORDS, place);
        bytes.locator.leaveText();
        return { ...context, input: new Input(withoutMarks(bytes, order)) };
      }
      const utf16 = detectUtf16(bytes.bytes);
      let input = bytes;
      if (utf16) {
        const place = binaryPlace(bytes, 0, 2);
        bytes.locator.leaveText();
        input = new Input(transcode(bytes, utf16), { ...locatorOptions(findings.mode), originalLength: utf16Length });
        yield* findings.tolerateWithWarning("TextEncoding", UTF16_FOUND, place);
      }
      if (yield* byteOrderMark(input)) {
        input.locator.skipMark(input.offset);
        if (!utf16) {
          yield* findings.tolerateWithWarning("TextEncoding", UTF8_MARK_FOUND, binaryPlace(input, 0, input.offset));
        }
      }
      return { ...context, input, utf16: utf16 !== undefined };
    },
  );
