import { decodeNetpbm } from "../../netpbm/decoder.ts";
import type { Reader } from "../code.ts";

export const readNetpbm: Reader = (bytes, options, { recovery }) => decodeNetpbm(bytes, options, recovery);
