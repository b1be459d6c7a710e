// `treecheck/setup` as an ES module: for Vitest, and for a Jest file that imports it.

import "./matchers/vitest-types.js";
import type { Vitest } from "./runners/vitest-setup.js";

export type * from "./setup.js";

if ("__vitest_worker__" in globalThis) {
  const [{ setUpVitest }, vitest] = await Promise.all([import("./runners/vitest-setup.js"), import("vitest")]);
  setUpVitest(vitest as unknown as Vitest);
} else {
  await import("./setup.js");
}
