// Lays trees out with Yoga, as React Native sets it up. Run as a script, it reads `[{ tree, screen }]` as JSON
// and writes the boxes of each, because Jest cannot load Yoga's module itself.

import fs from "node:fs";
import { pathToFileURL } from "node:url";
import Yoga, { Align, BoxSizing, Direction, Display, Edge, Errata, FlexDirection } from "yoga-layout";
import { Gutter, Justify, MeasureMode, Overflow, PositionType, Wrap } from "yoga-layout";

const EDGES = "Left Top Right Bottom Start End Horizontal Vertical".split(" ");
const capitalised = (word) => word.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase());
const WORDS = {
  flexDirection: ["setFlexDirection", FlexDirection],
  justifyContent: ["setJustifyContent", Justify],
  alignItems: ["setAlignItems", Align],
  alignSelf: ["setAlignSelf", Align],
  alignContent: ["setAlignContent", Align],
  flexWrap: ["setFlexWrap", Wrap],
  position: ["setPositionType", PositionType],
  overflow: ["setOverflow", Overflow],
  display: ["setDisplay", Display],
  boxSizing: ["setBoxSizing", BoxSizing],
};

function setStyle(node, style, rtl) {
  const edge = (name) => Edge[(rtl && { Left: "Start", Right: "End" }[name]) || name || "All"];
  for (const [key, value] of Object.entries(style)) {
    const [, group, side] = new RegExp(`^(margin|padding|border)(${EDGES.join("|")})?(?:Width)?$`).exec(key) ?? [];
    const gutter = { gap: Gutter.All, rowGap: Gutter.Row, columnGap: Gutter.Column }[key];
    if (WORDS[key]) node[WORDS[key][0]](WORDS[key][1][capitalised(value)]);
    else if (group) node[`set${capitalised(group)}`](edge(side), value);
    else if (gutter !== undefined) node.setGap(gutter, value);
    else if (EDGES.includes(capitalised(key))) node.setPosition(edge(capitalised(key)), value);
    else node[`set${capitalised(key)}`]?.(value);
  }
}

/** A text of icons: each glyph is a square, and a line may end after any. */
function measureIcons(count, size, density) {
  return (width, widthMode, height, heightMode) => {
    const room = widthMode === MeasureMode.Undefined ? Infinity : width;
    const taken = widthMode === MeasureMode.Exactly ? width : Math.min(room, count * size);
    const lines = Math.ceil(count / Math.max(1, Math.floor((taken + 0.05 / density) / size)));
    return { width: taken, height: Math.min(lines * size, heightMode === MeasureMode.Undefined ? Infinity : height) };
  };
}

/** The box of each node that has a `testID`, from the screen's corner. */
export function boxesOf(tree, { width, height, density, rtl }) {
  const config = Yoga.Config.create();
  config.setErrata(Errata.All);
  config.setPointScaleFactor(density);
  const build = ({ type, props, children }) => {
    const node = Yoga.Node.create(config);
    setStyle(node, props.style, rtl);
    if (type === "Text") node.setMeasureFunc(measureIcons(children[0].length, props.style.fontSize, density));
    else children.forEach((child, at) => node.insertChild(build(child), at));
    return node;
  };
  const screen = { type: "View", props: { style: { width, height } }, children: [tree] };
  const root = build(screen);
  root.calculateLayout(width, height, rtl ? Direction.RTL : Direction.LTR);
  const boxes = {};
  const read = (node, { type, props, children }, x, y) => {
    if (props.style.display === "none") return;
    const { left, top, width, height } = node.getComputedLayout();
    if (props.testID) boxes[props.testID] = [x + left, y + top, width, height];
    if (type !== "Text") children.forEach((child, at) => read(node.getChild(at), child, x + left, y + top));
  };
  read(root, screen, 0, 0);
  root.freeRecursive();
  config.free();
  return boxes;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const cases = JSON.parse(fs.readFileSync(0, "utf8"));
  process.stdout.write(JSON.stringify(cases.map(({ tree, screen }) => boxesOf(tree, screen))));
}
