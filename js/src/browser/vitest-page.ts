// What `treecheck/vitest` does inside the page in browser mode. The engine stays in Node, behind a command.

import { fail } from "../errors";
import { checkOf, screensOf, treeOptionsOf } from "../matchers/check";
import type { TreeOptions } from "../matchers/types";
import { hasMethods, isDomNode, peek } from "../probe";
import { type Failed, snapFileOf } from "../runners/state";
import { type ExpectState, matchTreeText, type Vitest, watchSnapshots } from "../runners/vitest-setup";
import { captureElement } from "./capture";
import { NEVER_SETTLED, retry, settled } from "./retry";
import type { Request, Verdict } from "./vitest-command";

/** As long as `expect.element` waits. */
const TIMEOUT = 1000;

export function setUpPage(vitest: Vitest, ask: <T>(request: Request) => Promise<T>): void {
  const { chai, expect, afterEach } = vitest;
  watchSnapshots(vitest, {
    later: {
      judge: (failed, tree) => ask<Failed | null>({ job: "judge", failed, tree }),
      vet: (written, tree) => ask<string | null>({ job: "vet", written, tree }),
    },
    onUnknown: () => undefined,
  });

  const placeOf = ({ snapshotState, testPath, currentTestName }: ExpectState) => ({
    snap: snapFileOf(snapshotState) ?? testPath ?? "",
    key: currentTestName,
  });
  // A matcher that nobody waits for must not pass.
  const running = new Set<Promise<unknown>>();
  const tracked = <T>(work: Promise<T>): Promise<T> => {
    running.add(work);
    return work.finally(() => running.delete(work));
  };
  afterEach(async () => {
    if (running.size === 0) return;
    await Promise.allSettled(running);
    fail("in a browser, toMatchTree, toHaveContent and toPassAudit have to be awaited.");
  });

  chai.Assertion.addMethod("toMatchTree", function (options?: TreeOptions) {
    if (chai.util.flag(this, "negate")) fail("toMatchTree cannot be used with .not.");
    const [place, subject] = [placeOf(expect.getState()), chai.util.flag(this, "object")];
    const keys = treeOptionsOf(options);
    let tree = "";
    const read = async () => {
      tree = captureOf(subject, "snapshot");
      return ask<string>({ job: "snapshot", ...place, tree, options: keys });
    };
    const match = (text?: string) => matchTreeText(vitest, this, { text: text ?? fail(NEVER_SETTLED), tree }, options);
    return tracked(settled(TIMEOUT, read).then(match));
  });

  function verdictOf(state: ExpectState, subject: unknown, options: unknown, check?: unknown) {
    if (screensOf(options).length > 0) fail("in a browser, the screen is the browser's own. Set its viewport instead.");
    const job = check === undefined ? "audit" : "check";
    const attempt = async () =>
      ask<Verdict>({ job, ...placeOf(state), tree: captureOf(subject, "check"), check: check as string, isNot: state.isNot });
    const result = retry(TIMEOUT, attempt, ({ pass }) => pass !== Boolean(state.isNot));
    return tracked(result.then(({ pass, message }) => ({ pass, message: () => message })));
  }
  expect.extend({
    toHaveContent(subject, content, options) {
      return verdictOf(this, subject, options, checkOf(content));
    },
    toPassAudit(subject, options) {
      return verdictOf(this, subject, options);
    },
  });
}

function captureOf(subject: unknown, use: "snapshot" | "check"): string {
  const found = hasMethods(subject, "element", "query") ? (subject as { element(): unknown }).element() : subject;
  const element = [found, peek(found, "documentElement"), peek(found, "baseElement"), peek(found, "container")].find(
    (node) => isDomNode(node) && node.nodeType === Node.ELEMENT_NODE,
  );
  return captureElement(
    (element as Element | undefined) ??
      fail("in a browser, the matchers take an element, a locator, the document or what render() gave."),
    use,
  );
}
