const fs = require("node:fs");
const { treecheck } = require("../support/command");
const { expectExit, JEST, Project, VITEST } = require("../support/project");

describe.each([
  ["Jest", [JEST], 'const { capture } = require("treecheck");'],
  ["Vitest", [VITEST, "run", "--globals"], 'import { capture } from "treecheck";'],
])("the command, running %s", (_, runner, header) => {
  const captures = (name, method = "test") =>
    `${method}("${name}", () => { capture("${name}", { shown: "${name}" }); });`;
  const file = (...tests) => [header, ...tests].join("\n");
  let project;
  const run = (command, flags = [], filters = []) =>
    treecheck(project.root, command, ...flags, "--", process.execPath, ...runner, ...filters);

  beforeEach(() => {
    project = new Project({
      "first.test.js": file(captures("a"), captures("b")),
      "second.test.js": file(captures("c")),
    });
    expect(run("update").statuses).toEqual(["a written", "b written", "c written"]);
  });

  test("a capture that was removed is obsolete, and a following update prunes it", () => {
    project.write({ "first.test.js": file(captures("a")) });
    const checked = run("check");
    expectExit(checked, 1);
    expect(checked.statuses).toEqual(["a passed", "c passed", "b obsolete"]);
    expectExit(treecheck(project.root, "update", "--prune"), 0);
    expect(project.files("snapshots")).toEqual(["a.tree", "c.tree"]);
    expect(project.files()).toEqual(["a.json", "c.json"]);
  });

  test("a test that skips itself loses no snapshot", () => {
    // Only in Vitest can a test decide that while it runs.
    const skipped = runner[0] === VITEST ? 'test("b", ({ skip }) => skip());' : captures("b", "xit");
    project.write({ "first.test.js": file(captures("a"), skipped) });
    expect(run("update", ["--prune"]).statuses).toEqual(["a passed", "c passed"]);
    expect(project.files("snapshots")).toEqual(["a.tree", "b.tree", "c.tree"]);
  });

  test("a skipped or unwritten test keeps its own snapshot, and not that of a deleted one", () => {
    project.write({ "first.test.js": file(captures("a"), captures("b"), captures("d"), captures("e")) });
    expectExit(run("update"), 0);
    project.write({ "first.test.js": file(captures("a"), captures("b", "test.skip"), 'test.todo("d");') });
    expect(run("update", ["--prune"]).statuses).toEqual(["a passed", "c passed", "e removed"]);
  });

  test("a tree that a plain test run no longer wrote is named as old", async () => {
    project.write({ "first.test.js": file(captures("a")) });
    fs.rmSync(project.path(".treecheck"), { recursive: true });
    fs.utimesSync(project.path("fixtures/b.json"), 1e9, 1e9);
    expectExit(await project.run(runner), 0);
    expect(treecheck(project.root, "snap").output).toMatch(
      /b\.json: this tree is older than the last run of its tests\n/,
    );
  });

  test("a run that captures into another folder makes no tree old", async () => {
    fs.rmSync(project.path(".treecheck"), { recursive: true });
    fs.utimesSync(project.path("fixtures/b.json"), 1e9, 1e9);
    expectExit(await project.run(runner, { env: { TREECHECK_TREES: project.path("elsewhere") } }), 0);
    expect(fs.existsSync(project.path("elsewhere/b.json"))).toBe(true);
    expect(treecheck(project.root, "snap").output).not.toMatch(/older than/);
  });

  test("filtered, skipped and failing tests lose no snapshot", () => {
    expect(run("update", ["--prune"], ["second"]).statuses).toEqual(["c passed"]);

    project.write({
      "first.test.js": file(captures("a"), captures("b", "test.skip")),
      "second.test.js": file(captures("c", "test.skip")),
    });
    expect(run("update", ["--prune"]).output).toMatch(/second\.test\.js captured nothing/);

    fs.rmSync(project.path("fixtures"), { recursive: true });
    project.write({ "first.test.js": file(captures("a"), 'test("b", () => { throw 1; });') });
    expectExit(run("update", ["--prune"]), 1);
    expectExit(treecheck(project.root, "update", "--prune"), 0);
    expect(project.files("snapshots")).toEqual(["a.tree", "b.tree", "c.tree"]);
  });
});
