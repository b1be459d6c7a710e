// React Native's layout against Yoga, and its pictures against Satori with resvg.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Resvg } from "@resvg/resvg-js";
import satori from "satori";
import { addonOf, PACKAGE, race, range, run, slowDown, speedUp, type Bench, type Row } from "./harness";

type Style = Record<string, string | number>;
type Tree = { type: string; props: { style: Style }; children: (Tree | string)[] };
type Engine = { frames(tree: string, screens: string[]): number[][] };

const PHONE = { width: 360, height: 800, density: 3 };
const view = (style: Style, ...children: Tree[]): Tree => ({ type: "View", props: { style }, children });
const text = (style: Style, words: string): Tree => ({ type: "Text", props: { style }, children: [words] });

/** A word that no other screen has, so that none is shaped from memory. */
let words = 0;
const fresh = () => (36 ** 4 + 7919 * words++).toString(36);

/** Nine nodes a row, and one around them. */
function list(rows: number): Tree {
  const row = () =>
    view(
      { flexDirection: "row", alignItems: "center", padding: 12, gap: 12, borderBottomWidth: 1, borderColor: "#ddd" },
      view({ width: 40, height: 40, borderRadius: 20, backgroundColor: "#c9d7f5" }),
      view(
        { flex: 1 },
        text({ fontSize: 16 }, `Order ${fresh()}`),
        text({ fontSize: 13, color: "#555" }, `Sent to ${fresh()} on Monday`),
      ),
      view(
        { alignItems: "flex-end" },
        text({ fontSize: 16 }, `${fresh()} €`),
        view({ paddingLeft: 6, paddingRight: 6, borderRadius: 8, backgroundColor: "#d5f0dc" }, text({ fontSize: 11 }, "Paid")),
      ),
    );
  return view({ flex: 1, backgroundColor: "#fff" }, ...range(rows).map(row));
}

const nested = (depth: number): Tree =>
  range(depth).reduce((inner, at) => view({ flexDirection: at % 2 ? "row" : "column" }, inner), text({}, "Deep"));

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Builds Yoga's nodes, lays them out with texts of one size, and reads the boxes. */
async function yoga(): Promise<(tree: Tree) => unknown> {
  const { default: Yoga, Align, Edge, FlexDirection, Gutter } = await import("yoga-layout");
  type Node = ReturnType<typeof Yoga.Node.create>;
  const build = ({ type, props: { style }, children }: Tree, all: Node[]): Node => {
    const node = Yoga.Node.create();
    all.push(node);
    const set = (key: string, setter: (value: number) => void) => typeof style[key] === "number" && setter(style[key]);
    if (style.flexDirection === "row") node.setFlexDirection(FlexDirection.Row);
    if (style.alignItems) node.setAlignItems(style.alignItems === "center" ? Align.Center : Align.FlexEnd);
    set("flex", (value) => node.setFlex(value));
    set("width", (value) => node.setWidth(value));
    set("height", (value) => node.setHeight(value));
    set("gap", (value) => node.setGap(Gutter.All, value));
    set("padding", (value) => node.setPadding(Edge.All, value));
    set("paddingLeft", (value) => node.setPadding(Edge.Horizontal, value));
    set("borderBottomWidth", (value) => node.setBorder(Edge.Bottom, value));
    if (type === "Text") node.setHeight(20);
    else children.forEach((child, at) => node.insertChild(build(child as Tree, all), at));
    return node;
  };
  return (tree) => {
    const all: Node[] = [];
    const root = build(tree, all);
    root.calculateLayout(PHONE.width, PHONE.height);
    const boxes = all.map((node) => node.getComputedLayout());
    root.freeRecursive();
    return boxes;
  };
}

async function drawWithSatori(tree: Tree, font: Buffer, file: string): Promise<void> {
  const element = (node: Tree | string): unknown => {
    if (typeof node === "string") return node;
    const style = { display: "flex", flexDirection: "column", ...node.props.style };
    return { type: "div", props: { style, children: node.children.map(element) } };
  };
  const root = element(view({ width: "100%", height: "100%" }, tree)) as Parameters<typeof satori>[0];
  const svg = await satori(root, { ...PHONE, fonts: [{ name: "Roboto", data: font }] });
  const options = { fitTo: { mode: "zoom", value: PHONE.density }, font: { loadSystemFonts: false } } as const;
  fs.writeFileSync(file, new Resvg(svg, options).render().asPng());
}

/** The same file that treecheck has built in. */
function roboto(): Buffer {
  const options = { cwd: PACKAGE, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const host = /host: (.*)/.exec(execFileSync("rustc", ["-vV"], options))?.[1] ?? "";
  const metadata = execFileSync("cargo", ["metadata", "--format-version=1", `--filter-platform=${host}`], options);
  const crates: { name: string; manifest_path: string }[] = JSON.parse(metadata).packages;
  const manifest = crates.find(({ name }) => name === "damascene-fonts-roboto")?.manifest_path ?? "";
  return fs.readFileSync(path.join(path.dirname(manifest), "fonts/Roboto-Regular.ttf"));
}

export async function measure(bench: Bench): Promise<Row[]> {
  const addon = { exports: {} as { Engine: new (toml: string, specs: string[][], folder: string) => Engine } };
  process.dlopen(addon, addonOf(bench.binary));
  const engine = new addon.exports.Engine("", [], bench.folder);
  const ours = (make: () => Tree, count: number) => {
    const trees = range(count).map(() => JSON.stringify(make()));
    return timed(() => trees.forEach((tree) => engine.frames(tree, []))) / count;
  };
  const [layOutWithYoga, font, count] = [await yoga(), roboto(), bench.scaled(300)];
  const screen = list(11);
  const picture = path.join(bench.folder, "picture.png");
  fs.writeFileSync(path.join(bench.folder, "screen.json"), JSON.stringify(screen));
  await drawWithSatori(screen, font, picture);

  const ms = await race(bench, {
    boxes: () => ours(() => list(11), count),
    yoga: () => timed(() => range(count).forEach(() => layOutWithYoga(screen))) / count,
    thousand: () => ours(() => list(111), 10),
    tenThousand: () => ours(() => list(1111), 2),
    shallow: () => ours(() => nested(150), 10),
    deep: () => ours(() => nested(1500), 2),
    png: () => run(bench.folder, bench.binary, ["layout", "screen.json", "--picture", picture]).ms,
    async satori() {
      const start = performance.now();
      await drawWithSatori(screen, font, picture);
      return performance.now() - start;
    },
  });
  return [
    speedUp("Layout of 100 nodes with real text, from JSON, against `yoga-layout` with none", ms.boxes, ms.yoga, 1),
    slowDown("Layout of 10,000 nodes against 1,000", ms.tenThousand, ms.thousand, 15),
    slowDown("Layout of 1,500 nested views against 150", ms.deep, ms.shallow, 15),
    speedUp("`layout --picture` as a process, against Satori and resvg once warm: a PNG of 1080 × 2400", ms.png, ms.satori, 5),
  ];
}
