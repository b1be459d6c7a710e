// Ways to run a suite, other than once with both lines in its config.

const fs = require("node:fs");
const { expectExit } = require("../support/project");
const { Suite } = require("./suite");

const CARD = 'test("card", () => { expect(card("Anvil", 5)).toMatchSnapshot(); });\n';
const SNAP = "__snapshots__/a.test.js.snap";

async function changed(runner, tests = { a: CARD }) {
  const suite = new Suite(runner, tests);
  expectExit(await suite.test("-u"), 0);
  suite.edit("ui.cjs", "Pay", "Buy");
  return suite;
}

test.each(["Jest 29", "Jest 30"])("%s: the reporter alone gives the summary, from workers too", async (runner) => {
  const suite = await changed(runner, {
    a: CARD.replace('"card"', '"a `card`"'),
    b: CARD.replace("Snapshot", "InlineSnapshot"),
  });
  suite.configure({ isOn: false });
  const { output } = await suite.test("--reporters=treecheck/jest", "--maxWorkers=2", "--no-cache", "--coverage");
  expect(output.match(/"Pay" → "Buy"/g)).toHaveLength(1);
  expect(output).not.toContain("<section");
  expectExit(suite.treecheck("update"), 0);
  expectExit(await suite.test(), 0);
});

test.each(["Jest 30", "Vitest 4"])("%s: without the binary or the addon, a failure is still told", async (runner) => {
  const suite = await changed(runner);
  const run = (name) => suite.run(suite.command([]), { env: { ...suite.env, [name]: suite.path("missing") } });
  const [noBinary, noAddon] = [await run("TREECHECK_BIN"), await run("TREECHECK_ADDON")];
  for (const { code, output } of [noBinary, noAddon])
    expect([code, output]).toEqual([1, expect.stringContaining('"Pay" → "Buy"')]);
  expect(noBinary.output).toContain("ENOENT");
});

test("a runner with other private fields is left alone, and that is said once", async () => {
  const suite = await changed("Jest 30", { a: CARD, b: CARD });
  suite.write({
    "other.js":
      'const state = expect.getState().snapshotState; Object.defineProperty(state, "snapshotPath", { value: "" });',
  });
  suite.configure({ more: { setupFilesAfterEnv: ["./other.js", "treecheck/setup"] } });
  const { code, output } = await suite.test("--runInBand");
  expect(code).toBe(1);
  expect(output.match(/treecheck: this version of the test runner/g)).toHaveLength(1);
});

test("two projects that give one entry two texts leave it alone", async () => {
  const suite = await changed("Jest 30");
  suite.edit("a.test.js", '"Anvil"', "TITLE");
  const project = (TITLE) => ({
    displayName: TITLE,
    globals: { TITLE },
    testEnvironment: "jsdom",
    transform: {},
    setupFilesAfterEnv: ["treecheck/setup"],
  });
  suite.configure({ more: { projects: [project("ios"), project("android")] } });
  expectExit(await suite.test(), 1);
  expect(suite.treecheck("update").output).toContain("the run gave it two different texts");
  expect(suite.read(SNAP)).toContain("Anvil");
});

test("a file with CRLF line ends keeps them", async () => {
  const suite = await changed("Jest 30");
  suite.edit(SNAP, "\n", "\r\n");
  const before = suite.read(SNAP);
  expectExit(await suite.test(), 1);
  expectExit(suite.treecheck("update", "--dry-run"), 0);
  expect(suite.read(SNAP)).toBe(before);
  expectExit(suite.treecheck("update"), 0);
  expect(suite.read(SNAP)).toBe(before.replace("Pay", "Buy"));
});

test("a Vitest test that skips itself after a failed snapshot still fails the run", async () => {
  const suite = await changed("Vitest 4");
  suite.edit("a.test.js", "() => { expect", "({ skip }) => { expect");
  suite.edit("a.test.js", "Snapshot();", "Snapshot(); skip();");
  expectExit(await suite.test(), 1);
});

test.each(["Jest 29", "Vitest 5"])("%s: in watch mode, failures are told and can be accepted", async (runner) => {
  const suite = await changed(runner);
  const { next } = suite.start([suite.script, suite.isJest ? "--watchAll" : "--watch"], { env: suite.env });
  await next(suite.isJest ? /"Pay" → "Buy"[^]*Ran all test suites/ : /"Pay" → "Buy"[^]*Watching for file changes/);
  expectExit(suite.treecheck("update"), 0);
  // Neither runner watches its snapshot files.
  fs.appendFileSync(suite.path("a.test.js"), "\n");
  await next(/Tests:? +1 passed/);
});

test("capture() does not keep Jest 29's watch mode running", async () => {
  const source = 'test("a", () => { require("treecheck").capture("a", { at: Math.random() }); });';
  const suite = new Suite("Jest 29", { a: source });
  const { next } = suite.start([suite.script, "--watchAll"], { env: suite.env });
  const stamps = [];
  for (const title of ["b", "c", "d"]) {
    suite.write({ "a.test.js": source.replace('test("a"', `test("title ${title}"`) });
    await next(new RegExp(`title ${title}[^]*Ran all test suites`));
    stamps.push([fs.statSync(suite.path("fixtures/a.json")).mtime.getTime(), suite.read("fixtures/a.json")]);
  }
  // A new time is what would start the next run.
  expect(new Set(stamps.map(([time]) => time)).size).toBe(1);
  expect(new Set(stamps.map(([, text]) => text)).size).toBe(3);
});

test.each(["Jest 30", "Vitest 4"])("%s: the record of what ran prunes a file's last capture", async (runner) => {
  const source = (name) => `test("shows", () => { require("treecheck").capture("${name}", card("Anvil", 5)); });`;
  const suite = new Suite(runner, { a: source("a"), b: source("b"), c: source("c") });
  const update = () => suite.treecheck("update", "--prune", "--", process.execPath, ...suite.command([]));
  expectExit(update(), 0);
  suite.edit("a.test.js", 'require("treecheck").capture("a", card("Anvil", 5));', "");
  suite.edit("b.test.js", "test(", "test.skip(");
  expectExit(update(), 0);
  expect(suite.files("snapshots")).toEqual(["b.tree", "c.tree"]);
});

test("two packages with the same test file and title get two names, and other names stay", async () => {
  const source = (title) => `test("${title}", () => { require("treecheck").capture(card("Anvil", 5)); });`;
  const suite = new Suite("Jest 30", {
    "web/Card": source("shows") + source("only here"),
    "admin/Card": source("shows"),
  });
  expectExit(await suite.test(), 0);
  expect(suite.files()).toEqual(["Card/only-here.json", "admin/Card/shows.json", "web/Card/shows.json"]);
});

test("Vitest finds the setup file in a package whose node_modules lies above it", async () => {
  const suite = new Suite("Vitest 4", {
    "app/card": 'test("card", () => expect(card("A", 1)).toHaveContent({ contains: "Pay" }));',
  });
  suite.write({ "app/package.json": "{}", "app/vitest.config.mjs": suite.read("vitest.config.mjs") });
  expectExit(await suite.run(suite.command([]), { cwd: "app", env: suite.env }), 0);
});
