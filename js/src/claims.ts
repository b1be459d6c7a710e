// One name, one capture. A test file remembers its own names, which is how retries are known;
// between files and workers, the first to create a name's claim file owns it.

import { codeOf, fail, messageOf } from "./errors";
import { env, fs, hash, path, readText, writeNewFile } from "./host";
import { folderFromEnv, type Project } from "./project";
import { currentRun } from "./run";
import type { RunningTest } from "./runner";
import { scratchFolder } from "./scratch";
import { noteStart } from "./state";

/** The command line tool reads these to learn what a run captured, and if it was filtered. */
type Claim = {
  name: string;
  test: string | null;
  title: string | null;
  skips: boolean;
  /** The titles of the file's tests that are left out, and of all. Only its first claim has them. */
  skipped?: string[];
  titles?: string[];
  argv?: string[];
  script?: string;
};

type Memory = {
  names: Map<string, { claim: Claim; owner: object; attempt: number }>;
  unnamed: Map<object, { attempt: number; count: number }>;
};

/** Kept on the global object, because `jest.resetModules()` loads this module anew. */
function memoryOf({ execution }: RunningTest): Memory {
  const globals = globalThis as { [key: symbol]: WeakMap<object, Memory> | undefined };
  const memories = (globals[Symbol.for("treecheck.claims.1")] ??= new WeakMap<object, Memory>());
  const memory = memories.get(execution) ?? { names: new Map(), unnamed: new Map() };
  memories.set(execution, memory);
  return memory;
}

/** Counts an unnamed capture in this attempt at the test, from 1. */
export function unnamedCount(running: RunningTest): number {
  const { unnamed } = memoryOf(running);
  const { owner, attempt } = running;
  const last = unnamed.get(owner);
  const count = last?.attempt === attempt ? last.count + 1 : 1;
  unnamed.set(owner, { attempt, count });
  return count;
}

export function capturedInThisTest(running: RunningTest): string[] {
  const own = [...memoryOf(running).names.values()].filter(({ owner }) => owner === running.owner);
  return own.map(({ claim }) => claim.name);
}

export function claim(name: string, test: string | undefined, running: RunningTest, project: Project): void {
  const { owner, attempt, titles, skips } = running;
  const run = currentRun(running);
  const mine: Claim = {
    name,
    test: test ?? null,
    title: titles ? joinTitles(titles) : null,
    skips,
    argv: run.argv,
    script: env("npm_lifecycle_script"),
  };
  const id = hash(name.toLowerCase(), 32);
  const key = path.join(project.trees, id);

  const { names } = memoryOf(running);
  const earlier = names.get(key);
  const isFirst = names.size === 0;
  if (isFirst) {
    mine.skipped = running.skippedTitles().map(joinTitles);
    mine.titles = running.allTitles().map(joinTitles);
    if (test !== undefined) noteStart(project, test, run);
  }
  if (earlier) {
    if (earlier.owner !== owner || earlier.attempt === attempt) failDuplicate(earlier.claim, mine);
  } else {
    const given = folderFromEnv("TREECHECK_RUN");
    const file = path.join(given ?? scratchFolder(run, project.trees), `${id}.json`);
    // A scratch folder that is known by a pid alone may be an earlier run's.
    const mayBeOld = run.mayRerun || (given === undefined && run.birth === "");
    while (!create(file, mine)) {
      const theirs = read(file);
      if (!mayBeOld || !isOld(theirs, file, mine, project)) failDuplicate(theirs, mine);
      remove(file);
    }
    if (given !== undefined && isFirst) {
      running.onSkip?.((titles) => {
        mine.skipped?.push(joinTitles(titles));
        fs.writeFileSync(file, JSON.stringify({ ...mine, skips: true }));
      });
    }
  }
  names.set(key, { claim: mine, owner, attempt });
}

function joinTitles(titles: string[]): string {
  return titles.join(" > ");
}

function create(file: string, claim: Claim): boolean {
  try {
    writeNewFile(file, JSON.stringify(claim) + "\n");
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    fail(`cannot record the capture in ${path.dirname(file)}: ${messageOf(error)}`, error);
  }
}

function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/** The other worker may have created the file, and not yet filled it. */
function read(file: string): Partial<Claim> {
  for (let tries = 0; tries < 100; tries++) {
    try {
      return JSON.parse(readText(file)) as Claim;
    } catch {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
  return {};
}

/** From this test file's last execution, or from a file that was edited or removed since. */
function isOld(theirs: Partial<Claim>, file: string, mine: Claim, project: Project): boolean {
  if (!theirs.test || theirs.test === mine.test) return true;
  const changed = (at: string) => fs.statSync(at, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return changed(path.join(project.root, theirs.test)) >= changed(file);
}

function failDuplicate(first: Partial<Claim>, second: Claim): never {
  const line = ({ name, test, title }: Partial<Claim>) =>
    `  ${JSON.stringify(name ?? second.name)} in ${test ?? "an unknown file"}` +
    (title ? `, test ${JSON.stringify(title)}` : "");
  const advice =
    first.name !== undefined && first.name !== second.name
      ? "Names that differ only in case are one file on Windows and macOS. Rename one."
      : first.test === second.test && first.title === second.title
        ? "Give each its own name. If the test runs in several projects, put the project in the name."
        : "Give each its own name.";
  fail(`two captures in this run have the same name:\n${line(first)}\n${line(second)}\n${advice}`);
}
