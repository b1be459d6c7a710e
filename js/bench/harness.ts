import { spawnSync } from "node:child_process";
import path from "node:path";
import { builtAddonOf } from "../src/platforms";

/** The `js` folder, as seen from `bench/dist/bench`. */
export const PACKAGE = path.resolve(__dirname, "../../..");

export const JEST = path.join(PACKAGE, "node_modules/jest/bin/jest.js");

export const addonOf = (binary: string) =>
  path.join(path.dirname(binary), builtAddonOf({ os: process.platform, cpu: process.arch }));

export interface Bench {
  binary: string;
  /** An empty folder, which is removed afterwards. */
  folder: string;
  rounds: number;
  /** A full-scale amount at this run's scale, and at least 1. */
  scaled(amount: number): number;
}

export interface Row {
  what: string;
  measured: string;
  figure: string;
  bar?: { text: string; isMet: boolean };
}

interface Result {
  tree: string;
  status: string;
  violations?: { rule: string }[];
  failures?: { message: string }[];
}

interface RunOptions {
  /** The exit code that it has to give. */
  code?: number;
  env?: Record<string, string>;
}

/** Runs a process to its end, and times it from start to exit. */
export function run(cwd: string, command: string, args: string[], { code = 0, env }: RunOptions = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("TREECHECK"));
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 2 ** 30 };
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync(command, args, options);
  const ms = performance.now() - start;
  if (error) throw error;
  if (status !== code) {
    const output = `${stdout.toString().slice(0, 3000)}${stderr.toString().slice(-3000)}`;
    throw new Error(`${[command, ...args].join(" ")} exited ${status}, not ${code}:\n${output}`);
  }
  return { ms, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** The results in treecheck's JSON report, which must number `count`. */
export function results(bench: Bench, cwd: string, args: string[], count: number, code = 0): Result[] {
  const report: { results: Result[] } = JSON.parse(
    run(cwd, bench.binary, [...args, "--format", "json"], { code }).stdout,
  );
  if (report.results.length !== count) throw new Error(`treecheck gave ${report.results.length} results, not ${count}`);
  return report.results;
}

/** Lets the sides take turns, and gives the least of the milliseconds that each reported. */
export async function race<Side extends string>(
  { rounds }: Bench,
  sides: Record<Side, () => number | Promise<number>>,
): Promise<Record<Side, number>> {
  const best = {} as Record<Side, number>;
  for (let round = 0; round < rounds; round += 1) {
    for (const side of Object.keys(sides) as Side[]) {
      // One side's garbage must not be collected in the next side's time.
      globalThis.gc?.();
      best[side] = Math.min(best[side] ?? Infinity, await sides[side]());
    }
  }
  return best;
}

export function fail(error: unknown) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

export const range = (length: number) => Array.from({ length }, (_, index) => index);
export const whole = (amount: number) => Math.round(amount).toLocaleString("en-US");
export const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

const duration = (ms: number) => (ms < 100 ? `${ms.toFixed(ms < 10 ? 2 : 1)} ms` : `${whole(ms)} ms`);
const times = (ratio: number) => `${ratio < 100 ? ratio.toFixed(ratio < 2 ? 2 : 1) : whole(ratio)}×`;

/** How many times as fast as a peer treecheck is. */
export function speedUp(what: string, ours: number, theirs: number, least?: number): Row {
  return {
    what,
    measured: `${duration(ours)} against ${duration(theirs)}`,
    figure: `${times(theirs / ours)} as fast`,
    bar: least === undefined ? undefined : { text: `at least ${least}×`, isMet: theirs / ours >= least },
  };
}

/** How many times as long as another run one takes. */
export function slowDown(what: string, ms: number, base: number, most?: number): Row {
  return {
    what,
    measured: `${duration(ms)} against ${duration(base)}`,
    figure: `${times(ms / base)} the time`,
    bar: most === undefined ? undefined : { text: `at most ${Number(most.toFixed(2))}×`, isMet: ms / base <= most },
  };
}
