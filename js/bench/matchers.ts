// What each matcher costs in a Jest test, with its capture, beside what people use today.

import fs from "node:fs";
import path from "node:path";
import { addonOf, type Bench, JEST, PACKAGE, range, type Row, run, slowDown, speedUp } from "./harness";

type Times = Record<"ours" | "theirs", number>;
const NAMES = ["dom", "native", "content", "audit"] as const;

export async function measure({ folder, binary, rounds }: Bench): Promise<Row[]> {
  const env = { BENCH_FOLDER: folder, TREECHECK_ROOT: folder, TREECHECK_ADDON: addonOf(binary) };
  function runTests(flag: string) {
    run(PACKAGE, process.execPath, [JEST, "--config", "bench/jest.config.js", "--runInBand", flag, "calls-"], { env });
    return NAMES.map((name) => JSON.parse(fs.readFileSync(path.join(folder, `${name}.json`), "utf8")) as Times);
  }
  runTests("--updateSnapshot");
  const runs = range(rounds).map(() => runTests("--ci"));
  const best = (name: (typeof NAMES)[number]): [number, number] => {
    const least = (side: keyof Times) => Math.min(...runs.map((times) => times[NAMES.indexOf(name)]?.[side] ?? NaN));
    return [least("ours"), least("theirs")];
  };
  return [
    slowDown("`toMatchTree` against `toMatchSnapshot`, in jsdom with a stylesheet", ...best("dom"), 0.5),
    slowDown("`toMatchTree` against `toMatchSnapshot`, in React Native", ...best("native"), 0.5),
    speedUp("`toHaveContent` against Testing Library, five role queries", ...best("content"), 10),
    speedUp("`toPassAudit` against jest-axe", ...best("audit"), 20),
  ];
}
