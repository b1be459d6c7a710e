// Runs beside Vitest's reporters, and has them tell the failed snapshots once, at the end.

import { type Call, type Failure, type RanFile, whyLacksProjects } from "./record";
import { canTell, endRun, type ReportOptions, startRun, type Summary } from "./summary";
import type { VitestFailure } from "./vitest-setup";

type TestError = { treecheck?: VitestFailure; message?: string; expected?: unknown; stacks?: Call[]; stack?: string };
type TaskResult = { state: string; errors?: TestError[]; retryCount?: number };
type Task = { name: string; fails?: boolean; result?: TaskResult; suite?: Task; filepath?: string };
type TestCase = { task: Task };
type TestModule = {
  moduleId: string;
  project: { serializedConfig: unknown };
  state(): string;
  errors(): TestError[];
  children: { allTests(): Iterable<TestCase>; allSuites(): Iterable<{ name: string; errors(): TestError[] }> };
};
type Printer = {
  printErrorsSummary?(...args: unknown[]): void;
  printTestCase?(state: string, test: TestCase): void;
  verbose?: boolean;
};
export type Project = {
  name: string;
  vitest: VitestCore;
  config: { setupFiles: string[]; browser?: { enabled?: boolean } };
  vite: { config: { server: { fs: { allow: string[] } } } };
};
export type VitestCore = {
  config: { reporters: unknown[]; testNamePattern?: unknown; changed?: unknown; shard?: unknown; related?: unknown };
  reporters?: Printer[];
  projects: Project[];
  filenamePattern?: unknown[];
  logger: { log(text: string): void };
  snapshot: {
    summary: { uncheckedKeysByFile: { filePath: string; keys: string[] }[] };
    resolvePath(test: string, context: { config: unknown }): string;
  };
};

const MISMATCH = /^Snapshot `[^]*` mismatched/;
const SECOND_TEXT = /with different snapshots cannot be called at the same location/;

export class VitestReporter {
  readonly #vitest: VitestCore;
  readonly #options: ReportOptions[];
  #hasPrinter = false;
  #failed: TaskResult[] = [];
  #summary?: Summary;

  constructor(vitest: VitestCore, options: ReportOptions[]) {
    this.#vitest = vitest;
    this.#options = options;
  }

  /** Every reporter that prints for a person has these two methods. Others see the errors as they are. */
  onInit(): void {
    for (const reporter of this.#vitest.reporters ?? []) {
      const { printErrorsSummary, printTestCase } = reporter;
      if (typeof printErrorsSummary !== "function") continue;
      this.#hasPrinter = true;
      reporter.printErrorsSummary = (...args) => {
        this.#withoutTold(() => printErrorsSummary.apply(reporter, args));
        this.#print();
      };
      if (typeof printTestCase !== "function" || reporter.verbose) continue;
      reporter.printTestCase = (state, test) => {
        const { result } = test.task;
        if (result?.state !== "fail" || !result.errors?.every(isTold)) printTestCase.call(reporter, state, test);
      };
    }
  }

  onTestRunStart(): void {
    startRun();
  }

  onTestRunEnd(modules: TestModule[], unhandled: unknown[], reason: string): void {
    const { config, filenamePattern } = this.#vitest;
    const filters = [config.testNamePattern, config.changed, config.shard, config.related, filenamePattern?.length];
    const isWhole = reason !== "interrupted" && unhandled.length === 0;
    const partial = isWhole && !filters.some(Boolean) ? undefined : "Vitest ran only some tests";
    const files = modules.map((module) => this.#read(module, modules));
    const lacksProjects = whyLacksProjects(/^vitest\.(config|workspace)\.\w+$/);
    this.#summary = endRun({ files, inlineStyle: "vitest", separator: " > ", partial, lacksProjects }, this.#options);
    const results = modules.flatMap((module) => [...module.children.allTests()].map(({ task }) => task.result));
    this.#failed = this.#summary.isWhole
      ? results.filter((result): result is TaskResult => result?.state === "fail")
      : [];
    // A reporter such as `json` owns standard output.
    if (!this.#hasPrinter) process.stderr.write(this.#summary.text);
  }

  #read(module: TestModule, all: TestModule[]): RanFile {
    const { snapshot } = this.#vitest;
    const tasks = [...module.children.allTests()].map((test) => test.task);
    const hasErrors = [module, ...module.children.allSuites()].some((suite) => suite.errors().length > 0);
    // The lists do not say which project they are from, so a key has to be in one for each.
    const lists = snapshot.summary.uncheckedKeysByFile.filter(({ filePath }) => filePath === module.moduleId);
    const isInAll = (key: string) =>
      lists.filter(({ keys }) => keys.includes(key)).length ===
      all.filter((other) => other.moduleId === module.moduleId).length;
    const failed = tasks.filter(({ result }) => result?.state === "fail");
    // Vitest refuses an inline snapshot that gets a second text, and gives the first as the expected one.
    const refused = failed.flatMap(({ result }) => result?.errors ?? []).filter(({ message }) => SECOND_TEXT.test(message ?? ""));
    const hasPassed = ({ inline, actual }: Failure) =>
      inline && refused.some(({ expected }) => String(expected).trim() === actual.trim());
    const isUnrecorded = (error: TestError) => !isTold(error) && (MISMATCH.test(error.message ?? "") || refused.includes(error));
    const suites = [{ name: "the file", errors: () => module.errors() }, ...module.children.allSuites()];
    return {
      path: module.moduleId,
      snap: snapshot.resolvePath(module.moduleId, { config: module.project.serializedConfig }),
      hasFinished: !hasErrors && !["pending", "queued"].includes(module.state()),
      tests: tasks.map((task) => ({ titles: titlesOf(task), hasPassed: task.result?.state === "pass" && !task.fails })),
      failures: failed.flatMap((task) => failuresOf(task, module)).map((one) => ({ ...one, hasPassed: hasPassed(one) })),
      unrecorded: [
        ...failed.filter(({ result }) => result?.errors?.some(isUnrecorded)).map((task) => titlesOf(task).join(" > ")),
        ...suites.filter((suite) => suite.errors().some(({ message }) => MISMATCH.test(message ?? ""))).map(({ name }) => name),
      ],
      unchecked: lists[0]?.keys.filter(isInAll) ?? [],
    };
  }

  #withoutTold(print: () => void): void {
    const before = this.#failed.map(({ state, errors }) => ({ state, errors }));
    for (const result of this.#failed.filter(({ errors }) => errors?.some(isTold))) {
      result.errors = result.errors?.filter((error) => !isTold(error));
      if (result.errors?.length === 0) result.state = "pass";
    }
    try {
      print();
    } finally {
      this.#failed.forEach((result, at) => Object.assign(result, before[at]));
    }
  }

  #print(): void {
    if (this.#summary?.text) this.#vitest.logger.log(this.#summary.text);
    this.#summary = undefined;
  }
}

function isTold({ treecheck }: TestError): boolean {
  return treecheck !== undefined && canTell(treecheck);
}

/** The errors of earlier attempts are still there. */
function failuresOf(task: Task, { moduleId }: TestModule): Failure[] {
  const { errors = [], retryCount = 0 } = task.result ?? {};
  return errors.filter(isTold).flatMap(({ treecheck, stacks, stack = "" }) => {
    // Vitest 3 leaves a stack unparsed, and has mapped it to the source already.
    const unparsed = /^:(\d+)/.exec(stack.split(moduleId)[1] ?? "")?.[1];
    const line = stacks?.find((frame) => frame.file === moduleId)?.line ?? (Number(unparsed) || undefined);
    return treecheck?.attempt === retryCount ? { ...treecheck, titles: titlesOf(task), line } : [];
  });
}

function titlesOf(task: Task | undefined): string[] {
  return task && task.filepath === undefined ? [...titlesOf(task.suite), task.name] : [];
}
