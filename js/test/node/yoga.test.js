// Seeded trees, each laid out by treecheck and by Yoga.

const { execFileSync } = require("node:child_process");
const { treecheck } = require("../support/command");
const { Dice } = require("../support/dice");
const { Project } = require("../support/project");

const TREES = Number(process.env.TREES ?? 300);
const ALIGNS = ["flex-start", "center", "flex-end", "stretch"];
const SIZES = [0, 12, 30, 50, 100, 175, 400, "25%", "50%", "100%"];
const SPACES = [0, 2, 5, 8, 16, "5%"];
const STYLES = {
  flexDirection: ["row", "row", "row", "column", "row-reverse", "column-reverse"],
  justifyContent: ["flex-start", "center", "flex-end", "space-between", "space-around", "space-evenly"],
  alignItems: ALIGNS,
  alignSelf: ALIGNS,
  alignContent: [...ALIGNS, "space-between", "space-around", "space-evenly"],
  flexWrap: ["wrap", "wrap", "wrap-reverse"],
  position: ["absolute", "absolute", "relative", "static"],
  overflow: ["hidden", "scroll"],
  display: ["none", "flex", "flex", "flex"],
  boxSizing: ["content-box"],
  flex: [1, 1, 2, 0, -1],
  flexGrow: [0, 0.5, 1, 3],
  flexShrink: [0, 1, 1, 2],
  flexBasis: SIZES,
  aspectRatio: [1, 1.5, 0.5],
  ...each("width height minWidth minHeight maxWidth maxHeight", SIZES),
  ...each("margin marginLeft marginTop marginEnd marginVertical", [...SPACES, -4, "auto"]),
  ...each("padding paddingRight paddingBottom paddingHorizontal", SPACES),
  ...each("left top right bottom", [...SPACES, -6]),
  ...each("borderWidth borderLeftWidth gap rowGap columnGap", [1, 4, 10]),
};
const COMMON = "flexDirection flex width height padding alignItems justifyContent flexShrink".split(" ");

function each(keys, values) {
  return Object.fromEntries(keys.split(" ").map((key) => [key, values]));
}

function generate(dice) {
  let count = 0;
  const node = (depth) => {
    const keys = Array.from({ length: dice.below(6) }, () => dice.pick(dice.below(2) ? COMMON : Object.keys(STYLES)));
    const style = Object.fromEntries(keys.map((key) => [key, dice.pick(STYLES[key])]));
    const props = { testID: `n${count++}`, style };
    if (depth > 0 && dice.below(4) === 0) {
      style.fontSize = dice.pick([10, 16]);
      return { type: "Text", props, children: ["\ue000".repeat(1 + dice.below(30))] };
    }
    const length = depth < 4 ? dice.below(4) + Number(depth === 0) : 0;
    return { type: "View", props, children: Array.from({ length }, () => node(depth + 1)) };
  };
  return node(0);
}

test.each([
  ["left to right", { width: 360, height: 800, density: 3, rtl: false }],
  ["right to left", { width: 320, height: 568, density: 2, rtl: true }],
])("%s, every box is where Yoga puts it", (_, screen) => {
  const trees = Array.from({ length: TREES }, (_, seed) => generate(new Dice(2 * seed + screen.rtl)));
  const keys = Object.entries({ name: "one", os: "android", ...screen });
  const project = new Project({
    "treecheck.toml": `[[screen]]\n${keys.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join("")}`,
    ...Object.fromEntries(trees.map((tree, at) => [`fixtures/${at}.json`, JSON.stringify(tree)])),
  });
  const input = JSON.stringify(trees.map((tree) => ({ tree, screen })));
  const options = { input, encoding: "utf8", maxBuffer: 2 ** 28 };
  const wanted = JSON.parse(execFileSync(process.execPath, [require.resolve("../support/yoga.mjs")], options));

  const { results } = treecheck(project.root, "layout", "fixtures");
  // A float's error can tip a length that lies between two pixels, once for each box on the way.
  const isOff = (length, other) => Math.abs(length - other) > 2.1 / screen.density;
  const wrong = results.flatMap(({ tree, boxes }) => {
    const ours = Object.fromEntries(boxes.map(({ test_id, x, y, width, height }) => [test_id, [x, y, width, height]]));
    const first = Object.entries(wanted[tree]).find(([id, box]) => box.some((one, at) => isOff(one, ours[id][at])));
    return first ? [{ id: first[0], yoga: first[1], ours: ours[first[0]], tree: JSON.stringify(trees[tree]) }] : [];
  });
  expect(results).toHaveLength(TREES);
  wrong.sort((a, b) => a.tree.length - b.tree.length);
  expect({ count: wrong.length, smallest: wrong.slice(0, 3) }).toEqual({ count: 0, smallest: [] });
});
