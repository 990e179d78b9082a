/** The words for departures from the manual that need no details. */

import type { Explanation } from "../../errors/place.ts";

export const LEADING_TEXT: Explanation = {
  message: "blank lines or comments come before the magic number, which must be the first two bytes",
  help: "move comments to the line after the magic number",
};

export const LOWER_CASE_MAGIC: Explanation = {
  message: "the magic number is in lower case",
  help: "write it with a capital P",
};

export const RASTER_COMMENT: Explanation = {
  message: "there is a comment after the header, but only the header may have comments",
  help: "move comments to the line after the magic number",
};

export const SIGNED_SAMPLE: Explanation = {
  message: "a sample has a sign; expected digits only",
  help: "print samples as unsigned integers",
};

export const NO_FINAL_NEWLINE: Explanation = {
  message: "the last sample has no whitespace after it, so it may have been cut short",
  help: "end the file with a newline",
};

export const PADDING: Explanation = {
  message: "whitespace follows a raw raster; expected the next image or the end of input",
  help: "write nothing after the last sample, not even a newline",
};

export const SEVERAL_PLAIN_IMAGES: Explanation = {
  message: "a plain image shares its file with another image; a plain file holds exactly one",
  help:
    "use the raw format for several images, or write each image to its own file; check that the file is not opened for appending",
};

export const UTF8_MARK_FOUND: Explanation = {
  message: "the file starts with a UTF-8 byte-order mark, which most readers refuse",
  help: "save it as ASCII, or as UTF-8 without a mark",
};

export const UTF16_FOUND: Explanation = {
  message: "the file is UTF-16 text, which most readers refuse; expected ASCII",
  help:
    "the > of Windows PowerShell writes UTF-16; redirect in cmd.exe instead, or let your program write the file itself",
};

export const FILLER: Explanation = {
  message: "Ctrl-Z or NUL bytes follow the raster; expected the next image or the end of input",
  help: "write nothing after the image",
};

export const TOUCHING_COMMENT: Explanation = {
  message:
    "a comment touches the number before it; it was read as a newline, although the manual says to ignore it completely",
  help: "put each comment on its own line",
};

export const REST_OF_LINE: Explanation = {
  message:
    "the header should end with one whitespace byte, but its last line has more; the rest of that line was skipped",
  help: "end the header with a single LF: no CR, space or comment; on Windows, open the file in binary mode",
};

export const TO_STANDARD_ERROR = "print progress and other messages to standard error, not into the image";
