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

const OURS = { setup: "treecheck/setup", reporter: "treecheck/jest" };

test.each([
  [
    "Jest 30",
    "jest.config.js",
    "module.exports = {\r\n  // reporters: [],\r\n  setupFilesAfterEnv: ['./ui.cjs'], // Ours.\r\n};\r\n",
    `module.exports = {\r\n  // reporters: [],\r\n  setupFilesAfterEnv: ['./ui.cjs', '${OURS.setup}'], // Ours.\r\n` +
      `  reporters: ['${OURS.reporter}'],\r\n};\r\n`,
  ],
  [
    "Jest 29",
    "jest.config.json",
    '{"reporters": ["summary", "default"], "setupFilesAfterEnv": []}',
    `{"reporters": ["summary", "${OURS.reporter}"], "setupFilesAfterEnv": ["${OURS.setup}"]}`,
  ],
  [
    "Jest 27",
    "package.json",
    '{"devDependencies": {"jest": "27"}}',
    `{"devDependencies": {"jest": "27"}, "jest": { "setupFilesAfterEnv": ["${OURS.setup}"], "reporters": ["${OURS.reporter}"] }}`,
  ],
  [
    "Jest 30",
    "jest.config.js",
    'const own = { projects: [{ displayName: "a" }] };\nmodule.exports = Object.freeze(own);',
    `const own = { projects: [{ displayName: "a", setupFilesAfterEnv: ["${OURS.setup}"] }], reporters: ["${OURS.reporter}"] };\n` +
      "module.exports = Object.freeze(own);",
  ],
  [
    "Vitest 5",
    "vitest.config.ts",
    "import { defineConfig } from 'vitest/config'\nexport default defineConfig(() => ({\n  css: { postcss: { plugins: [] } }\n}))\n",
    "import { defineConfig } from 'vitest/config'\nimport { treecheck } from 'treecheck/vitest'\n" +
      "export default defineConfig(() => ({\n  css: { postcss: { plugins: [] } },\n  plugins: [treecheck()]\n}))\n",
  ],
])("%s: init edits %s in its own style", (runner, file, before, after) => {
  const suite = withConfig(runner, { [file]: before });
  expect(suite.treecheck("init").output).toContain(`Added treecheck to ${file}`);
  expect(suite.read(file)).toBe(after);
});

test.each([
  ['module.exports = { ...require("./base") };', "would have changed `reporters`"],
  ['module.exports = { preset: "./base.js" };', "would have changed `reporters`"],
  ['module.exports = { projects: ["<rootDir>"] };', "a shape that treecheck cannot edit"],
  ['module.exports = require("./base");', "a shape that treecheck cannot edit"],
  ["module.exports = { rootDir: 5 };", "could not read its config"],
])("init leaves %s as it is, and prints the lines", (text, why) => {
  const base = 'module.exports = { reporters: ["default", "summary"] };';
  const suite = withConfig("Jest 30", { "jest.config.js": text, "base.js": base });
  const { output } = suite.treecheck("init");
  expect(output).toContain(why);
  expect(output).toMatch(/treecheck\/setup.*in each project[^]*treecheck\/jest.*at the top/);
  expect(suite.read("jest.config.js")).toBe(text);
});

test("init puts no key into the config of Create React App", () => {
  const manifest = '{"scripts": {"test": "react-scripts test"}, "jest": {}}';
  const suite = withConfig("Jest 27", { "package.json": manifest });
  expect(suite.treecheck("init").output).toMatch(/src\/setupTests\.js[^]*--reporters=treecheck\/jest/);
  expect(suite.read("package.json")).toBe(manifest);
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
