const { expectExit } = require("../support/project");
const { RUNNERS, Suite } = require("./suite");

const TESTS = {
  all: `const { textBlocks } = require("treecheck");
test("tree", async () => {
  expect(card("Anvil", 5)).toMatchTree();
  await expect(Promise.resolve(row("Sign in"))).resolves.toMatchTree({ level: "text", hint: "native" });
});
test("content", () => {
  expect(card("Anvil", 5)).toHaveContent({ in_order: ["Anvil", /^total: \\d$/i], has: [{ role: "button", name: /\\bPay\\b/ }] });
  expect(row("Sign in")).not.toHaveContent({ contains: "Sign out" });
});
test("audit", () => { expect(card("Anvil", 5)).toPassAudit(); });
test("blocks", () => { expect(textBlocks(card("Anvil", 5)).slice(0, 2)).toStrictEqual(["Anvil", "Total: 5"]); });
test("mistakes throw, with .not too", () => {
  expect(() => expect(null).not.toHaveContent({ contains: "a" })).toThrow("got null");
  expect(() => expect(card("a", 1)).not.toHaveContent({ contians: "a" })).toThrow("contains");
  expect(() => expect(card("a", 1)).not.toHaveContent({})).toThrow("treecheck:");
  expect(() => expect(card("a", 1)).toHaveContent({ has: { role: "button", name: undefined } })).toThrow("undefined for has.name");
  expect(() => expect({ a: 1 }).not.toPassAudit()).toThrow("plain value");
  expect(() => expect(card("a", 1)).not.toMatchTree()).toThrow("cannot be used with .not");
  expect(() => expect(card("a", 1)).toMatchTree({ level: "all" })).toThrow("unknown value");
  let deep = "text";
  for (let depth = 0; depth < 20000; depth++) deep = { type: "View", props: {}, children: [deep] };
  expect(() => expect(deep).toPassAudit()).toThrow(/deep/);
});
`,
};

test.each(RUNNERS)("%s: the matchers pass, fail in words, and their entries are read and accepted", async (runner) => {
  const suite = new Suite(runner, TESTS);
  expectExit(await suite.test("-u"), 0);
  const snap = "__snapshots__/all.test.js.snap";
  expect(suite.read(snap)).toContain('exports[`tree 1`] = `\n# treecheck v3 dom\nsection class="card wide"\n');
  expect(suite.read(snap)).toMatch(/native 1`\] = `\n# treecheck v3 text\n/);
  suite.write({ "spec.toml": '[[check]]\ntrees = "**::tree 1"\nhas = { role = "button", name = "Pay" }' });
  expectExit(suite.treecheck("content", "--snap-files", "--spec", "spec.toml"), 0);
  expectExit(suite.treecheck("audit", "--snap-files"), 0);

  suite.edit("ui.cjs", '"primary">Pay<', '"accent"><');
  const { code, output } = await suite.test();
  expect(code).toBe(1);
  expect(output).toMatch(/toHaveContent[^]*button/);
  expect(output).toMatch(/toPassAudit[^]*button-name/);
  expect(output).toContain("Snapshots: 1 failed");
  expectExit(suite.treecheck("update", "--kind", "style"), 0);
  expect(suite.read(snap)).toContain('button "Pay" class="accent"');
  expectExit(suite.treecheck("update"), 0);
  expectExit(await suite.test("-t", "tree"), 0);
});

test.each(["threads", "vmThreads", "vmForks"])("the addon loads in Vitest's %s pool, file after file", async (pool) => {
  const source = 'test("audit", () => { expect(card("Anvil", 5)).toPassAudit(); });';
  const suite = new Suite("Vitest 4", { a: source, b: source });
  expectExit(await suite.test(`--pool=${pool}`, "--maxWorkers=1"), 0);
});
