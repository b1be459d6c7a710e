// `toMatchTree` in Playwright: a `.tree` file at the test's snapshot path.

import { spawnSync } from "node:child_process";
import { expect, type TestInfo } from "@playwright/test";
import { findings, withEngine } from "../engine";
import { fail } from "../errors";
import { fs, hash, path, readText } from "../host";
import { findBinary } from "../installed";
import type { Result, TreeText } from "../matchers/judge";
import { findRoot, relativeTo } from "../project";
import { writeAtomically } from "../write";
import { NEVER_SETTLED, retry, settled } from "./retry";

const PASS: Result = { pass: true, message: () => "" };
const LONGEST_NAME = 80;
const counts = new WeakMap<TestInfo, Map<string, number>>();

/** Named by the test's titles, its hint and a number. */
export function snapshotFile(test: TestInfo, hint = ""): string {
  const own = counts.get(test) ?? new Map<string, number>();
  const number = (own.get(hint) ?? 0) + 1;
  counts.set(test, own.set(hint, number));
  const title = [...test.titlePath.slice(1), hint].filter(Boolean).join(" ");
  // Playwright turns punctuation into dashes, so "$5" and "-5" would share a file.
  const isPlain = title.length <= LONGEST_NAME && /^[A-Za-z0-9]+( [A-Za-z0-9]+)*$/.test(title);
  const name = isPlain ? title : `${title.replace(/[^A-Za-z0-9]+/g, " ").slice(0, LONGEST_NAME)} ${hash(title, 6)}`;
  return test.snapshotPath(`${name.trim()} ${number}.tree`);
}

export function treeName(file: string): string {
  return (relativeTo(findRoot(), file) ?? file).replace(/\.tree$/, "");
}

export async function matchFile(
  test: TestInfo,
  file: string,
  timeout: number,
  read: () => Promise<TreeText>,
): Promise<Result> {
  const mode: string = test.config.updateSnapshots;
  const shown = `${treeName(file)}.tree`;
  const failure = (words: string) => ({
    pass: false,
    message: () => `expect(view).toMatchTree()\n\n${words}\n\nSnapshot: ${shown}`,
  });
  const write = async () => {
    const text = (await settled(timeout, async () => (await read()).text)) ?? fail(NEVER_SETTLED);
    writeAtomically(file, `${text}\n`);
  };

  if (!fs.existsSync(file)) {
    // Before 1.66, `missing` was the default, and failed as `default` does now.
    const [major = 0, minor = 0] = test.config.version.split(".").map(Number);
    const isUnasked = mode === "default" || (mode === "missing" && major === 1 && minor < 66);
    // A retry would pass against what the attempt before it wrote.
    const waits = mode === "none" || (isUnasked && test.retry < test.project.retries);
    if (waits) return failure("There is no snapshot. Run with --update-snapshots to write it.");
    await write();
    // The test goes on, so that one run writes all of its snapshots.
    if (isUnasked)
      expect
        .soft(undefined, `There was no snapshot, so ${shown} has been written. Look at it, and commit it.`)
        .toBeDefined();
    return PASS;
  }
  if (mode === "all") return write().then(() => PASS);

  const expected = readText(file).replaceAll("\r\n", "\n");
  const compare = async () => {
    const { text, tree } = await read();
    const actual = `${text}\n`;
    const outcome = withEngine((engine) => engine.compareEntries(treeName(file), expected, actual, tree));
    return { actual, outcome };
  };
  const { actual, outcome } = await retry(timeout, compare, ({ outcome }) => outcome?.passed !== false);
  if (outcome?.passed) return PASS;
  if (mode === "changed") return write().then(() => PASS);
  await attachReport(test, file, actual);
  const words = outcome ? findings(outcome) : "The snapshot is damaged, or is of another level.";
  return failure(`${words}\n\nRun with --update-snapshots to accept this.`);
}

async function attachReport(test: TestInfo, file: string, actual: string): Promise<void> {
  const name = path.basename(file, ".tree");
  const [actualFile, report] = [test.outputPath(`${name}-actual.tree`), test.outputPath(`${name}-report.html`)];
  fs.writeFileSync(actualFile, actual);
  spawnSync(findBinary(), ["diff", `--report=html=${report}`, "--", file, actualFile], {
    cwd: findRoot(),
    stdio: "ignore",
  });
  if (fs.existsSync(report)) await test.attach("treecheck report", { path: report, contentType: "text/html" });
}
