// The runner's snapshot state, with its `match` wrapped. This is all that loads with every test
// file; the engine comes when a snapshot differs or one of our matchers is called.

import type * as Matchers from "../matchers";
import type { TreeText } from "../matchers/judge";
import type * as Mismatch from "./mismatch";

declare const jest: { requireActual(id: string): unknown } | undefined;

export type MatchOptions = {
  testId?: string;
  testIdentity?: object;
  testFailing?: boolean;
  isInline?: boolean;
  inlineSnapshot?: string;
  /** From where the matcher was called, if that was before an `await`. */
  error?: Error;
  received?: unknown;
  /** Of `toMatchFileSnapshot`. */
  rawSnapshot?: { file: string; content?: string };
};
export type MatchResult = { pass: boolean; key: string; actual?: string; expected?: string; update?: unknown };

export type SnapshotState = {
  match(options: MatchOptions): MatchResult;
  snapshotPath?: string;
  _snapshotPath?: string;
};

/** A snapshot that has failed. */
export type Failed = {
  key: string;
  snap: string;
  expected: string;
  actual: string;
  /** The file that is the snapshot, if it has one of its own. */
  file?: string;
  /** Its changes, unless it is a plain value. */
  words?: string;
};

export type Runner = {
  /** Takes the place of the engine, where that cannot be asked at once. */
  judge?(failed: Failed): Failed;
  onPass?(options: MatchOptions): void;
  /** Counts as matched what the runner has just counted as unmatched. */
  recount(options: MatchOptions): void;
  /** Returns whether it has taken over failing the test. */
  onFailure(failed: Failed, options: MatchOptions, result: MatchResult): boolean;
};

export const UNKNOWN_RUNNER =
  "treecheck: this version of the test runner keeps its snapshots in a way that treecheck does not know, " +
  "so they are compared exactly, as without it.";

/** Modules are mocked and reset by tests, so a late import has to ask for the real one. */
function load<T>(id: string): T {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (typeof jest === "undefined" ? require(id) : jest.requireActual(id)) as T;
}

let loaded: { matchers?: typeof Matchers; mismatch?: typeof Mismatch } | undefined;
export const matchers = () => ((loaded ??= {}).matchers ??= load<typeof Matchers>("../matchers/index.js"));
export const mismatch = () => ((loaded ??= {}).mismatch ??= load<typeof Mismatch>("./mismatch.js"));

export function snapFileOf(state: SnapshotState | undefined): string | undefined {
  return state?.snapshotPath ?? state?._snapshotPath;
}

/** The runner compares first, so a passing snapshot costs nothing and `-u` is the runner's own. */
export function wrapMatch(state: SnapshotState, snap: string, runner: Runner): void {
  const match = state.match.bind(state);
  state.match = (options) => {
    const result = match(options);
    const { pass, key, actual, expected } = result;
    if (pass) runner.onPass?.(options);
    if (pass || typeof expected !== "string" || typeof actual !== "string") return result;
    const found = { key, snap, expected, actual, file: options.rawSnapshot?.file };
    const failed = runner.judge ? runner.judge(found) : mismatch().judge(found, treeOf(options));
    if (!failed) runner.recount(options);
    if (!failed) runner.onPass?.(options);
    return !failed || runner.onFailure(failed, options, result) ? { ...result, pass: true } : result;
  };
}

/** What `toMatchTree` hands to the runner, and the serializer below prints as it stands. */
export class Printed {
  constructor(readonly own: TreeText) {}
}

export function treeOf({ received }: MatchOptions): string | undefined {
  return received instanceof Printed ? received.own.tree : undefined;
}

export const treeSerializer = {
  test: (value: unknown) => value instanceof Printed,
  serialize: (value: unknown) => (value as Printed).own.text,
};
