// Every version of Vitest builds its `Assertion` on Chai's.

import type { TreeMatchers } from "./types";

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type */
declare global {
  namespace Chai {
    interface Assertion extends TreeMatchers<void> {}
  }
}
