// What a run leaves for the command: `src/project/last_run/record.rs` reads it.

import { fs, hash, path } from "../host";
import { findRoot, folderFromEnv, relativeTo } from "../project";
import { entryName, HALF_CHARACTER } from "./mismatch";
import type { Note } from "./notes";

export type Call = { file: string; line: number; column: number };

export type Failure = {
  key: string;
  snap: string;
  expected: string;
  actual: string;
  inline?: Call;
  /** The file that is the snapshot, if it has one of its own. */
  file?: string;
  /** Whether the same snapshot passed too, in another turn of a loop. */
  hasPassed?: boolean;
  /** Its test's titles, and the line of the test's file on which it failed. */
  titles?: string[];
  line?: number;
};

/** One run of a test file. With several projects, a file can have several. */
export type RanFile = {
  path: string;
  snap: string;
  /** Whether it was loaded, and all its hooks ran. */
  hasFinished: boolean;
  tests: { titles: string[]; hasPassed: boolean }[];
  failures: Failure[];
  /** The tests in which a snapshot failed that is not among the failures. */
  unrecorded: string[];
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
  /** Whether the runner has rewritten any snapshot. */
  hasUpdated?: boolean;
  /** Why projects may have been left out, which can have entries of their own in any file. */
  lacksProjects?: string;
};

/** The parts that the reporter reads again. */
export type RunRecord = { failures: { test: string }[]; sources: Record<string, string>; written: object[] };

export function recordOf({ files, inlineStyle, separator, lacksProjects }: Ran, notes: Note[]): RunRecord {
  const sources: Record<string, string> = {};
  const withSource = (file: string) => {
    sources[inProject(file)] ??= textOf(file);
    return inProject(file);
  };
  const runsOf = groupBy(files, (file) => file.path);
  const failures = files.flatMap((run) =>
    run.failures.map((failure) => {
      const { key, snap, expected, actual, inline, file } = failure;
      return {
        name: file === undefined ? entryName(snap, key) : inProject(file),
        file: inline ? withSource(inline.file) : inProject(file ?? snap),
        test: inProject(run.path),
        inline: inline && [inline.line, inline.column],
        is_file: file !== undefined,
        obstacle: obstacleTo(failure, run, runsOf.get(run.path) ?? []),
        ...{ key, expected, actual },
      };
    }),
  );
  const unrecorded = files.flatMap((run) => [...new Set(run.unrecorded)].map((test) => [inProject(run.path), test]));

  const stored = notes.flatMap(({ written }) => written ?? []);
  const written = stored
    .filter(({ expected = "", actual }) => !HALF_CHARACTER.test(expected + actual))
    .map(({ key, snap, expected, actual, file, source }) => ({
      name: file === undefined ? entryName(snap, key) : inProject(file),
      file: inProject(file ?? source ?? snap),
      key: (file ?? source) === undefined ? key : undefined,
      ...{ expected, actual },
    }))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));

  const before = new Map(notes.flatMap(({ name, before }) => (before === undefined ? [] : [[name, before]])));
  const known = lacksProjects ? [] : files;
  const obsolete = [...groupBy(known, (file) => file.snap)].flatMap(([snap, runs]) => {
    const [{ path: test, unchecked }] = runs;
    const keys = unchecked.filter((key) => runs.every((run) => isObsolete(key, run, separator)));
    if (keys.length === 0) return [];
    const text = before.get(snap) ?? textOf(snap);
    return [{ name: entryName(snap), file: inProject(snap), test: withSource(test), keys, text }];
  });
  const distinct = [...new Map(failures.map((failure) => [JSON.stringify(failure), failure])).values()];
  const record = { failures: distinct, written, obsolete, why_partial: lacksProjects, unrecorded, sources };
  return { ...{ version: 2, inline_style: inlineStyle }, ...record };
}

export function textOfRecord(record: RunRecord): string {
  return JSON.stringify(record).replace(HALF_ESCAPE, "$1\uFFFD");
}

/** Half of a character in a test's name, which the command could not read. */
const HALF_ESCAPE = /(?<!\\)((?:\\\\)*)\\ud[89a-f][0-9a-f]{2}/g;

/** Why accepting it could break a test that passes. `runs` are those of its test file. */
function obstacleTo(failure: Failure, own: RanFile, runs: RanFile[]): string | undefined {
  const { key, snap, inline, file, hasPassed } = failure;
  if (inline && relativeTo(own.path, inline.file) !== "") return "it is in a helper, which other test files may use too";
  const place = (one: Failure) => JSON.stringify(one.inline ?? one.file ?? [one.snap, one.key]);
  const mayHavePassed = (other: RanFile) =>
    (inline || file !== undefined || (other.snap === snap && !other.unchecked.includes(key))) &&
    !other.failures.some((one) => place(one) === place(failure));
  const hasRival = hasPassed || runs.some((other) => other !== own && mayHavePassed(other));
  return hasRival ? "the run gave it two different texts" : undefined;
}

const PROJECT_FLAG = /^(-p|--(projects?|selectProjects|ignoreProjects|select-projects|ignore-projects))(=|$)/;

/** Why the command line may have left out some of a runner's projects. `usual` is its default config's name. */
export function whyLacksProjects(usual: RegExp): string | undefined {
  const flag = process.argv.map((arg) => PROJECT_FLAG.exec(arg)?.[1]).find(Boolean);
  if (flag) return `${flag} may have left out other projects`;
  const at = process.argv.findIndex((arg) => /^(-c|--config)(=|$)/.test(arg));
  const config = at < 0 ? undefined : (/=(.*)/s.exec(process.argv[at] ?? "")?.[1] ?? process.argv[at + 1]);
  if (config === undefined) return undefined;
  const other = fs.readdirSync(".").find((file) => usual.test(file) && path.resolve(file) !== path.resolve(config));
  return other && `--config may have left out the projects of ${other}`;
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

export function inProject(file: string): string {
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
