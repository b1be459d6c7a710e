// The same suite with treecheck and without, under the runners' usual flags. Nothing may be lost.

const fs = require("node:fs");
const { expectExit } = require("../support/project");
const { RUNNERS, Suite } = require("./suite");

const TESTS = {
  cards: `const price = process.env.PRICE;
test("first card", () => { expect(card("Anvil", price)).toMatchSnapshot(); });
describe("nested", () => {
  test("second card", () => { expect(card("Rope", price)).toMatchSnapshot(); expect({ price }).toMatchSnapshot(); });
  test("steady card", () => { expect(card("Magnet", 1)).toMatchSnapshot(); });
});
test.skip("skipped card", () => {});
`,
  others: `test("inline price", () => { expect(process.env.PRICE).toMatchInlineSnapshot(\`"5"\`); });
test("plain price", () => { expect(process.env.PRICE).toBe("5"); });
`,
};
const FLAGS = {
  jest: [["-i"], ["--ci", "--verbose"], ["-t", "second"], ["--bail", "--coverage", "cards"], ["-u"], ["--maxWorkers=2"]],
  vitest: [[], ["--reporter=verbose"], ["-t", "second"], ["--pool=threads", "cards"], ["-u"]],
};

test.each(["Jest 27", ...RUNNERS])("%s gives the same results, files and names", async (runner) => {
  const suite = new Suite(runner, TESTS);
  const run = (PRICE, flags) => suite.run(suite.command(flags), { env: { ...suite.env, PRICE } });
  suite.configure({ isOn: false });
  expectExit(await run("5", ["-u"]), 0);
  const before = suite.stored();

  for (const flags of FLAGS[suite.kind]) {
    const seen = [];
    for (const isOn of [false, true]) {
      suite.write(before);
      suite.configure({ isOn });
      fs.rmSync(suite.path("out.json"), { force: true });
      const hasReporter = flags.includes("--reporter=verbose");
      const json = suite.isJest ? ["--json"] : ["--reporter=json", ...(hasReporter ? [] : ["--reporter=default"])];
      const { code, output } = await run("NaN", [...flags, ...json, "--outputFile=out.json"]);
      // Jest writes no report when it bails.
      const files = fs.existsSync(suite.path("out.json")) ? JSON.parse(suite.read("out.json")).testResults : [];
      const results = files.flatMap((file) => file.assertionResults.map(({ title, status }) => `${title} ${status}`));
      const failed = ["first card", "second card", "inline price", "plain price"].filter((title) =>
        new RegExp(`(●|FAIL|\\.js:\\d+) [^\\n]*${title}`).test(output),
      );
      seen.push({ flags, code, results: results.sort(), failed, stored: suite.stored(), told: output.includes("NaN") });
      if (isOn && flags[0] !== "-u") expect(output).toMatch(/cards\.test\.js:6 nested (> )?second card/);
    }
    expect(seen[1]).toEqual(seen[0]);
  }
}, 300_000);

test("under a coding agent, a passing run of Jest stays quiet", async () => {
  const suite = new Suite("Jest 30", { a: 'test("a", () => { console.log("noise"); });', b: 'test("b", () => {});' });
  const { output } = await suite.run(suite.command([]), { env: { ...suite.env, AI_AGENT: "1" } });
  expect(output.trim()).toMatch(/^Test Suites: 2 passed/);
});

test("the matchers are there with automock", async () => {
  const suite = new Suite("Jest 30", { a: 'test("a", () => expect("<p>Hi</p>").toHaveContent({ contains: "Hi" }));' });
  expectExit(await suite.test("--automock"), 0);
});

test.each(["Vitest 3", "Vitest 4", "Vitest 5"])("%s: the root's plugin covers every project", async (runner) => {
  const source = 'test("card", () => expect("<p>new</p>").toMatchInlineSnapshot(`"<p>old</p>"`));';
  const suite = new Suite(runner, { a: source, b: source, "c/c": source });
  suite.write({ "c/vitest.config.mjs": "export default { test: { globals: true } };" });
  const inline = (name, more) => ({ ...more, test: { name, globals: true, include: [`${name}.test.js`] } });
  for (const projects of [[inline("a", { extends: true }), inline("b"), "c"], [inline("a"), inline("b"), "c"]]) {
    suite.configure({ options: { markdown: "report.md" }, more: { projects } });
    expect((await suite.test()).output).toContain("Snapshots: 3 failed");
    expect(suite.read("report.md")).toContain("new");
    fs.rmSync(suite.path("report.md"));
  }
});

test("a watch run of one file keeps the failures of the others", async () => {
  const source = (name) => `test("a", () => { expect(card("${name}", 5)).toMatchSnapshot(); });\n`;
  const suite = new Suite("Vitest 4", { a: source("Anvil"), b: source("Rope") });
  expectExit(await suite.test("-u"), 0);
  suite.edit("ui.cjs", "Pay", "Buy");
  const { next } = suite.start([suite.script, "--watch"], { env: suite.env });
  await next(/Snapshots: 2 failed[^]*Watching for file changes/);
  fs.appendFileSync(suite.path("a.test.js"), "\n");
  await next(/Earlier: +1 more[^]*Watching for file changes/);
  expect(suite.treecheck("update").output).toContain("2 written");
});
