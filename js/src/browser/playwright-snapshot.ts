// `toMatchTree` in Playwright: a `.tree` file at the test's snapshot path.

import { spawnSync } from "node:child_process";
import { expect, type TestInfo } from "@playwright/test";
import { findings, withEngine } from "../engine";
import { fail } from "../errors";
import { fs, hash, path, readText } from "../host";
import { commandLine } from "../installed";
import type { Result, TreeText } from "../matchers/judge";
import { findRoot, relativeTo } from "../project";
import { writeAtomically } from "../write";
import { NEVER_SETTLED, retry, settled } from "./retry";

const PASS: Result = { pass: true, message: () => "" };
const PROTECTED = "[accept] protect keeps this from being stored. Once a person has read it, delete the snapshot.";
const LONGEST_NAME = 80;
const counts = new WeakMap<TestInfo, Map<string, number>>();

/** Where a snapshot is now, and where it is written. */
type Files = { stored: string; own: string };

/**
 * Named by the test's titles, its hint and a number. A hash keeps apart the titles that differ only in
 * case, in punctuation, or in where they are split. Earlier releases left it out of most names.
 */
export function snapshotFiles(test: TestInfo, hint = ""): Files {
  const numbers = counts.get(test) ?? new Map<string, number>();
  const number = (numbers.get(hint) ?? 0) + 1;
  counts.set(test, numbers.set(hint, number));
  const parts = [...test.titlePath.slice(1), hint];
  const title = parts.filter(Boolean).join(" ");
  const words = title.replace(/[^A-Za-z0-9]+/g, " ").slice(0, LONGEST_NAME);
  const named = (name: string) => test.snapshotPath(`${name.trim()} ${number}.tree`);
  const own = named(`${words.trim()} ${hash(JSON.stringify(parts), 8)}`);
  const earlier = named(words === title && title === title.trim() ? title : `${words} ${hash(title, 6)}`);
  return { own, stored: !fs.existsSync(own) && fs.existsSync(earlier) ? earlier : own };
}

export function treeName(file: string): string {
  return (relativeTo(findRoot(), file) ?? file).replace(/\.tree$/, "");
}

export async function matchFile(
  test: TestInfo,
  { stored: file, own }: Files,
  timeout: number,
  read: () => Promise<TreeText>,
): Promise<Result> {
  const mode: string = test.config.updateSnapshots;
  const shown = `${treeName(file)}.tree`;
  const failure = (words: string) => ({
    pass: false,
    message: () => `expect(view).toMatchTree()\n\n${words}\n\nSnapshot: ${shown}`,
  });
  const write = async (expected?: string): Promise<Result> => {
    let tree = "";
    const last = async () => {
      const found = await read();
      tree = found.tree;
      return found.text;
    };
    const actual = `${(await settled(timeout, last)) ?? fail(NEVER_SETTLED)}\n`;
    const name = treeName(file);
    const outcome = expected === undefined ? null : withEngine((it) => it.compareEntries(name, expected, actual, tree));
    const changes = outcome ? findings(outcome) : "";
    const checks = outcome?.passed ? null : withEngine((engine) => engine.protection(name, expected, actual));
    if (checks !== null) return failure(`${changes}\n${checks}\n${PROTECTED}`.trim());
    writeAtomically(own, actual);
    if (own !== file) fs.rmSync(file, { force: true });
    if (changes) console.log(`Accepted in ${shown}:\n${changes}`);
    return PASS;
  };

  if (!fs.existsSync(file)) {
    // Before 1.66, `missing` was the default, and failed as `default` does now.
    const [major = 0, minor = 0] = test.config.version.split(".").map(Number);
    const isUnasked = mode === "default" || (mode === "missing" && major === 1 && minor < 66);
    // A retry would pass against what the attempt before it wrote.
    const waits = mode === "none" || (isUnasked && test.retry < test.project.retries);
    if (waits) return failure("There is no snapshot. Run with --update-snapshots to write it.");
    const written = await write();
    if (!written.pass) return written;
    // The test goes on, so that one run writes all of its snapshots.
    if (isUnasked)
      expect
        .soft(undefined, `There was no snapshot, so ${shown} has been written. Look at it, and commit it.`)
        .toBeDefined();
    return PASS;
  }
  const expected = readText(file).replaceAll("\r\n", "\n");
  if (mode === "all") return write(expected);

  const compare = async () => {
    const { text, tree } = await read();
    const actual = `${text}\n`;
    const outcome = withEngine((engine) => engine.compareEntries(treeName(file), expected, actual, tree));
    return { actual, outcome };
  };
  const { actual, outcome } = await retry(timeout, compare, ({ outcome }) => outcome?.passed !== false);
  if (outcome?.passed) return PASS;
  if (mode === "changed") return write(expected);
  await attachReport(test, file, actual);
  const words = outcome ? findings(outcome) : "The snapshot is damaged, or is of another level.";
  return failure(`${words}\n\nRun with --update-snapshots to accept this.`);
}

async function attachReport(test: TestInfo, file: string, actual: string): Promise<void> {
  const name = path.basename(file, ".tree");
  const [actualFile, report] = [test.outputPath(`${name}-actual.tree`), test.outputPath(`${name}-report.html`)];
  fs.writeFileSync(actualFile, actual);
  const [program, args, env] = commandLine(["diff", `--report=html=${report}`, "--", file, actualFile]);
  spawnSync(program, args, { cwd: findRoot(), env, stdio: "ignore" });
  if (fs.existsSync(report)) await test.attach("treecheck report", { path: report, contentType: "text/html" });
}
