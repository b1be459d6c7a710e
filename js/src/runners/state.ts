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
  rawSnapshot?: { file: string; content?: string | null };
};
export type MatchResult = { pass: boolean; key: string; actual?: string; expected?: string; update?: unknown };

export type SnapshotState = {
  match(options: MatchOptions): MatchResult;
  snapshotPath?: string;
  _snapshotPath?: string;
  _snapshotData?: Record<string, string>;
  _updateSnapshot?: string;
  _addSnapshot?(key: string, text: string, more: unknown): void;
};

/** A text that the runner is about to store. */
export type Written = {
  key: string;
  snap: string;
  expected?: string;
  actual: string;
  /** The file that is the snapshot, if it has one of its own. */
  file?: string;
  /** The test's file, if the snapshot is inline. */
  source?: string;
};

export type Count = "matched" | "unmatched" | "updated" | "added";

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
  testFile: string;
  /** Takes the place of the engine, where that cannot be asked at once. */
  judge?(failed: Failed): Failed;
  onPass?(options: MatchOptions): void;
  /** Takes the place of asking whether a text may be stored, likewise. */
  vet?(written: Written, options: MatchOptions, store: () => void): void;
  /** Corrects how the runner has just counted a snapshot. */
  recount(options: MatchOptions, from: Count, to: Count): void;
  /** Returns whether it has taken over failing the test. */
  onFailure(failed: Failed, options: MatchOptions, result: MatchResult): boolean;
};

export const UNKNOWN_RUNNER =
  "treecheck: this version of the test runner keeps its snapshots in a way that treecheck does not know, " +
  "so they are compared exactly and -u protects nothing, as without it.";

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

/** The runner compares first, so a passing snapshot costs nothing. */
export function wrapMatch(state: SnapshotState, snap: string, runner: Runner): void {
  const match = withProtection(state, snap, runner);
  state.match = (options) => {
    const result = match(options);
    const { pass, key, actual, expected } = result;
    if (pass) runner.onPass?.(options);
    if (pass || typeof expected !== "string" || typeof actual !== "string") return result;
    const found = { key, snap, expected, actual, file: options.rawSnapshot?.file };
    const failed = runner.judge ? runner.judge(found) : mismatch().judge(found, treeOf(options));
    if (!failed) runner.recount(options, "unmatched", "matched");
    if (!failed) runner.onPass?.(options);
    return !failed || runner.onFailure(failed, options, result) ? { ...result, pass: true } : result;
  };
}

/** The runner's own `match`, but what it stores is noted, and what is protected fails as without `-u`. */
function withProtection(state: SnapshotState, snap: string, runner: Runner): SnapshotState["match"] {
  const [match, add] = [state.match.bind(state), state._addSnapshot?.bind(state)];
  let call: { options: MatchOptions; refused?: [Written, string] } | undefined;
  state._addSnapshot = (key, text, more) => {
    const store = () => add?.(key, text, more);
    if (!call || call.options.testFailing) return store();
    const { options } = call;
    const { isInline, inlineSnapshot, rawSnapshot } = options;
    const old = isInline ? inlineSnapshot : rawSnapshot ? rawSnapshot.content : state._snapshotData?.[key];
    const bare = (text: string) => (rawSnapshot ? text : text.replace(/^\n([^]+)\n$/, "$1"));
    const expected = typeof old === "string" && state._updateSnapshot === "all" ? bare(old) : undefined;
    const source = isInline ? runner.testFile : undefined;
    const written = { key, snap, expected, actual: bare(text), file: rawSnapshot?.file, source };
    if (runner.vet) return runner.vet(written, options, store);
    const refusal = mismatch().vet(written, treeOf(options));
    if (refusal === null) store();
    else call.refused = [written, refusal];
  };
  return (options) => {
    call = { options };
    try {
      const result = match(options);
      if (!call.refused) return result;
      const [{ expected, actual }, refusal] = call.refused;
      runner.recount(options, expected === undefined ? "added" : "updated", "unmatched");
      if (expected === undefined) throw new Error(refusal);
      return { ...result, pass: false, expected, actual };
    } finally {
      call = undefined;
    }
  };
}

/** Whether it has the private parts that both runners have had so far. */
export function isKnown(state: SnapshotState | undefined): boolean {
  return typeof state?.match === "function" && typeof state._addSnapshot === "function";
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
