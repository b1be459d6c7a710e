// What a run leaves for the command: `src/project/last_run/record.rs` reads it.

import { fs, hash, path } from "../host";
import { findRoot, folderFromEnv, relativeTo } from "../project";
import { entryName } from "./mismatch";

export type Failure = {
  key: string;
  snap: string;
  expected: string;
  actual: string;
  inline?: { file: string; line: number; column: number };
};

/** One run of a test file. With several projects, a file can have several. */
export type RanFile = {
  path: string;
  snap: string;
  /** Whether it was loaded, and all its hooks ran. */
  hasFinished: boolean;
  tests: { titles: string[]; hasPassed: boolean }[];
  failures: Failure[];
  /** The entries that no assertion asked for. */
  unchecked: string[];
};

export type Ran = {
  files: RanFile[];
  inlineStyle: "flush" | "prettier" | "vitest";
  /** What joins a test's titles in the name of an entry. */
  separator: string;
  /** Why test files may have been left out. */
  partial?: string;
};

const PROJECT_FLAG = /^--(project|selectProjects|ignoreProjects|select-projects|ignore-projects)(=|$)/;

export function recordOf({ files, inlineStyle, separator }: Ran): string {
  const sources: Record<string, string> = {};
  const withSource = (file: string) => {
    sources[inProject(file)] ??= textOf(file);
    return inProject(file);
  };
  const failures = files
    .flatMap((file) => file.failures)
    .map(({ key, snap, expected, actual, inline }) => ({
      name: entryName(snap, key),
      file: inline ? withSource(inline.file) : inProject(snap),
      inline: inline && [inline.line, inline.column],
      ...{ key, expected, actual },
    }));

  // A project that was left out may have entries of its own in any file.
  const known = process.argv.some((arg) => PROJECT_FLAG.test(arg)) ? [] : files;
  const obsolete = [...groupBy(known, (file) => file.snap)].flatMap(([snap, runs]) => {
    const [{ path: test, unchecked }] = runs;
    const keys = unchecked.filter((key) => runs.every((run) => isObsolete(key, run, separator)));
    if (keys.length === 0) return [];
    return [{ name: entryName(snap), file: inProject(snap), test: withSource(test), keys, text: textOf(snap) }];
  });
  const distinct = [...new Map(failures.map((failure) => [JSON.stringify(failure), failure])).values()];
  return JSON.stringify({ version: 1, inline_style: inlineStyle, failures: distinct, obsolete, sources });
}

/** Only if its file finished, and its test passed or no longer exists. */
function isObsolete(key: string, { hasFinished, unchecked, tests }: RanFile, separator: string): boolean {
  // Runners differ in how they write a line break in a title.
  const plain = (name: string) => name.replace(/\\[rn]|[\r\n]/g, "");
  const mayOwn = ({ titles, hasPassed }: RanFile["tests"][number]) =>
    !hasPassed && plain(key).startsWith(plain(titles.join(separator)));
  return hasFinished && unchecked.includes(key) && !tests.some(mayOwn);
}

/** Under `treecheck snap -- COMMAND`, says what ran of each file, in the form of `capture()`'s claims. */
export function tellWhatRan({ files, partial }: Ran): void {
  const folder = folderFromEnv("TREECHECK_RUN");
  if (folder === undefined) return;
  files.forEach((file, index) => {
    const titles = (tests: RanFile["tests"]) => tests.map((test) => test.titles.join(" > "));
    const claim = {
      test: inProject(file.path),
      titles: titles(file.tests),
      skipped: titles(file.tests.filter((test) => !test.hasPassed)),
      partial: file.hasFinished ? partial : `${inProject(file.path)} did not finish`,
    };
    fs.writeFileSync(path.join(folder, `ran-${hash(`${process.pid} ${index}`, 32)}.json`), JSON.stringify(claim));
  });
}

function inProject(file: string): string {
  return relativeTo(findRoot(), file) ?? file;
}

/** A file that is gone is like no later one, so nothing is written to it. */
function textOf(file: string): string {
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
