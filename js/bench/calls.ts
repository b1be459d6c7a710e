// Times single calls inside a Jest test.

import fs from "node:fs";
import path from "node:path";
import { range } from "./harness";

const WARM_UP = 10;

/** The sides take turns, each on a fresh render. The median of each goes into a file. */
export async function timeCalls<View>(
  name: string,
  calls: number,
  render: (seed: number) => View | Promise<View>,
  sides: Record<string, (view: View) => unknown>,
) {
  const times = Object.entries(sides).map(([side, call]) => ({ side, call, all: [] as number[] }));
  for (const seed of range(WARM_UP + calls)) {
    for (const { call, all } of times) {
      const view = await render(seed);
      const start = process.hrtime.bigint();
      await call(view);
      if (seed >= WARM_UP) all.push(Number(process.hrtime.bigint() - start) / 1e6);
    }
  }
  const medians = times.map(({ side, all }) => [side, all.sort((a, b) => a - b)[all.length >> 1]]);
  fs.writeFileSync(
    path.join(process.env.BENCH_FOLDER ?? "", `${name}.json`),
    JSON.stringify(Object.fromEntries(medians)),
  );
}
