// `treecheck/setup` for Jest's setupFilesAfterEnv.

import type {} from "expect";
import type { TreeMatchers } from "./matchers/types";
import { type Expect, setUpJest } from "./runners/jest-setup";

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends TreeMatchers<R> {}
  }
}

declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends TreeMatchers<R> {}
}

// Jest answers this name itself, whether or not the package is installed.
// eslint-disable-next-line @typescript-eslint/no-require-imports
setUpJest((require("@jest/globals") as { expect: Expect }).expect);
