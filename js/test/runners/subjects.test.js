// The matchers see the whole view, and only it.

const { expectExit } = require("../support/project");
const { Suite } = require("./suite");

const SNAP = "__snapshots__/a.test.js.snap";
const VUE = 'const { h, Teleport } = require("vue"); const { mount, shallowMount } = require("@vue/test-utils");\n';

function suiteOf(source) {
  const suite = new Suite("Jest 30", { a: source });
  suite.link("vue", "@vue");
  suite.configure({ more: { testEnvironmentOptions: { customExportConditions: ["node"] } } });
  return suite;
}

test("a Vue wrapper is its own roots, what it teleports, and the objects of its stubs", async () => {
  const suite = suiteOf(`${VUE}const Rows = { render: () => [h("p", "one"), h(Teleport, { to: "body" }, h("b", "far")), h("p", "two")] };
const Card = { name: "Card", props: ["user"], render: () => null };
test("rows", () => expect(mount({ render: () => h("div", [h("h1", "Outside"), h(Rows)]) }).findComponent(Rows)).toMatchTree());
test("stub", () => expect(shallowMount({ render: () => h("div", [h(Card, { user: { name: "Ada" } })]) })).toMatchTree());`);
  expectExit(await suite.test("-u"), 0);
  expect(suite.entries(SNAP)).toEqual({
    "rows 1": '\n# treecheck v3 dom\np "one"\np "two"\nb "far"\n',
    "stub 1": '\n# treecheck v3 dom\ndiv\n  card-stub user={name: "Ada"}\n',
  });

  // As the last release stored them.
  suite.edit(SNAP, 'v3 dom\np "one"\np "two"\nb "far"', 'v2 dom\ndiv\n  h1 "Outside"\n  p "one"\n  p "two"');
  suite.edit(SNAP, 'v3 dom\ndiv\n  card-stub user={name: "Ada"}', 'v2 dom\ndiv\n  card-stub user="[object Object]"');
  expect(await suite.test("--ci")).toEqual({ code: 0, output: expect.stringContaining("Outdated:  2") });
});

test("a fixture of Angular's does not hold TestBed's number or Angular's version", async () => {
  const suite = suiteOf(`test("a", () => {
  document.body.innerHTML = '<div id="root7" ng-version="20.3.9"><p id="root1">Hi</p></div>';
  expect({ nativeElement: document.body.firstChild, detectChanges() {} }).toMatchTree();
});`);
  expectExit(await suite.test("-u"), 0);
  expect(suite.entries(SNAP)["a 1"]).toBe('\n# treecheck v3 dom\ndiv\n  p "Hi" id="root1"\n');
});

test("HTML is a view, an empty container is refused, and nothing to audit is a pass", async () => {
  const suite = suiteOf(`test("a", () => {
  expect("<button></button>").not.toPassAudit();
  expect("<p>Total: <b>5</b></p>").toHaveContent({ contains: "Total: 5" });
  expect('<div class="skeleton"></div>').toPassAudit();
  expect(() => expect("words").toPassAudit()).toThrow("plain value");
  const container = document.body.appendChild(document.createElement("div"));
  expect(() => expect(container).toHaveContent({ not_contains: "NaN" })).toThrow("container is empty");
});`);
  expectExit(await suite.test(), 0);
});

test("one assertion can have its own masks, and a broken reference still shows", async () => {
  const suite = suiteOf(`test("a", () => {
  const html = '<p title="x">© 2031, 3 minutes ago, v12<label for="f-7">A</label><input id="f-8"></p>';
  expect(html).toMatchTree({ redact: ["year", "relative-time", "counter-id", /v\\d+/], ignore_props: "title" });
  expect(() => expect(html).toMatchTree({ redact: "yaer" })).toThrow("did you mean \`year\`");
});`);
  expectExit(await suite.test("-u"), 0);
  expect(suite.entries(SNAP)["a 1"].split("\n").slice(2, -1)).toEqual([
    "p",
    '  "© <year>, <relative-time>, <redacted>"',
    '  label "A" for="f-<id1>"',
    '  input id="f-<id2>"',
  ]);
});

test("toPassAudit knows the findings that the baseline has for its test", async () => {
  const source = (title) => `test("${title}", () => {
  expect("<button></button>").toMatchTree();
  expect("<button></button>").toPassAudit();
});\n`;
  const suite = suiteOf(source("old"));
  expectExit(await suite.test("-u"), 1);
  expectExit(suite.treecheck("audit", "--snap-files", "--update-baseline"), 0);
  expectExit(await suite.test(), 0);
  suite.edit("a.test.js", source("old"), source("old") + source("older"));
  expect((await suite.test()).output).toMatch(/Tests: +1 failed, 1 passed/);
});
