/** What our start-up is measured against. */

import "effect/Effect";
import "effect/Stream";
