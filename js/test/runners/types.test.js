const fs = require("node:fs");
const path = require("node:path");
const { expectExit, PACKAGE } = require("../support/project");
const { Suite } = require("./suite");

const USES = `import { capture, textBlocks } from "treecheck";
import "treecheck/setup";
const view = document.body.firstChild;
expect(view).toMatchTree({ level: "outline" });
expect(view).not.toHaveContent({ in_order: ["a", /b/], has: [{ role: "button" }] });
expect(view).toPassAudit();
capture(view);
textBlocks(view).join();
expect(view).toMatchTree({ redact: ["year", /v\\d/], ignore_props: "on*" });
// @ts-expect-error The key is misspelt.
expect(view).toHaveContent({ has: { roel: "button" } });
// @ts-expect-error There is no such level.
expect(view).toMatchTree({ level: "all" });
`;

test.each([
  ["Jest 30", "uses.cts", 'import { expect } from "@jest/globals";'],
  // The shape of @types/jest.
  [
    "Jest 29",
    "uses.cts",
    "declare const expect: <T>(it: T) => jest.Matchers<void, T> & { not: jest.Matchers<void, T> };",
  ],
  ["Vitest 3", "uses.mts", 'import { expect } from "vitest";'],
  ["Vitest 5", "uses.mts", 'import { expect } from "vitest";'],
])("the matchers have types in %s", async (runner, file, start) => {
  const suite = new Suite(runner, {});
  for (const name of runner === "Jest 30" ? ["@jest", "expect"] : []) {
    fs.symlinkSync(path.join(PACKAGE, "node_modules", name), suite.path("node_modules", name), "junction");
  }
  suite.write({ [file]: `${start}\n${USES}` });
  const tsc = path.join(PACKAGE, "node_modules/typescript/bin/tsc");
  expectExit(await suite.run([tsc, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", file]), 0);
});
