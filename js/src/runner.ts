// Asks Jest or Vitest which test is running. Neither has a public way to ask from a library,
// so this reads the state they keep on the global object, and expects little of it.

import { circusState } from "./host";
import { peek } from "./probe";

export type RunningTest = {
  runner?: "jest" | "vitest";
  /** The test file's absolute path. */
  file?: string;
  /** The titles of the enclosing describe blocks, then the test's own. */
  titles?: string[];
  /** The titles of every test in the file. */
  allTitles(): string[][];
  /** Lives as long as this one execution of the test file. */
  execution: object;
  /** The test, or whatever stands in for it when it is not known. */
  owner: object;
  /** Grows each time the owner is retried or repeated. */
  attempt: number;
  /** Whether some of the file's tests may be left out of this run. */
  skips: boolean;
  /** The titles of those, and of tests that are still to do. */
  skippedTitles(): string[][];
  /** Calls back if one of the file's tests later skips itself. */
  onSkip?(listener: (titles: string[]) => void): void;
  /** Random, and the same in all workers of a run. */
  seed?: number;
};

export function currentTest(): RunningTest {
  const vitest = peek(globalThis, "__vitest_worker__") as VitestState | undefined;
  if (vitest) return inVitest(vitest);
  const circus = circusState() as CircusState | undefined;
  if (circus) return inJest(circus);
  return {
    allTitles: () => [],
    execution: globalThis,
    owner: globalThis,
    attempt: 0,
    skips: false,
    skippedTitles: () => [],
  };
}

type CircusEntry = {
  type: "describeBlock" | "test";
  name: string;
  mode?: string;
  parent?: CircusEntry;
  children?: CircusEntry[];
  invocations?: number;
};
type CircusState = {
  rootDescribeBlock: CircusEntry;
  currentlyRunningTest?: CircusEntry | null;
  hasFocusedTests?: boolean;
  testNamePattern?: RegExp | null;
  seed?: number;
};
type ExpectState = {
  testPath?: string;
  currentTestIdentity?(): CircusEntry | undefined;
  currentConcurrentTestName?(): string | undefined;
};

function inJest(state: CircusState): RunningTest {
  const matchers = peek(globalThis, Symbol.for("$$jest-matchers-object"));
  const expectState = (peek(matchers, "state") ?? {}) as ExpectState;
  const entries = descendants(state.rootDescribeBlock, (entry) => entry.children);
  const tests = entries.filter((entry) => entry.type === "test");
  const titlesOf = (entry: CircusEntry): string[] => (entry.parent ? [...titlesOf(entry.parent), entry.name] : []);

  const isMarked = (entry: CircusEntry | undefined, mode: string): boolean =>
    entry !== undefined && (entry.mode === mode || isMarked(entry.parent, mode));
  const isSkipped = (test: CircusEntry) =>
    isMarked(test, "skip") ||
    test.mode === "todo" ||
    Boolean(state.hasFocusedTests && !isMarked(test, "only")) ||
    state.testNamePattern?.test(titlesOf(test).join(" ")) === false;

  // Among concurrent tests, `currentlyRunningTest` is merely the one that started last.
  const byName = () => {
    const name = expectState.currentConcurrentTestName?.();
    const named = tests.filter((test) => titlesOf(test).join(" ") === name);
    return named.length === 1 ? named[0] : undefined;
  };
  const test = expectState.currentTestIdentity?.() ?? byName() ?? state.currentlyRunningTest;

  return {
    runner: "jest",
    file: expectState.testPath,
    titles: test ? titlesOf(test) : undefined,
    allTitles: () => tests.map(titlesOf),
    execution: state,
    owner: test ?? state,
    attempt: test?.invocations ?? 0,
    skips: Boolean(state.hasFocusedTests || state.testNamePattern) || entries.some((entry) => entry.mode === "skip"),
    skippedTitles: () => tests.filter(isSkipped).map(titlesOf),
    seed: state.seed,
  };
}

type VitestTask = {
  type: string;
  name: string;
  mode?: string;
  concurrent?: boolean;
  context?: { skip?: (...args: unknown[]) => unknown };
  file?: VitestTask;
  filepath?: string;
  suite?: VitestTask;
  tasks?: VitestTask[];
  result?: { state?: string; retryCount?: number; repeatCount?: number };
};
type VitestState = {
  current?: VitestTask;
  filepath?: string;
  config?: { testNamePattern?: unknown };
};

function inVitest(state: VitestState): RunningTest {
  const { current } = state;
  const file = current?.file ?? current;
  const tasks = file ? descendants(file, (task) => task.tasks) : [];
  const tests = tasks.filter((task) => task.type === "test");
  const titlesOf = (task: VitestTask | undefined): string[] =>
    task && task.filepath === undefined ? [...titlesOf(task.suite), task.name] : [];
  const attemptOf = ({ result }: VitestTask) => (result?.retryCount ?? 0) + (result?.repeatCount ?? 0);

  const isSkipped = (task: VitestTask | undefined): boolean =>
    task !== undefined &&
    (task.mode === "skip" || task.mode === "todo" || task.result?.state === "skip" || isSkipped(task.suite));

  // Vitest does not track which of several concurrent tests is calling.
  const isConcurrent = current?.concurrent || tests.some((test) => test.concurrent && test.result?.state === "run");
  const test = current?.type === "test" && !isConcurrent ? current : undefined;
  const candidates = test ? [test] : tests.filter((test) => isConcurrent && test.concurrent);

  return {
    runner: "vitest",
    file: file?.filepath ?? state.filepath,
    titles: test && titlesOf(test),
    allTitles: () => tests.map(titlesOf),
    execution: file ?? state,
    owner: test ?? file ?? state,
    attempt: candidates.reduce((sum, test) => sum + attemptOf(test), 0),
    // Vitest turns `.only` into a skip on every other test.
    skips:
      Boolean(state.config?.testNamePattern) ||
      tasks.some((task) => task.mode === "skip" || task.result?.state === "skip"),
    skippedTitles: () => tests.filter(isSkipped).map(titlesOf),
    onSkip: (listener) => tests.forEach((test) => watchSkip(test, () => listener(titlesOf(test)))),
  };
}

/** A test's `skip()` throws if it does skip. */
function watchSkip({ context }: VitestTask, listener: () => void): void {
  const skip = context?.skip;
  if (!context || typeof skip !== "function") return;
  context.skip = (...args) => {
    try {
      return skip(...args);
    } catch (error) {
      listener();
      throw error;
    }
  };
}

function descendants<T>(node: T, childrenOf: (node: T) => T[] | undefined): T[] {
  return (childrenOf(node) ?? []).flatMap((child) => [child, ...descendants(child, childrenOf)]);
}
