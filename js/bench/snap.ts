import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {
  JEST,
  megabytes,
  PACKAGE,
  race,
  range,
  results,
  run,
  slowDown,
  speedUp,
  whole,
  type Bench,
  type Row,
} from "./harness";
import type { Task } from "./jest-side";

const CORES = os.availableParallelism();
const TREES_PER_FOLDER = 100;

function filesIn(folder: string): string[] {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

const sizeOf = (folder: string) => filesIn(folder).reduce((sum, file) => sum + fs.statSync(file).size, 0);

/** Renders the screens, into `before` and `after` in the folder that it returns. */
function renderScreens(bench: Bench): string {
  const renders = path.join(bench.folder, "renders");
  const env = { TREECHECK_TREES: renders, BENCH_SCREENS: String(bench.scaled(500)) };
  run(PACKAGE, process.execPath, [JEST, "--config", "bench/jest.config.js", "screens"], { env });
  return renders;
}

/** Fills `target` with `count` trees, going round the renders in `source`. */
function copyTrees(source: string, target: string, count: number) {
  const renders = fs.readdirSync(source).length;
  for (const index of range(count)) {
    const folder = path.join(target, `part-${Math.floor(index / TREES_PER_FOLDER)}`);
    if (index % TREES_PER_FOLDER === 0) fs.mkdirSync(folder, { recursive: true });
    fs.copyFileSync(path.join(source, `${index % renders}.json`), path.join(folder, `${index}.json`));
  }
}

/** A project of `count` trees with their snapshots. */
function suite(bench: Bench, renders: string, count: number) {
  const folder = path.join(bench.folder, `suite-${count}`);
  copyTrees(path.join(renders, "before"), path.join(folder, "fixtures"), count);
  run(folder, bench.binary, ["update"]);
  results(bench, folder, ["snap"], count);
  return { folder, count, time: () => run(folder, bench.binary, ["snap"]).ms };
}

/** A Jest project with a test file for each folder of trees, which it has run once. */
function jestSuite(bench: Bench, trees: string, count: number, task: Task) {
  const folder = path.join(bench.folder, `jest-${task}`);
  const helper = JSON.stringify(path.join(__dirname, "jest-side.js"));
  fs.mkdirSync(folder);
  const config = {
    transform: {},
    cacheDirectory: path.join(bench.folder, "cache"),
    reporters: ["summary"],
    maxWorkers: CORES,
  };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ jest: config }));
  for (const part of fs.readdirSync(trees)) {
    const source = `require(${helper}).testTrees(${JSON.stringify(path.join(trees, part))}, "${task}", { test, expect });\n`;
    fs.writeFileSync(path.join(folder, `${part}.test.js`), source);
  }
  run(folder, process.execPath, [JEST, "--updateSnapshot"]);

  const summary = new RegExp(`${task === "match" ? "Snapshots" : "Tests"}: +${count} passed`);
  function time() {
    const { ms, stderr } = run(folder, process.execPath, [JEST, "--ci", "--no-color"]);
    if (!summary.test(stderr)) throw new Error(`Jest did not pass all ${count} trees:\n${stderr}`);
    return ms;
  }
  return { snapshots: path.join(folder, "__snapshots__"), time };
}

/** Times `cat` on the files in these folders, in one process for each core. */
function reader(cwd: string, folders: string[]) {
  const files = folders.flatMap((folder) => filesIn(path.join(cwd, folder))).map((file) => path.relative(cwd, file));
  const list = `${folders.join("-")}.list`;
  fs.writeFileSync(path.join(cwd, list), files.join("\n"));
  return () =>
    run(cwd, "sh", ["-c", `xargs -P ${CORES} -n ${Math.ceil(files.length / CORES)} cat < ${list} > /dev/null`]).ms;
}

function peakBytes(bench: Bench, cwd: string): number {
  const isMac = process.platform === "darwin";
  const { stderr } = run(cwd, "/usr/bin/time", [
    ...(isMac ? ["-l"] : ["-f", "%M maximum resident"]),
    bench.binary,
    "snap",
  ]);
  return Number(/(\d+) +maximum resident/.exec(stderr)?.[1]) * (isMac ? 1 : 1024);
}

export async function measure(bench: Bench): Promise<Row[]> {
  const renders = renderScreens(bench);
  const small = suite(bench, renders, bench.scaled(2000));
  const large = suite(bench, renders, small.count * 10);
  const { folder, count, time } = suite(bench, renders, bench.scaled(5000));
  const trees = path.join(folder, "fixtures");
  const jest = jestSuite(bench, trees, count, "match");

  const snapChanged = ["snap", "--trees", "changed"];
  copyTrees(path.join(renders, "after"), path.join(folder, "changed"), count);
  if (results(bench, folder, snapChanged, count, 1).some(({ status }) => status !== "failed")) {
    throw new Error("a redesigned screen did not fail");
  }

  const ms = await race(bench, {
    jest: jest.time,
    jestLoading: jestSuite(bench, trees, count, "load").time,
    snap: time,
    parse() {
      const { ms, stdout } = run(folder, process.execPath, [path.join(__dirname, "parse.js"), trees]);
      if (parseInt(stdout) !== count) throw new Error(`Node parsed ${stdout.trim()} trees, not ${count}`);
      return ms;
    },
    readTrees: reader(folder, ["fixtures"]),
    readAll: reader(folder, ["fixtures", "snapshots"]),
    changed: () => run(folder, bench.binary, snapChanged, { code: 1 }).ms,
    small: small.time,
    large: large.time,
  });
  const peak = Math.max(...range(bench.rounds).map(() => peakBytes(bench, large.folder)));
  const [ours, theirs] = [sizeOf(path.join(folder, "snapshots")), sizeOf(jest.snapshots)];

  return [
    speedUp(`\`snap\` against Jest: ${whole(count)} trees, ${megabytes(sizeOf(trees))}`, ms.snap, ms.jest, 65),
    speedUp("`snap` against the time that `toMatchSnapshot` adds to Jest's run", ms.snap, ms.jest - ms.jestLoading),
    speedUp("`snap` against Node reading and parsing the trees", ms.snap, ms.parse, 3),
    slowDown("`snap` against only reading the trees", ms.snap, ms.readTrees),
    slowDown("`snap` against only reading the trees and snapshots", ms.snap, ms.readAll),
    slowDown(`\`snap\` on ${whole(large.count)} trees against ${whole(small.count)}`, ms.large, ms.small, 12),
    slowDown("`snap` with every tree changed against none", ms.changed, ms.snap, 6),
    {
      what: `Peak memory of \`snap\` on ${whole(large.count)} trees`,
      measured: "",
      figure: megabytes(peak),
      bar: { text: "at most 64 MB", isMet: peak <= 64e6 },
    },
    {
      what: "Size of the snapshots against Jest's",
      measured: `${megabytes(ours)} against ${megabytes(theirs)}`,
      figure: `${whole((100 * ours) / theirs)}%`,
    },
  ];
}
