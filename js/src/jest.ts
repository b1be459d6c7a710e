// `treecheck/jest`: Jest's own reporters, with the failed snapshots told once, at the end.

import { fail } from "./errors";
import { path } from "./host";
import { type Assertion, type FileResult, readResult } from "./runners/jest-results";
import { type RanFile, whyLacksProjects } from "./runners/record";
import { checkOptions, endRun, type ReportOptions, startRun } from "./runners/summary";

type ProjectConfig = { rootDir: string; snapshotResolver?: string; setupFilesAfterEnv?: string[]; prettierPath?: string | null };
type GlobalConfig = {
  reporters?: [string, unknown][];
  verbose?: boolean;
  bail?: number;
  collectCoverage?: boolean;
  testNamePattern?: string;
  testPathPattern?: string;
  testPathPatterns?: { patterns: string[] };
  onlyChanged?: boolean;
  onlyFailures?: boolean;
  shard?: unknown;
  filter?: string;
};
type Test = { path: string; context: { config: ProjectConfig } };
type Totals = {
  testResults: FileResult[];
  numTotalTestSuites: number;
  numFailedTests: number;
  wasInterrupted: boolean;
  snapshot: { updated: number };
};
type Reporter = Record<string, ((...args: unknown[]) => unknown) | undefined>;
type Class = new (config: unknown) => Reporter;
type Reporters = Record<"DefaultReporter" | "VerboseReporter" | "SummaryReporter", Class> & { AgentReporter?: Class };
type Messages = {
  formatResultsErrors(tests: Assertion[], config: unknown, options: unknown, file: string): string | null;
};
type Snapshots = {
  buildSnapshotResolver(config: ProjectConfig): Promise<{ resolveSnapshotPath(test: string): string }>;
};

/** With one of these set, Jest prints only failures. It does not export its list. */
const AGENT_VARIABLES =
  /^(AI_AGENT|AUGMENT_AGENT|CLAUDE_?CODE|CODEX_(SANDBOX|THREAD_ID)|CURSOR_AGENT|GEMINI_CLI|GOOSE_PROVIDER|OPENCODE|REPL_ID)$/;

/** The main file of one of the running Jest's packages, wherever the package manager has put it. */
function mainOf(name: string): string {
  const loaded = (name: string, main = "index") =>
    Object.keys(require.cache).find((file) => file.endsWith(path.join(path.sep, name, "build", `${main}.js`)));
  try {
    const core = loaded("@jest/core", "jest") ?? loaded("@jest/core");
    return loaded(name) ?? require.resolve(name, { paths: [path.dirname(core ?? __filename)] });
  } catch (error) {
    fail(`cannot find Jest's ${name}. Take "treecheck/jest" out of the reporters.`, error);
  }
}

const packages = new Map<string, unknown>();

function ofJest<T>(name: string): T {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  if (!packages.has(name)) packages.set(name, require(mainOf(name)));
  return packages.get(name) as T;
}

class TreecheckReporter {
  readonly #config: GlobalConfig;
  readonly #options: ReportOptions;
  /** Jest's, unless the config lists them too. */
  readonly #inner: Reporter[] = [];
  #files: RanFile[] = [];
  /** The results as Jest's reporters get them. */
  #shown = new Map<FileResult, FileResult>();
  #hasPrettier = false;
  #atLast?: () => void;

  constructor(config: GlobalConfig, options: ReportOptions = {}) {
    this.#config = config;
    this.#options = checkOptions(options);
    const { AgentReporter, DefaultReporter, VerboseReporter, SummaryReporter } = ofJest<Reporters>("@jest/reporters");
    const listed = (...names: string[]) => config.reporters?.some(([name]) => names.includes(name));
    if (listed("default", "agent")) return;
    const isAgent = Object.entries(process.env).some(([name, value]) => value && AGENT_VARIABLES.test(name));
    const usual = config.verbose ? VerboseReporter : DefaultReporter;
    this.#inner.push(new (isAgent ? (AgentReporter ?? usual) : usual)(config));
    if (!listed("summary")) this.#inner.push(new SummaryReporter(config));
  }

  onRunStart(...args: unknown[]): void {
    startRun();
    this.#files = [];
    this.#shown.clear();
    this.#forward("onRunStart", ...args);
  }

  onTestStart(test: Test): void {
    this.#forward("onTestStart", test);
  }

  onTestCaseResult(...args: unknown[]): void {
    this.#forward("onTestCaseResult", ...args);
  }

  async onTestResult(test: Test, result: FileResult, totals: Totals): Promise<void> {
    const { config } = test.context;
    const hasSetup = config.setupFilesAfterEnv?.some((file) => path.dirname(file) === __dirname) ?? false;
    const { ran, rest } = readResult(result, await snapFileOf(test), hasSetup);
    this.#files.push(ran);
    if (ran.failures.some((failure) => failure.inline)) this.#hasPrettier = hasPrettier(config);
    if (ran.failures.length > 0 && ran.hasFinished) {
      const { formatResultsErrors } = ofJest<Messages>("jest-message-util");
      const failureMessage = formatResultsErrors(rest, config, this.#config, test.path);
      this.#shown.set(result, { ...result, failureMessage, snapshot: { ...result.snapshot, unmatched: 0 } });
    }
    this.#forward("onTestResult", test, this.#shown.get(result) ?? result, totals);
  }

  onRunComplete(contexts: unknown, totals: Totals): void {
    const [progress, summary] = this.#inner;
    progress?.onRunComplete?.(contexts, totals);
    const finish = () => {
      const out = process.stderr;
      const inlineStyle = this.#hasPrettier ? "prettier" : "flush";
      const [partial, lacksProjects] = [this.#partial(totals), whyLacksProjects(/^jest\.config\.\w+$/)];
      const ran = { files: this.#files, inlineStyle, separator: " ", partial, lacksProjects } as const;
      const { text, isWhole } = endRun({ ...ran, hasUpdated: totals.snapshot.updated > 0 }, [this.#options]);
      const withheld = isWhole || !progress ? [] : [...this.#shown.keys()];
      for (const { testFilePath, failureMessage } of withheld) out.write(`\nFAIL ${testFilePath}\n${failureMessage}\n`);
      const testResults = totals.testResults.map((result) => this.#shown.get(result) ?? result);
      if (text) out.write(`\n${text}\n`);
      // After many files Jest repeats the failures under a heading, even if none is left to tell.
      const hasOthers = testResults.some((result) => result.failureMessage);
      if (summary) Object.assign(summary, { _summaryThreshold: hasOthers ? 20 : Infinity });
      summary?.onRunComplete?.(contexts, { ...totals, testResults });
    };
    // Jest prints the coverage table after every listed reporter, and would bury the summary. But when it
    // bails, it exits before it asks for the last error.
    const { bail = 0, collectCoverage } = this.#config;
    if (collectCoverage && !(bail > 0 && totals.numFailedTests >= bail)) this.#atLast = finish;
    else finish();
  }

  /** Jest asks once all reporters have completed. */
  getLastError(): undefined {
    const finish = this.#atLast;
    this.#atLast = undefined;
    finish?.();
  }

  #forward(event: string, ...args: unknown[]): void {
    for (const reporter of this.#inner) reporter[event]?.(...args);
  }

  #partial({ numTotalTestSuites, wasInterrupted }: Totals): string | undefined {
    const { testPathPattern, testPathPatterns, testNamePattern, onlyChanged, onlyFailures, shard, filter } =
      this.#config;
    if (wasInterrupted || this.#files.length < numTotalTestSuites) return "Jest stopped early";
    const filters = [testPathPattern, testPathPatterns?.patterns.length, testNamePattern, onlyChanged, onlyFailures];
    return [...filters, shard, filter].some(Boolean) ? "Jest ran only some tests" : undefined;
  }
}

const resolvers: (string | undefined)[] = [];

async function snapFileOf({ path: file, context: { config } }: Test): Promise<string> {
  if (!resolvers.includes(config.snapshotResolver)) resolvers.push(config.snapshotResolver);
  // Jest keeps one resolver for each root, but projects with one root can each have their own. So
  // each gets another spelling of its root.
  const rootDir = config.rootDir + `${path.sep}.`.repeat(1 + resolvers.indexOf(config.snapshotResolver));
  const resolver = await ofJest<Snapshots>("jest-snapshot").buildSnapshotResolver({ ...config, rootDir });
  return resolver.resolveSnapshotPath(file);
}

function hasPrettier({ prettierPath }: ProjectConfig): boolean {
  try {
    return Boolean(prettierPath && require.resolve(prettierPath, { paths: [path.dirname(mainOf("jest-snapshot"))] }));
  } catch {
    return false;
  }
}

export = TreecheckReporter;
