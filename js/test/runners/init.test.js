const fs = require("node:fs");
const { expectExit } = require("../support/project");
const { Suite } = require("./suite");

const CARD = { a: 'test("card", () => { expect(card("Anvil", 5)).toMatchSnapshot(); });' };

function withConfig(runner, files) {
  const suite = new Suite(runner, CARD);
  fs.rmSync(suite.path(suite.isJest ? "jest.config.js" : "vitest.config.mjs"));
  suite.write(files);
  return suite;
}

test.each([
  ["Jest 30", { "package.json": '{\n  "jest": {\n    "testEnvironment": "jsdom",\n    "transform": {}\n  }\n}\n' }],
  ["Vitest 4", { "vitest.config.mjs": 'export default { test: { environment: "jsdom", globals: true } };\n' }],
])("%s runs with treecheck after init", async (runner, files) => {
  const suite = withConfig(runner, files);
  expectExit(await suite.test("-u"), 0);
  expectExit(suite.treecheck("init"), 0);
  suite.edit("ui.cjs", "card wide", "wide card");
  expect(await suite.test()).toEqual({ code: 0, output: expect.stringContaining("class-order in 1") });
  expect(suite.treecheck("init").output).toContain("it is already there");
});

test.each([
  [
    "jest.config.js",
    "module.exports = {\r\n  // reporters: undefined,\r\n  setupFilesAfterEnv: ['./own.js'],\r\n};\r\n",
    'module.exports = {\r\n  reporters: ["treecheck/jest"],\r\n  // reporters: undefined,\r\n  setupFilesAfterEnv: ["treecheck/setup", \'./own.js\'],\r\n};\r\n',
  ],
  [
    "jest.config.json",
    '{"reporters": ["default", "jest-junit"], "setupFilesAfterEnv": []}',
    '{"reporters": ["treecheck/jest", "jest-junit"], "setupFilesAfterEnv": ["treecheck/setup"]}',
  ],
  [
    "vitest.config.ts",
    'import react from "x";\nexport default defineConfig({\n  plugins: [react()],\n});\n',
    'import { treecheck } from "treecheck/vitest";\nimport react from "x";\nexport default defineConfig({\n  plugins: [treecheck(), react()],\n});\n',
  ],
])("init adds to the lists that %s has", (file, before, after) => {
  const suite = withConfig("Jest 30", { [file]: before });
  expectExit(suite.treecheck("init"), 0);
  expect(suite.read(file)).toBe(after);
});

test.each([
  ["jest.config.js", 'module.exports = { ...require("./base") };'],
  ["jest.config.js", "module.exports = createJestConfig(config);"],
  ["jest.config.js", "module.exports = { reporters: list };"],
  ["jest.config.js", 'module.exports = { projects: ["a"] };'],
  ["vitest.config.js", "export default { css: { postcss: { plugins: [] } } };"],
])("init prints the lines, and leaves %s alone, for %s", (file, text) => {
  const suite = withConfig("Jest 30", { [file]: text });
  expect(suite.treecheck("init").output).toMatch(/was left as it is[^]*treecheck\/(setup|vitest)/);
  expect(suite.read(file)).toBe(text);
});

test("a TypeScript project gets the matchers' types", () => {
  const suite = withConfig("Vitest 4", {
    "vitest.config.mjs": "export default {};\n",
    "tsconfig.json": "{}",
    "src/a.ts": "",
  });
  expect(suite.treecheck("init").output).toContain("Wrote src/treecheck.d.ts");
  expect(suite.read("src/treecheck.d.ts")).toBe('import "treecheck/setup";\n');
});
