/// <reference lib="dom" />

/** The only code in the page that is not packed. The page's policy has the hash of what it unpacks. */

import { packedCode } from "./packed_code.ts";

packedCode("page").then((text) => {
  document.body.append(Object.assign(document.createElement("script"), { text }));
  document.body.inert = false;
});
