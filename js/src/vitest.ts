// `treecheck/vitest`: a plugin that adds the setup file and the reporter.

import { command } from "./browser/vitest-command";
import { path } from "./host";
import "./matchers/vitest-types";
import { checkOptions, type ReportOptions } from "./runners/summary";
import { allOptions, BROWSER_SETUP, coverProjects, SETUP } from "./runners/vitest-projects";
import { type VitestCore, VitestReporter } from "./runners/vitest-reporter";

export type { ReportOptions };

type TestConfig = { browser?: { enabled?: boolean; provider?: unknown } };

/** For the `plugins` of a Vitest config. In the root's, it covers every project. */
export function treecheck(options: ReportOptions = {}): { name: string } {
  allOptions.push(checkOptions(options));
  Object.assign(globalThis, { [Symbol.for("treecheck.projects")]: coverProjects });
  const plugin = {
    name: "treecheck",
    config({ test }: { test?: TestConfig }) {
      const { enabled, provider } = test?.browser ?? {};
      const flag = process.argv.find((arg) => /^--(no-)?browser($|=|\.enabled)/.test(arg));
      const isInBrowser = provider && flag ? !/^--no-|=false$/.test(flag) : enabled;
      // In a monorepo this package may lie above the folders that Vite serves. A dev server keeps its own list.
      const server = process.env.VITEST ? { fs: { allow: [__dirname] } } : {};
      const globalSetup = [path.join(__dirname, "runners/vitest-global.mjs")];
      if (!isInBrowser) return { server, test: { setupFiles: [SETUP], globalSetup } };
      // Before Vitest 4 a provider was a name, and a page had another way to reach Node.
      if (typeof provider !== "object") return {};
      return {
        server,
        test: {
          setupFiles: [BROWSER_SETUP],
          globalSetup,
          browser: { commands: { treecheck: command } },
        },
      };
    },
    configureVitest({ vitest }: { vitest: VitestCore }) {
      const { reporters } = vitest.config;
      // It goes first, so that its summary is ready when the others print theirs.
      if (!reporters.some((reporter) => reporter instanceof VitestReporter)) {
        reporters.unshift(new VitestReporter(vitest, allOptions));
      }
    },
  };
  return plugin;
}
