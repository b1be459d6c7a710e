// What `treecheck update` takes from a run, and what it has to leave.

const { expectExit } = require("../support/project");
const { Suite } = require("./suite");

const SNAP = "__snapshots__/a.test.js.snap";

async function failed(runner, source, old, changed) {
  const suite = new Suite(runner, { a: source });
  expectExit(await suite.test("-u"), 0);
  suite.edit("a.test.js", old, changed);
  expectExit(await suite.test(), 1);
  return suite;
}

test("a long list is accepted in part, whole, and the summary says that it still fails", async () => {
  const suite = await failed(
    "Jest 30",
    `const [name, word] = ["plain", "row"];
test("list", () => {
  const rows = Array.from({ length: 600 }, (_, n) => '<li class="' + name + '">' + (n % 3 ? "row" : word) + n + "</li>");
  document.body.innerHTML = "<ul>" + rows.join("") + "</ul>";
  expect(document.body.firstChild).toMatchSnapshot();
});`,
    '["plain", "row"]',
    '["fancy", "line"]',
  );
  const before = suite.read(SNAP);
  const { output } = suite.treecheck("update", "--kind", "style");
  expect(suite.read(SNAP)).toBe(before.replaceAll("plain", "fancy"));
  expect(output).toMatch(/1 still failing \(1 partly written\)\nNext: /);
});

test("accepting styles leaves generated text, and a rule that hides", async () => {
  const rules = { "": "color: teal", "::before": 'content: "kg"', ".open": "display: flex" };
  const css = Object.entries(rules).map(([end, body]) => `.emotion-0${end} {\n  ${body};\n}\n\n`);
  const printed = JSON.stringify(`${css.join("")}<p\n  class="emotion-0"\n/>`);
  const suite = await failed(
    "Jest 30",
    `expect.addSnapshotSerializer({ test: () => true, serialize: (text) => text });
test("styled", () => expect(${printed}.trim()).toMatchSnapshot());`,
    ".trim()",
    '.replace("teal", "navy").replace("kg", "lb").replace("flex", "none")',
  );
  const before = suite.read(SNAP);
  expect(suite.treecheck("update", "--kind", "style").output).toContain("1 still failing");
  expect(suite.read(SNAP)).toBe(before.replace("teal", "navy"));
});

test.each(["Jest 30", "Vitest 4"])("%s: a snapshot that passed in one turn of a loop is left alone", async (runner) => {
  const source = 'test.each([1, 1])("turn %#", (n) => { expect(n).toMatchInlineSnapshot(`1`); });';
  const suite = await failed(runner, source, "[1, 1]", "[1, 2]");
  const before = suite.read("a.test.js");
  expectExit(suite.treecheck("update"), 2);
  expect(suite.read("a.test.js")).toBe(before);
});

test("an inline snapshot that holds a stack trace is found all the same", async () => {
  const source = 'test("log", () => { expect("Late\\n    at go (/app/go.js:1:2)").toMatchInlineSnapshot(); });';
  const suite = await failed("Jest 30", source, '"Late\\n', '"Early\\n');
  expectExit(suite.treecheck("update"), 0);
  expectExit(await suite.test("--ci"), 0);
});

test("a run of one project prunes nothing", async () => {
  const suite = new Suite("Jest 30", { a: 'test("a", () => { expect(1).toMatchSnapshot(OS); });' });
  const usual = suite.read("jest.config.js");
  for (const os of ["ios", "web"]) suite.write({ [`${os}.config.js`]: `${usual}module.exports.globals = { OS: "${os}" };` });
  suite.configure({ more: { projects: ["<rootDir>/ios.config.js", "<rootDir>/web.config.js"] } });
  await suite.test("--runInBand");
  expect((await suite.test("--projects", "ios.config.js")).output).toContain("1 obsolete");
  suite.treecheck("update", "--prune");
  expect(Object.keys(suite.entries(SNAP))).toEqual(["a: ios 1", "a: web 1"]);
});

test("a misspelt role is refused under .not too", async () => {
  const source = 'test("a", () => expect(card("A", 1)).not.toHaveContent({ has: { role: "buton" } }));';
  const { code, output } = await new Suite("Jest 30", { a: source }).test();
  expect([code, output]).toEqual([1, expect.stringMatching(/`buton`[^]*`button`/)]);
});
