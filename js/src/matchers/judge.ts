// What the three matchers make of a capture, wherever it was taken.

import { findings, projectFile, withEngine } from "../engine";
import { noteUnchecked } from "../runners/notes";

export type Result = { pass: boolean; message: () => string };
/** What `toMatchTree` stores, and the capture that it is made from. */
export type TreeText = { text: string; tree: string };

/** The text to store. */
export function textOf(name: string, tree: string, options: string): string {
  return withEngine((engine) => engine.snapshot(name, tree, options)).replace(/\n$/, "");
}

export function contentOf(name: string, tree: string, check: string, isNot = false, screens: string[] = []): Result {
  const outcome = withEngine((engine) => engine.check(name, tree, screens, check, isNot));
  noteUnchecked(name, outcome.unchecked);
  const message = () =>
    outcome.passed
      ? `expect(view).not.toHaveContent(…)\n\nThe view has all of it:\n${check}`
      : `expect(view).toHaveContent(…)\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}

/** `captures` names the other trees of the same test, which the baseline may know. */
export function auditOf(name: string, tree: string, screens: string[] = [], captures = (): string[] => []): Result {
  const outcome = withEngine((engine) => {
    const alone = engine.audit(name, tree, screens, undefined, []);
    const baseline = alone.passed ? undefined : projectFile(engine.baselinePath());
    return baseline === undefined ? alone : engine.audit(name, tree, screens, baseline, captures());
  });
  if (outcome.passed) noteUnchecked(name, outcome.unchecked);
  const message = () =>
    outcome.passed
      ? "expect(view).not.toPassAudit()\n\nThe audit found no error."
      : `expect(view).toPassAudit()\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}
