// What `treecheck/setup` does in Jest.

import type { TreeOptions } from "../matchers/types";
import type { Mark } from "./jest-results";
import { type Count, type Failed, isKnown, matchers, mismatch, snapFileOf, type SnapshotState } from "./state";
import { Printed, treeSerializer, UNKNOWN_RUNNER, wrapMatch } from "./state";

type Counts = Record<Count, number>;
type JestState = SnapshotState & Counts & { _attemptRecordsByTest?: WeakMap<object, { counts: Counts }> };
type Context = {
  isNot?: boolean;
  snapshotState?: JestState;
  testPath?: string;
  currentTestName?: string;
  currentConcurrentTestName?(): string | undefined;
};
type Result = { pass: boolean; message(): string };
type Matcher = (this: Context, ...args: unknown[]) => Result;
export type Expect = {
  getState(): Context;
  extend(matchers: Record<string, Matcher>): void;
  addSnapshotSerializer(serializer: typeof treeSerializer): void;
};

const SNAPSHOT_MATCHERS = ["toMatch", "toThrowErrorMatching"].flatMap((start) => [`${start}Snapshot`, `${start}InlineSnapshot`]);
const DONE = Symbol.for("treecheck.setup");

export function setUpJest(expect: Expect): void {
  const state = expect.getState().snapshotState;
  if (!state) throw new Error('treecheck: "treecheck/setup" goes in setupFilesAfterEnv, not in setupFiles.');
  if (DONE in state) return;
  Object.defineProperty(state, DONE, {});

  const registry = (globalThis as Record<symbol, { matchers?: Record<string, Matcher> } | undefined>)[
    Symbol.for("$$jest-matchers-object")
  ]?.matchers;
  const snap = snapFileOf(state);
  const isUsual = isKnown(state) && typeof state.unmatched === "number";
  if (snap && isUsual && registry) judgeSnapshots(state, [snap, expect.getState().testPath ?? snap], registry);
  else mismatch().sayOnce(UNKNOWN_RUNNER);

  const nameIn = (context: Context) =>
    mismatch().entryName(
      snap ?? context.testPath ?? "",
      context.currentConcurrentTestName?.() ?? context.currentTestName,
    );
  let hasSerializer = false;
  expect.extend({
    toMatchTree(subject, options) {
      if (this.isNot) throw new Error("treecheck: toMatchTree cannot be used with .not.");
      if (!registry?.toMatchSnapshot) throw new Error(UNKNOWN_RUNNER);
      const text = new Printed(matchers().treeText(nameIn(this), subject, options));
      // It is asked about every value from now on, so files that do not need it go without.
      if (!hasSerializer) expect.addSnapshotSerializer(treeSerializer);
      hasSerializer = true;
      const hint = (options as TreeOptions | undefined)?.hint;
      const result = registry.toMatchSnapshot.call(this, text, ...(hint ? [hint] : []));
      return { ...result, message: () => result.message().replace("toMatchSnapshot", "toMatchTree") };
    },
    toHaveContent(subject, content, options) {
      return matchers().haveContent(nameIn(this), subject, content, options, this.isNot);
    },
    toPassAudit(subject, options) {
      return matchers().passAudit(nameIn(this), subject, options);
    },
  });
}

function judgeSnapshots(state: JestState, [snap, testFile]: [string, string], registry: Record<string, Matcher>): void {
  let last: (Failed & Mark) | undefined;
  // In a loop, one inline snapshot can both pass and fail. Making a stack costs time, so the calls that
  // pass are only kept, by their text, until one with that text has failed.
  const calls = new Map<string | undefined, { errors: Error[]; passes?: string[] }>();
  const callsWith = (text?: string) => {
    const same = calls.get(text) ?? { errors: [] };
    calls.set(text, same);
    return same;
  };
  wrapMatch(state, snap, {
    testFile,
    onPass({ isInline, inlineSnapshot, error: early }) {
      if (!isInline) return;
      const error = early ?? new Error();
      const { errors, passes } = callsWith(inlineSnapshot);
      if (passes) passes.push(error.stack ?? "");
      else errors.push(error);
    },
    recount({ testFailing, testIdentity }, from, to) {
      if (testFailing) return;
      // The second is what Jest takes back before a retry.
      for (const counts of [state, testIdentity && state._attemptRecordsByTest?.get(testIdentity)?.counts]) {
        if (counts) Object.assign(counts, { [from]: counts[from] - 1, [to]: counts[to] + 1 });
      }
    },
    onFailure(failed, { isInline, inlineSnapshot }) {
      const same = isInline ? callsWith(inlineSnapshot) : { errors: [], passes: [] };
      last = { ...failed, passes: (same.passes ??= same.errors.map((error) => error.stack ?? "")) };
      return false;
    },
  });

  const lastFailure = () => last;
  for (const name of SNAPSHOT_MATCHERS) {
    const original = registry[name];
    if (!original) continue;
    const matcher: Matcher = function (...args) {
      last = undefined;
      const result = original.apply(this, args);
      const failed = lastFailure();
      if (!failed) return result;
      const { words, key, passes } = failed;
      const message = () => `expect(received).${name}()\n\nSnapshot name: \`${key}\`\n\n${words}`;
      return { ...result, ...(words !== undefined && { message }), treecheck: { key, snap, passes } satisfies Mark };
    };
    // A mark on the original makes Jest look for an inline snapshot's call in the right frame.
    for (const mark of Object.getOwnPropertySymbols(original)) {
      Object.defineProperty(matcher, mark, { value: Reflect.get(original, mark) });
    }
    registry[name] = matcher;
  }
}
