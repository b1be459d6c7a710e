// Vitest gives a root plugin no hook for projects that do not extend the root's config. It does run the
// root's global setup before any test, and this is one.

import { path } from "../host";
import type { ReportOptions } from "./summary";
import { type Project, VitestReporter } from "./vitest-reporter";

const DIST = path.dirname(__dirname);
export const SETUP = path.join(DIST, "setup.mjs");
export const BROWSER_SETUP = path.join(DIST, "browser/vitest-setup.mjs");

/** Those of every plugin in the config and its projects. */
export const allOptions: ReportOptions[] = [];

export function coverProjects({ vitest }: Partial<Project>): void {
  if (!vitest?.projects?.every((project) => project.vite)) {
    return console.warn("treecheck needs Vitest 3.2 or later, so it tells and records no changes.");
  }
  for (const { name, config, vite } of vitest.projects) {
    if (config.setupFiles.some((file) => [SETUP, BROWSER_SETUP].includes(path.normalize(file)))) continue;
    if (config.browser?.enabled) {
      vitest.logger.log(`treecheck is off in the browser project ${name}. Add treecheck() to its own plugins.`);
      continue;
    }
    config.setupFiles.push(SETUP);
    vite.config.server.fs.allow.push(DIST);
  }
  if (!vitest.reporters || vitest.reporters.some((reporter) => reporter instanceof VitestReporter)) return;
  const reporter = new VitestReporter(vitest, allOptions);
  reporter.onInit();
  reporter.onTestRunStart();
  vitest.reporters.unshift(reporter as object);
}
