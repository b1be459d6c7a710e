// Seeded edits of what real serializers print. Jest alone fails every one. Whatever passes with
// treecheck has to be the same data, but for the names that a library generated.

const { Dice } = require("../support/dice");
const { expectExit } = require("../support/project");
const { denotes, GENERATED } = require("./denotes");
const { Suite } = require("./suite");

const REACT = `const { act, createElement: h } = require("react");
globalThis.IS_REACT_ACT_ENVIRONMENT = globalThis.IS_REACT_NATIVE_TEST_ENVIRONMENT = true;
const render = (element) => {
  let renderer;
  act(() => { renderer = require("react-test-renderer").create(element); });
  return renderer.toJSON();
};
const BOX = "display: flex; gap: 4px; --ink: navy; & > p { margin: 0; } @media (min-width: 600px) { gap: 8px; }";
const BUTTON = "color: var(--ink); padding: 2px; padding: 4px; &:disabled { opacity: 0.5; } &:hover { color: teal; }" +
  "&:focus { color: red; } &::after { content: 'new'; } input:checked + & { border: 1px solid; }";
`;
const SOURCES = {
  emotion: `${REACT}const { css, jsx } = require("@emotion/react");
expect.addSnapshotSerializer(require("@emotion/jest").createSerializer());
const value = render(jsx("div", { css: css(BOX), id: "box", title: "Basket" },
  jsx("button", { css: css(BUTTON), type: "submit", className: "wide main" }, "Pay & go")));`,
  styled: `${REACT}require("jest-styled-components");
const { styled } = require("styled-components");
const [Box, Button] = [styled.div([BOX]), styled.button([BUTTON])];
const value = render(h(Box, { id: "box", title: "Basket" }, h(Button, { type: "submit" }, "Pay"), h(Button, null, "Back")));`,
  vue: `const { h } = require("vue");
const item = (label) => h("li", { class: "row odd", title: label }, [h("b", label), " & more"]);
const Form = () => h("div", [h("ul", [item("a < b"), item("Rope")]), h("input", { type: "password", value: "hunter2" })]);
const value = require("@vue/test-utils").mount(Form).html();`,
  native: `${REACT}const style = [{ margin: 4, flex: 1 }, null, [{ padding: 8, opacity: 0.1 + 0.2 }]];
const value = render(h("View", { style, testID: "row", accessible: true, hitSlop: undefined },
  h("Text", { style: { color: "blue", fontSize: 12 }, numberOfLines: 1 }, "Total: 5"), h("View", { role: "button" })));`,
  feed: `const value = '<rss version="2.0">\\n  <item id="1" lang="en">\\n    <title>Salt &amp; pepper</title>\\n  </item>\\n</rss>';`,
  code: `const value = 'if (a < b) {\\n  return <p class="a b">x</p>;\\n}';`,
};
const EDITS_EACH = 150;

const EDITS = {
  dropLine: (lines, at) => lines.toSpliced(at, 1),
  repeatLine: (lines, at) => lines.toSpliced(at, 0, lines[at]),
  swapLines: (lines, at) => lines.toSpliced(at, 2, ...lines.slice(at, at + 2).reverse()),
  dropLetter(lines, at, dice) {
    const letters = [...lines[at]];
    return lines.with(at, letters.toSpliced(dice.below(letters.length), 1).join(""));
  },
  addLetter(lines, at, dice) {
    const letters = [...lines[at]];
    return lines.with(at, letters.toSpliced(dice.below(letters.length + 1), 0, dice.pick([...'x7 ;&"/'])).join(""));
  },
  swapWords: (lines, at) => lines.with(at, lines[at].replace(/([\w-]+) ([\w-]+)/, "$2 $1")),
  changeNumber: (lines, at) => lines.with(at, lines[at].replace(/\d(?=\D*$)/, (digit) => (Number(digit) + 1) % 10)),
  unescape: (lines, at) => lines.with(at, lines[at].replace("&amp;", "&").replace("&lt;", "<")),
  renumber: (lines) => lines.map((line) => line.replace(GENERATED, (name) => name.replace(/\d/, "1$&"))),
  moveOrDropRule(lines, _, dice) {
    const blocks = lines.join("\n").split("\n\n");
    const [rule] = blocks.length > 1 ? blocks.splice(dice.below(blocks.length - 1), 1) : [];
    if (rule && dice.below(3) > 0) blocks.splice(dice.below(blocks.length), 0, rule);
    return blocks.join("\n\n").split("\n");
  },
};

function edited(text, dice) {
  for (;;) {
    const lines = text.split("\n");
    const changed = dice.pick(Object.values(EDITS))(lines, dice.below(lines.length), dice).join("\n");
    // Jest itself ignores blank lines around a snapshot.
    if (changed.trim() !== text) return changed;
  }
}

test("an edit of a serializer's output passes only if it denotes the same", async () => {
  const tests = (count) => `\nfor (let n = 0; n < ${count}; n++) test(String(n), () => expect(value).toMatchSnapshot());\n`;
  const names = Object.keys(SOURCES);
  const suite = new Suite("Jest 30", Object.fromEntries(names.map((name) => [name, SOURCES[name] + tests(1)])));
  suite.link("@emotion", "@vue", "vue", "styled-components", "jest-styled-components");
  suite.configure({ more: { testEnvironmentOptions: { customExportConditions: ["node", "node-addons"] } } });
  expectExit(await suite.test("-u"), 0);

  const dice = new Dice(19);
  const [printed, stored] = [{}, {}];
  for (const name of names) {
    const file = `__snapshots__/${name}.test.js.snap`;
    const [header] = suite.read(file).split("\n");
    printed[name] = suite.entries(file)["0 1"].trim();
    stored[name] = Array.from({ length: EDITS_EACH }, () => edited(printed[name], dice));
    const entries = stored[name].map((text, n) => `exports[\`${n} 1\`] = \`\n${text.replaceAll("\\", "\\\\")}\n\`;\n`);
    suite.write({ [file]: [`${header}\n`, ...entries].join("\n") });
    suite.edit(`${name}.test.js`, tests(1), tests(EDITS_EACH));
  }
  expectExit(await suite.test("--ci", "--json", "--outputFile=out.json"), 1);

  let excused = 0;
  for (const { name: file, assertionResults } of JSON.parse(suite.read("out.json")).testResults) {
    const [, name] = /(\w+)\.test\.js$/.exec(file);
    const passed = assertionResults.filter(({ status }) => status === "passed").map(({ title }) => stored[name][title]);
    for (const text of passed) expect([text, denotes(text)]).toEqual([text, denotes(printed[name])]);
    expect(assertionResults).toHaveLength(EDITS_EACH);
    excused += passed.length;
  }
  expect(excused).toBeGreaterThan(30);
});
