const fs = require("node:fs");
const { expectExit, JEST, Project, VITEST } = require("../support/project");
const { read } = require("../support/trees");

// A memory limit makes Jest use workers even for a few quick files.
const JEST_WORKERS = ["--maxWorkers=2", "--workerIdleMemoryLimit=1GB"];
// Where `CI` is set, Vitest refuses `.only` unless it is allowed.
const VITEST_WORKERS = ["--globals", "--maxWorkers=2", "--allowOnly"];

const jestRunner = {
  header: 'const { capture } = require("treecheck");',
  run: [JEST, ...JEST_WORKERS],
  otherPool: [JEST, "--runInBand"],
  watch: [JEST, "--watchAll", "--no-watchman"],
  idle: /Ran all test suites/,
  retry: (title) => `jest.retryTimes(2); test("${title}",`,
  mockFs: 'jest.mock("fs"); jest.mock("node:fs"); jest.mock("path"); jest.mock("crypto");',
  projects: {
    "package.json": JSON.stringify({
      jest: { projects: ["ios", "android"].map((displayName) => ({ displayName, transform: {} })) },
    }),
  },
};
const vitestRunner = {
  header: 'import { capture } from "treecheck";',
  run: [VITEST, "run", ...VITEST_WORKERS],
  otherPool: [VITEST, "run", ...VITEST_WORKERS, "--pool=threads"],
  watch: [VITEST, "--watch", ...VITEST_WORKERS],
  idle: /Waiting for file changes|Watching for file changes/,
  retry: (title) => `test("${title}", { retry: 2 },`,
  mockFs: 'vi.mock("fs"); vi.mock("node:fs"); vi.mock("path"); vi.mock("crypto");',
  projects: {
    "vitest.config.mjs": `export default { test: { projects: ["ios", "android"]
      .map((name) => ({ test: { name, globals: true } })) } };`,
  },
};

describe.each([
  ["Jest", jestRunner],
  ["Vitest", vitestRunner],
])("%s", (_, runner) => {
  const captures = (title, name) => `${runner.header} test("${title}", () => { capture("${name}", "${title}"); });`;

  test.each([
    ["in workers", runner.run, false],
    ["in workers under the command line tool", runner.run, true],
    ["in one process", runner.otherPool, false],
  ])("two files cannot share a name, %s", async (_, args, underCli) => {
    const project = new Project({
      "a.test.js": captures("first", "home"),
      "b.test.js": captures("second", "Home"),
    });
    const result = await project.run(args, { env: underCli ? project.cliEnv() : {} });
    expectExit(result, 1);
    expect(result.output).toContain('"home" in a.test.js, test "first"');
    expect(result.output).toContain('"Home" in b.test.js, test "second"');
    expect(result.output).toMatch(/Tests:? +1 failed[ ,|]+1 passed/);
    expect(project.files()).toHaveLength(1);
  });

  test("two projects cannot share a name", async () => {
    const project = new Project({ ...runner.projects, "a.test.js": captures("first", "home") });
    const result = await project.run(runner.run);
    expectExit(result, 1);
    expect(result.output).toContain("put the project in the name");
  });

  test("two tests with one title cannot share a name", async () => {
    const project = new Project({
      "a.test.js": `${runner.header} test.each([1, 2])("same", (n) => { capture(n); });`,
    });
    const result = await project.run(runner.run);
    expectExit(result, 1);
    expect(result.output).toContain('"a/same" in a.test.js, test "same"');
  });

  test("a later run may use a name again, and clears up after the last", async () => {
    const project = new Project({
      "a.test.js": captures("first", "home"),
      "b.test.js": captures("second", "home"),
    });
    expectExit(await project.run([...runner.run, "a.test.js"]), 0);
    expectExit(await project.run([...runner.run, "b.test.js"]), 0);
    expect(read(project.path("fixtures/home.json")).tree).toBe("second");
    expect(project.files("tmp").filter((file) => file.startsWith("treecheck-"))).toHaveLength(1);
  });

  test("a retried test replaces its captures", async () => {
    const project = new Project({
      "a.test.js": `${runner.header} let tries = 0;
        ${runner.retry("flaky")} () => {
          capture("named", ++tries);
          capture(tries);
          expect(tries).toBe(3);
        });`,
    });
    expectExit(await project.run(runner.run, { env: project.cliEnv() }), 0);
    expect(project.files()).toEqual(["a/flaky.json", "named.json"]);
    expect(read(project.path("fixtures/a/flaky.json")).tree).toBe(3);
    expect(Object.keys(project.claims()).sort()).toEqual(["a/flaky", "named"]);
  });

  test("watch mode tells a rerun and a moved capture from a duplicate", async () => {
    const project = new Project({
      "a.test.js": captures("first", "home"),
      "b.test.js": captures("other", "other"),
    });
    const home = () => read(project.path("fixtures/home.json")).tree;
    const watcher = project.start(runner.watch);
    /** One edit can start more than one run, so wait for the run that shows it. */
    const edit = (file, title, name) => {
      project.write({ [file]: `${captures(title, name)} console.log("saw " + "${title}");` });
      return watcher.next(new RegExp(`saw ${title}[^]*(${runner.idle.source})`));
    };
    await watcher.next(runner.idle);

    expect(await edit("a.test.js", "edited", "home")).not.toContain("same name");
    expect(home()).toBe("edited");
    await edit("a.test.js", "renamed", "away");
    expect(await edit("b.test.js", "moved", "home")).not.toContain("same name");
    expect(home()).toBe("moved");
    expect(await edit("a.test.js", "copied", "home")).toContain("same name");
  });

  test("claims say what was captured, and how the tests were run", async () => {
    const skipped = 'test.skip("off", () => {});';
    const project = new Project({
      "ui/all.test.js": `${runner.header} describe("Login", () => {
        beforeAll(() => { capture("hook", 1); });
        test("works", () => { capture(1); });
        test.todo("later");
      });`,
      "skip.test.js": `${captures("on", "skip")} describe("inner", () => { ${skipped} });`,
      "only.test.js": `${captures("off", "off")} test.only("on", () => { capture("only", 1); });`,
      "mock.test.js": `${runner.mockFs} ${captures("mocked", "mock")}`,
    });
    const env = { ...project.cliEnv(), npm_lifecycle_script: "the script" };
    expectExit(await project.run(["--no-warnings", ...runner.run], { env }), 0);

    const claims = project.claims();
    expect(claims.hook).toMatchObject({ skipped: ["Login > later"], titles: ["Login > works", "Login > later"] });
    expect(claims["all/login/works"]).toEqual({
      name: "all/login/works",
      test: "ui/all.test.js",
      title: "Login > works",
      skips: false,
      argv: process.platform === "win32" ? undefined : [process.execPath, ...runner.run],
      script: "the script",
    });
    expect(claims).toMatchObject({
      hook: { title: null },
      skip: { skips: true, skipped: ["inner > off"] },
      only: { skips: true, skipped: ["off"] },
      mock: { skips: false },
    });
    expect(fs.readdirSync(project.claimFolder)).toHaveLength(5);
    expect(project.files()).toHaveLength(5);
  });

  test("claims show a test name pattern", async () => {
    const project = new Project({ "a.test.js": captures("first", "home") });
    expectExit(await project.run([...runner.otherPool, "-t", "first"], { env: project.cliEnv() }), 0);
    const { home } = project.claims();
    expect(home.skips).toBe(true);
    expect(home.argv.slice(-2)).toEqual(["-t", "first"]);
  });
});

const CONCURRENT = `test.concurrent.each(["one", "two"])("%s", async (title) => {
  await new Promise((resolve) => setImmediate(resolve));
  capture("named/" + title, 1);
  capture([title]);
});`;

test("concurrent Jest tests each get their own name", async () => {
  const project = new Project({ "a.test.js": jestRunner.header + CONCURRENT });
  expectExit(await project.run(jestRunner.run), 0);
  expect(read(project.path("fixtures/a/one.json")).tree).toEqual(["one"]);
  expect(read(project.path("fixtures/a/two.json")).tree).toEqual(["two"]);
});

test("concurrent Vitest tests must name their captures", async () => {
  const project = new Project({ "a.test.js": vitestRunner.header + CONCURRENT });
  const result = await project.run(vitestRunner.run);
  expect(result.output).toContain("cannot tell which test is running");
  expect(project.files()).toEqual(["named/one.json", "named/two.json"]);
});
