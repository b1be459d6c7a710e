// What treecheck costs inside a run of Jest, and what accepting costs beside a run.
import fs from "node:fs";
import path from "node:path";
import { addonOf, type Bench, JEST, PACKAGE, race, range, type Row, run, slowDown, speedUp, whole } from "./harness";

const UI = `exports.card = (title) => {
  const rows = Array.from({ length: 25 }, (_, i) => '<li class="row"><a href="/' + i + '">Item ' + i + "</a><b>" + i + ".00</b></li>");
  document.body.innerHTML = "<section><h2>" + title + "</h2><ul>" + rows.join("") + '</ul><button class="primary">Pay</button></section>';
  return document.body.firstChild;
};`;

/** The two sides take turns in one process, since two runs of Jest differ by more than 5%. */
const PASSING = `const { card } = require("./ui");
const state = expect.getState().snapshotState, { matchers } = globalThis[Symbol.for("$$jest-matchers-object")];
const now = () => ({ match: state.match, toMatchSnapshot: matchers.toMatchSnapshot });
const without = now(), start = performance.now();
require("treecheck/setup");
const load = performance.now() - start, sides = { without, with: now() }, times = { without: [], with: [] };
test("passing", () => {
  for (let i = 0; i < 600; i++) {
    const side = [0, 3].includes(i % 4) ? "with" : "without", view = card(i);
    [state.match, matchers.toMatchSnapshot] = [sides[side].match, sides[side].toMatchSnapshot];
    const start = performance.now();
    expect(view).toMatchSnapshot();
    times[side].push(performance.now() - start);
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  require("fs").writeFileSync("times", JSON.stringify({ load, with: median(times.with), without: median(times.without) }));
}, 600000);`;

const SIDES = { with: { setupFilesAfterEnv: ["treecheck/setup"], reporters: ["treecheck/jest"] }, without: {} };

export async function measure(bench: Bench): Promise<Row[]> {
  const { folder, binary } = bench;
  const write = (file: string, text: string) => fs.writeFileSync(path.join(folder, file), text);
  for (const part of ["package.json", "dist"]) {
    fs.cpSync(path.join(PACKAGE, part), path.join(folder, "node_modules/treecheck", part), { recursive: true });
  }
  fs.mkdirSync(path.join(folder, "node_modules/.bin"));
  fs.symlinkSync("../treecheck/dist/launcher.js", path.join(folder, "node_modules/.bin/treecheck"));
  fs.chmodSync(path.join(folder, "node_modules/treecheck/dist/launcher.js"), 0o755);
  const env = { TREECHECK_ADDON: addonOf(binary) };
  const jest = (args: string[], code = 0) => run(folder, process.execPath, [JEST, ...args], { env, code });
  const configure = (more: object) => {
    const testEnvironment = path.join(PACKAGE, "node_modules/jest-environment-jsdom");
    write("package.json", JSON.stringify({ jest: { testEnvironment, transform: {}, ...more } }));
  };

  write("ui.js", UI);
  write("passing.test.js", PASSING);
  configure({});
  jest(["-u"]);
  const passes = range(bench.rounds).map(() => {
    jest([]);
    return JSON.parse(fs.readFileSync(path.join(folder, "times"), "utf8")) as Record<
      "load" | "with" | "without",
      number
    >;
  });
  const least = (key: "load" | "with" | "without") => Math.min(...passes.map((times) => times[key]));
  for (const made of ["passing.test.js", "__snapshots__"]) fs.rmSync(path.join(folder, made), { recursive: true });

  const files = bench.scaled(30);
  for (const file of range(files)) {
    const tests = range(10).map(
      (n) => `test("card ${n}", () => { expect(require("./ui").card("${file}-${n}")).toMatchSnapshot(); });`,
    );
    write(`cards${file}.test.js`, tests.join("\n"));
  }
  const lines = { with: 0, without: 0 };
  let round = 0;
  /** Jest's time after a change to one class and one word. */
  function failingSuite(side: keyof typeof lines): number {
    configure(SIDES[side]);
    write("ui.js", UI.replace("primary", `accent-${(round += 1)}`).replace("Pay", `Buy ${round}`));
    const { ms, stdout, stderr } = jest([], 1);
    lines[side] = (stdout + stderr).split("\n").length;
    return ms;
  }
  /** The processor's time, which the machine's other work disturbs less than it does the clock. */
  function passingSuite(side: keyof typeof lines): number {
    configure(SIDES[side]);
    const { stderr } = run(folder, "/usr/bin/time", ["-p", process.execPath, JEST, "--runInBand"], { env });
    return [...stderr.matchAll(/^(?:user|sys) +([\d.]+)$/gm)].reduce((ms, [, seconds]) => ms + 1000 * Number(seconds), 0);
  }
  jest(["-u"]);
  const pairs = range(5 * bench.rounds).map((pair) => {
    const order = pair % 2 ? (["with", "without"] as const) : (["without", "with"] as const);
    return Object.fromEntries(order.map((side) => [side, passingSuite(side)])) as typeof lines;
  });
  const typical = pairs.sort((a, b) => a.with / a.without - b.with / b.without)[pairs.length >> 1] ?? lines;
  let accept = Infinity;
  const ms = await race(bench, {
    changeWith() {
      const [failing, accepting] = [failingSuite("with"), run(folder, "npx", ["treecheck", "update"], { env }).ms];
      accept = Math.min(accept, accepting);
      return failing + accepting;
    },
    changeWithout: () => failingSuite("without") + jest(["-u"]).ms,
  });

  const size = `${files * 10} snapshots`;
  return [
    {
      what: `Lines that Jest prints for one class and one word changed in ${size}, with treecheck and without`,
      measured: `${whole(lines.with)} against ${whole(lines.without)}`,
      figure: `${whole(lines.without / lines.with)}× fewer`,
    },
    speedUp(
      "From that change to its acceptance: a run and `npx treecheck update`, against a run and `jest -u`",
      ms.changeWith,
      ms.changeWithout,
    ),
    speedUp("`npx treecheck update` against the run that failed", accept, ms.changeWith - accept),
    slowDown(`CPU time of a passing suite of ${size}, with treecheck and without`, typical.with, typical.without, 1.03),
    slowDown("A passing `toMatchSnapshot`, with the setup file and without", least("with"), least("without"), 1.05),
    {
      what: "Loading the setup file",
      measured: `${least("load").toFixed(1)} ms`,
      figure: "for each test file",
      bar: { text: "at most 10 ms", isMet: least("load") <= 10 },
    },
  ];
}
