// `treecheck/vitest`: a plugin that adds the setup file and the reporter.

import { command } from "./browser/vitest-command";
import { path } from "./host";
import "./matchers/vitest-types";
import { checkOptions, type ReportOptions } from "./runners/summary";
import { type VitestCore, VitestReporter } from "./runners/vitest-reporter";

export type { ReportOptions };

/** For the `plugins` of a Vitest config. With several projects, each needs it. */
export function treecheck(options: ReportOptions = {}): { name: string } {
  checkOptions(options);
  const plugin = {
    name: "treecheck",
    config({ test }: { test?: { browser?: { enabled?: boolean; provider?: unknown } } }) {
      const { enabled, provider } = test?.browser ?? {};
      const flag = process.argv.find((arg) => /^--(no-)?browser($|=|\.enabled)/.test(arg));
      const isInBrowser = provider && flag ? !/^--no-|=false$/.test(flag) : enabled;
      // In a monorepo this package may lie above the folders that Vite serves. A dev server keeps its own list.
      const server = process.env.VITEST ? { fs: { allow: [__dirname] } } : {};
      if (!isInBrowser) return { server, test: { setupFiles: [path.join(__dirname, "setup.mjs")] } };
      // Before Vitest 4 a provider was a name, and a page had another way to reach Node.
      if (typeof provider !== "object") return {};
      return {
        server,
        test: {
          setupFiles: [path.join(__dirname, "browser/vitest-setup.mjs")],
          browser: { commands: { treecheck: command } },
        },
      };
    },
    configureVitest({ vitest }: { vitest: VitestCore }) {
      const { reporters } = vitest.config;
      // It goes first, so that its summary is ready when the others print theirs.
      if (!reporters.some((reporter) => reporter instanceof VitestReporter)) {
        reporters.unshift(new VitestReporter(vitest, options));
      }
    },
  };
  return plugin;
}
