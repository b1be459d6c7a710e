// What `treecheck/setup` does in Vitest.

import type { TreeText } from "../matchers/judge";
import type { TreeOptions } from "../matchers/types";
import { type Count, type Failed, isKnown, matchers, type MatchResult, mismatch, snapFileOf, type SnapshotState } from "./state";
import { Printed, treeOf, treeSerializer, UNKNOWN_RUNNER, wrapMatch, type Written } from "./state";

type Counter = { get(id: string): number; set(id: string, count: number): unknown };
type Frame = { file: string; line: number; column: number };
type VitestState = SnapshotState & Record<Count, Counter> & { testFilePath: string; _inlineSnapshotStacks?: Frame[] };
type TestContext = {
  task: { id: string; result?: { state: string; retryCount?: number; pending?: boolean } };
  onTestFinished(listener: () => void | Promise<void>): void;
};
export type ExpectState = { isNot?: boolean; snapshotState?: VitestState; testPath?: string; currentTestName?: string };
type Assertion = { toMatchSnapshot(hint?: string): void };
export type Vitest = {
  beforeEach(hook: (context: TestContext) => void): void;
  afterEach(hook: () => Promise<void>): void;
  afterAll(hook: () => void): void;
  expect: {
    getState(): ExpectState;
    extend(matchers: Record<string, (this: ExpectState, ...args: unknown[]) => unknown>): void;
    addSnapshotSerializer(serializer: typeof treeSerializer): void;
  };
  chai: {
    Assertion: { addMethod(name: string, method: (this: Assertion, options?: TreeOptions) => unknown): void };
    util: { flag(assertion: Assertion, name: string, value?: unknown): unknown };
  };
};

/** What an error tells the reporter. */
export type VitestFailure = Failed & { inline?: Frame; attempt: number };

const DONE = Symbol.for("treecheck.setup");
let hasSerializer = false;

/** The engine, where it can only be asked once the test has finished. */
type Later = {
  /** It gives nothing for a snapshot that passes after all. */
  judge(failed: Failed, tree?: string): Promise<Failed | null>;
  vet(written: Written, tree?: string): Promise<string | null>;
};
type Watching = { later?: Later; onUnknown(): void };

export function watchSnapshots({ beforeEach, afterAll, expect }: Vitest, { later, onUnknown }: Watching): void {
  const tests = new Map<string | undefined, TestContext>();
  const unthrown = new Set<Error>();
  // Vitest reads a hook's parameters from its source, to find the fixtures that it needs.
  beforeEach(({ task, onTestFinished }) => {
    tests.set(task.id, { task, onTestFinished });
    // The last to be called, since they are called in reverse.
    onTestFinished(() => void tests.delete(task.id));
    const state = expect.getState().snapshotState;
    if (state && DONE in state) return;
    if (state) Object.defineProperty(state, DONE, {});
    const snap = snapFileOf(state);
    const isUsual = isKnown(state) && typeof state?.unmatched?.get === "function";
    if (state && snap && isUsual) judgeSnapshots(state, snap, tests, unthrown, later);
    else onUnknown();
  });
  // Vitest drops the errors of a test that skips itself.
  afterAll(() => {
    for (const error of unthrown) throw error;
  });
}

export function matchTreeText(
  { expect, chai }: Vitest,
  assertion: Assertion,
  text: TreeText,
  options?: TreeOptions,
): void {
  if (!hasSerializer) expect.addSnapshotSerializer(treeSerializer);
  hasSerializer = true;
  chai.util.flag(assertion, "object", new Printed(text));
  assertion.toMatchSnapshot(options?.hint);
}

export function setUpVitest(vitest: Vitest): void {
  const { expect, chai } = vitest;
  watchSnapshots(vitest, { onUnknown: () => mismatch().sayOnce(UNKNOWN_RUNNER) });
  const nameIn = ({ snapshotState, testPath, currentTestName }: ExpectState) =>
    mismatch().entryName(snapFileOf(snapshotState) ?? testPath ?? "", currentTestName);
  chai.Assertion.addMethod("toMatchTree", function (options) {
    if (chai.util.flag(this, "negate")) throw new Error("treecheck: toMatchTree cannot be used with .not.");
    const text = matchers().treeText(nameIn(expect.getState()), chai.util.flag(this, "object"), options);
    matchTreeText(vitest, this, text, options);
  });
  expect.extend({
    toHaveContent(subject, content, options) {
      return matchers().haveContent(nameIn(this), subject, content, options, this.isNot);
    },
    toPassAudit(subject, options) {
      return matchers().passAudit(nameIn(this), subject, options);
    },
  });
}

/**
 * Vitest throws at the first mismatch, which hides the later ones and makes them obsolete. So a
 * failure is kept until its test has finished.
 */
function judgeSnapshots(
  state: VitestState,
  snap: string,
  tests: Map<string | undefined, TestContext>,
  unthrown: Set<Error>,
  later: Later | undefined,
): void {
  const recount = ({ testId = "" }: { testId?: string }, from: Count, to: Count) => {
    state[from].set(testId, state[from].get(testId) - 1);
    state[to].set(testId, state[to].get(testId) + 1);
  };
  wrapMatch(state, snap, {
    testFile: state.testFilePath,
    recount,
    judge: later && ((failed) => failed),
    vet:
      later &&
      ((written, options, store) => {
        const test = tests.get(options.testId);
        if (!test) return store();
        test.onTestFinished(async () => {
          const refusal = await later.vet(written, treeOf(options));
          if (refusal === null) return store();
          recount(options, written.expected === undefined ? "added" : "updated", "unmatched");
          throw new Error(refusal);
        });
      }),
    onFailure(failed, options, result) {
      const { testId, isInline } = options;
      const test = tests.get(testId);
      const frame = isInline ? state._inlineSnapshotStacks?.at(-1) : undefined;
      if (!test?.task.result || (isInline && !frame)) return false;
      const inline = frame && { file: frame.file, line: frame.line, column: frame.column };
      const attempt = test.task.result.retryCount ?? 0;
      const error = errorOf({ ...failed, inline, attempt }, result);
      Error.captureStackTrace?.(error, state.match);
      const fail = async () => {
        const judged = later ? await later.judge(failed, treeOf(options)) : failed;
        if (!judged || !test.task.result?.pending) unthrown.delete(error);
        if (!judged) return recount(options, "unmatched", "matched");
        throw judged === failed
          ? error
          : Object.assign(errorOf({ ...judged, inline, attempt }, result), { stack: error.stack });
      };
      try {
        test.onTestFinished(fail);
      } catch {
        // The test is finishing already, so Vitest has to throw at once.
        return false;
      }
      unthrown.add(error);
      return true;
    },
  });
}

function errorOf(treecheck: VitestFailure, { update }: MatchResult): Error {
  const { key, words, actual, expected } = treecheck;
  const error = new Error(`Snapshot \`${key}\` mismatched${words === undefined ? "" : `\n\n${words}\n`}`);
  const forReview = update !== undefined && globalThis.process?.env.VITEST_MODE === "WATCH";
  return Object.assign(
    error,
    // Editors build their own diff from the two sides.
    { treecheck, actual: actual.trim(), expected: expected.trim() },
    // What the `i` key of Vitest 5's watch mode looks for.
    forReview && { __vitest_error_context__: { meta: { type: "snapshot", key, update } } },
    forReview && words !== undefined && { diff: words, showDiff: false },
  );
}
