// Whatever is accepted is told, and what is protected waits for a person.

const { expectExit } = require("../support/project");
const { RUNNERS, Suite } = require("./suite");

const CHECK = '[[check]]\nname = "no leaks"\nnot_contains = "NaN"\n';
const TESTS = {
  a: `test("anvil", () => { expect(card("Anvil", 5)).toMatchSnapshot(); });
test("rope", () => { expect(card("Rope", 7)).toMatchSnapshot(); });
test("inline", () => { expect(card("Magnet", 5)).toMatchInlineSnapshot(); });
`,
};

async function stored(runner, config) {
  const suite = new Suite(runner, TESTS);
  suite.write({ "treecheck.toml": config });
  const first = await suite.test("-u");
  expect(first).toEqual({ code: 0, output: expect.not.stringContaining("Accepted") });
  return suite;
}

test.each(RUNNERS)("%s: -u tells its changes, and leaves the protected ones failing", async (runner) => {
  const suite = await stored(runner, `${CHECK}[accept]\nprotect = "text"`);
  suite.edit("ui.cjs", "primary", "accent");
  suite.edit("a.test.js", ", 5)", ", 6)");
  const { code, output } = await suite.test("-u");
  expect(code).toBe(1);
  expect(output).toMatch(/Accepted:\nstyle +button: \+ \.accent[^]*Still failing:\ntext +"Total: 5" → "Total: 6"/);
  expect(output).toContain("Protected: 2 snapshots");
  expect(suite.storedText().match(/accent|Total: \d/g).sort()).toEqual(["Total: 5", "Total: 5", "Total: 7", "accent"]);

  expectExit(suite.treecheck("update"), 1);
  suite.treecheck("update", "--kind", "text,style");
  expect(suite.storedText()).not.toMatch(/Total: 6|primary/);
  expectExit(suite.treecheck("update", "--group", /"Total: 6" +\[(\w{8})\]/.exec(output)[1]), 0);
  expectExit(await suite.test(), 0);
});

test.each(["Jest 30", "Vitest 4"])("%s: a check is run on what is stored, and can protect it", async (runner) => {
  const suite = await stored(runner, CHECK);
  const before = suite.stored();
  suite.edit("a.test.js", ", 7)", ", NaN)");
  expect(await suite.test("-u")).toEqual({ code: 0, output: expect.stringMatching(/failed \S+rope 1 +no leaks/) });

  suite.write({ ...before, "checks/leaks.toml": CHECK, "treecheck.toml": 'spec = "checks"\n[accept]\nprotect = "checks"' });
  suite.edit("a.test.js", ", 7)", ", NaN)");
  suite.edit("a.test.js", '"anvil", () => { expect(card("Anvil", 5', '"new", () => { expect(card("Anvil", NaN');
  expect(await suite.test("-u")).toEqual({ code: 1, output: expect.stringContaining("`new 1` was not stored") });
  expectExit(suite.treecheck("update"), 1);
  expect(suite.read("__snapshots__/a.test.js.snap")).not.toContain("NaN");
});

test.each([
  ["Jest 30", []],
  ["Jest 29", ["-u"]],
  ["Vitest 5", ["-u"]],
])("%s %j: a test that is renamed and changed has its change told", async (runner, flags) => {
  const suite = await stored(runner, "");
  suite.edit("a.test.js", '"rope", () => { expect(card("Rope", 7', '"a rope", () => { expect(card("Rope", NaN');
  expect((await suite.test(...flags)).output).toMatch(/"Total: 7" → "Total: NaN"[^]*renamed .*rope 1 → a rope 1/);
});

test("with only the reporter, -u says that it was unseen", async () => {
  const suite = await stored("Jest 30", "");
  suite.edit("ui.cjs", "Pay", "Buy");
  suite.configure({ isOn: false });
  expect((await suite.test("-u", "--reporters=treecheck/jest")).output).toContain("Unseen:");
});
