// `treecheck/playwright`: the three matchers for a page or a locator.

import { expect as base, type ExpectMatcherState, type Locator, type Page, test } from "@playwright/test";
import { bundle } from "./browser/bundle";
import { matchFile, snapshotFiles, treeName } from "./browser/playwright-snapshot";
import { retry } from "./browser/retry";
import { fail } from "./errors";
import { checkOf, treeOptionsOf } from "./matchers/check";
import { auditOf, contentOf, type Result, textOf } from "./matchers/judge";
import type { Content, TreeOptions } from "./matchers/types";
import { hasMethods } from "./probe";

export interface Waiting {
  /** How many milliseconds to keep trying. By default, Playwright's `expect.timeout`. */
  timeout?: number;
}

async function captureOf(subject: Page | Locator, use: "snapshot" | "check", timeout: number): Promise<string> {
  if (!hasMethods(subject, "locator", "evaluate"))
    fail("the matchers of treecheck/playwright take a page or a locator.");
  const locator = "goto" in subject ? subject.locator(":root") : subject;
  const capture = new Function("element", "use", `return ${bundle("browser/capture")}.captureElement(element, use)`);
  return locator.evaluate(capture as (element: Element, use: string) => string, use, { timeout });
}

async function judged(
  state: ExpectMatcherState,
  subject: Page | Locator,
  { timeout = state.timeout }: Waiting,
  judge: (name: string, tree: string) => Result,
): Promise<Result> {
  const { file, titlePath } = test.info();
  const name = `${treeName(file)}::${titlePath.slice(1).join(" ")}`;
  return retry(
    timeout,
    async () => judge(name, await captureOf(subject, "check", timeout)),
    ({ pass }) => pass !== state.isNot,
  );
}

/** For `expect.extend`, if the project has an `expect` of its own. */
export const matchers = {
  /** Compares with a `.tree` file at the test's snapshot path. */
  async toMatchTree(
    this: ExpectMatcherState,
    subject: Page | Locator,
    { timeout = this.timeout, ...options }: TreeOptions & Waiting = {},
  ): Promise<Result> {
    if (this.isNot) fail("toMatchTree cannot be used with .not.");
    const info = test.info();
    if (info.project.ignoreSnapshots) return { pass: true, message: () => "" };
    const [files, keys] = [snapshotFiles(info, options.hint), treeOptionsOf(options)];
    return matchFile(info, files, timeout, async () => {
      const tree = await captureOf(subject, "snapshot", timeout);
      return { text: textOf(treeName(files.stored), tree, keys), tree };
    });
  },

  /** Runs a check on what the page shows. */
  toHaveContent(
    this: ExpectMatcherState,
    subject: Page | Locator,
    content: Content,
    waiting: Waiting = {},
  ): Promise<Result> {
    const check = checkOf(content);
    return judged(this, subject, waiting, (name, tree) => contentOf(name, tree, check, this.isNot));
  },

  /** Runs the accessibility and correctness rules. */
  toPassAudit(this: ExpectMatcherState, subject: Page | Locator, waiting: Waiting = {}): Promise<Result> {
    return judged(this, subject, waiting, (name, tree) => auditOf(name, tree));
  },
};

/** Playwright's `expect`, with the three matchers. */
export const expect = base.extend(matchers);
export { test };
