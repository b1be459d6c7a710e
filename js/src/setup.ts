// `treecheck/setup` for Jest's setupFilesAfterEnv.

import type {} from "expect";
import type { TreeMatchers } from "./matchers/types";
import type * as Setup from "./runners/jest-setup";

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars */
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends TreeMatchers<R> {}
  }
}

declare module "expect" {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends TreeMatchers<R> {}
}

/* eslint-disable @typescript-eslint/no-require-imports */
// Jest answers this name itself, whether or not the package is installed.
const { expect, jest: own } = require("@jest/globals") as {
  expect: Setup.Expect;
  jest: { unmock(file: string): void; isMockFunction(value: unknown): boolean };
};

// With `automock`, each module of this package has to be let off by name.
if (own.isMockFunction((require("./probe") as { peek: unknown }).peek)) {
  const { readdirSync } = require("fs") as typeof import("node:fs");
  for (const folder of [".", "matchers", "runners"]) {
    const files = readdirSync(`${__dirname}/${folder}`).filter((file) => file.endsWith(".js"));
    for (const file of files) own.unmock(`${__dirname}/${folder}/${file}`);
  }
}
(require("./runners/jest-setup") as typeof Setup).setUpJest(expect);
