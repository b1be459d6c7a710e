// `treecheck/vitest`: a plugin that adds the setup file and the reporter.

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
    config({ test }: { test?: { browser?: { enabled?: boolean } } }) {
      // The engine does not run in a browser.
      return test?.browser?.enabled ? {} : { test: { setupFiles: [path.join(__dirname, "setup.mjs")] } };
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
