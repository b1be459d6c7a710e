const fs = require("node:fs");
const path = require("node:path");
const { expectExit, JEST, PACKAGE, Project } = require("../support/project");
const { filesIn } = require("../support/trees");

const SCRIPT = ["-e", 'require("treecheck").capture("a", 1)'];
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("the trees folder", () => {
  test.each([
    ["a string", 'trees = "ui"', "ui"],
    ["a list", "trees = [ # all\r\n  'ui#1',\r\n  'other',\r\n]\r\n", "ui#1"],
    ["escapes", '\uFEFF"trees" = "\\u0075i"', "ui"],
    ["UTF-16 LE", utf16('\uFEFFtrees = "ui"\r\n'), "ui"],
    ["UTF-16 BE", utf16('\uFEFFtrees = "ui"\r\n').swap16(), "ui"],
    ["a table's key", '# trees = "no"\n[[check]]\ntrees = "login/*"', "fixtures"],
    ["look-alikes", 'a = """\ntrees = "no"\n"""\nb = [\n[1],\n{ trees = "no" }]\ntrees = "ui"', "ui"],
  ])("comes from the nearest config: %s", async (_, config, folder) => {
    const project = new Project({
      "treecheck.toml": 'trees = "outer"',
      "app/treecheck.toml": config,
      "app/src/keep": "",
    });
    expectExit(await project.run(SCRIPT, { cwd: "app/src" }), 0);
    expect(project.files(`app/${folder}`)).toEqual(["a.json"]);
  });

  test("is fixtures without a config, and the environment wins over both", async () => {
    const project = new Project();
    expectExit(await project.run(SCRIPT), 0);
    expect(project.files()).toEqual(["a.json"]);

    project.write({ "treecheck.toml": "trees = 3" });
    expect((await project.run(SCRIPT)).output).toMatch(/treecheck\.toml: trees must be a folder/);
    expectExit(await project.run(SCRIPT, { env: { TREECHECK_TREES: project.path("given") } }), 0);
    expect(project.files("given")).toEqual(["a.json"]);

    const relative = await project.run(SCRIPT, { env: { TREECHECK_TREES: "given" } });
    expect(relative.output).toMatch(/TREECHECK_TREES must be an absolute path/);
  });
});

test("import and require give one implementation", async () => {
  const project = new Project({
    "main.mjs": `import * as imported from "treecheck";
      import { createRequire } from "node:module";
      const required = createRequire(import.meta.url)("treecheck");
      console.log(Object.keys(imported).join(), imported.capture === required.capture);`,
  });
  expect((await project.run(["main.mjs"])).output).toBe("capture,captureValue,layOut,textBlocks true\n");
});

test("the types serve both module systems", async () => {
  const source = `import { capture, captureValue } from "treecheck";
    export const paths: string[] = [capture("a", null), capture({}), captureValue("text")];
    // @ts-expect-error A name alone captures nothing.
    capture("a");`;
  const project = new Project({ "a.mts": source, "b.cts": source });
  const tsc = path.join(PACKAGE, "node_modules/typescript/bin/tsc");
  const options = ["--noEmit", "--strict", "--module", "node16", "--lib", "es2020"];
  expectExit(await project.run([tsc, ...options, "a.mts", "b.cts"]), 0);
});

test("rendering the example again gives the committed fixtures", async () => {
  const project = new Project();
  const repository = path.dirname(PACKAGE);
  const env = { TREECHECK_TREES: project.path("fixtures"), TREECHECK_ROOT: repository };
  // A cache that outlives the project spares compiling React Native on every run.
  const cache = ["--cacheDirectory", path.join(PACKAGE, "node_modules/.cache/jest")];
  const args = [JEST, "--config", "example/jest.config.js", "--ci", ...cache];
  expectExit(await project.run(args, { cwd: PACKAGE, env }), 0);

  const contents = (folder) =>
    filesIn(folder).map((file) => {
      // A Windows checkout may have changed the line ends.
      return [file, fs.readFileSync(path.join(folder, file), "utf8").replaceAll("\r\n", "\n")];
    });
  expect(project.files()).toHaveLength(13);
  expect(contents(project.path("fixtures"))).toEqual(contents(path.join(repository, "fixtures")));
});
