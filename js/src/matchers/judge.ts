// What the three matchers make of a capture, wherever it was taken.

import { findings, withEngine } from "../engine";
import { fail } from "../errors";
import { isObject } from "../probe";

export type Result = { pass: boolean; message: () => string };
/** What `toMatchTree` stores, and the capture that it is made from. */
export type TreeText = { text: string; tree: string };

/** The text to store. */
export function textOf(name: string, tree: string, options: unknown = {}): string {
  if (!isObject(options) || Object.keys(options).some((key) => key !== "level" && key !== "hint")) {
    fail('toMatchTree takes the options level and hint, as in toMatchTree({ level: "outline" }).');
  }
  return withEngine((engine) => engine.snapshot(name, tree, options.level as string | undefined)).replace(/\n$/, "");
}

export function contentOf(name: string, tree: string, check: string, isNot = false): Result {
  const outcome = withEngine((engine) => engine.check(name, tree, check, isNot));
  const message = () =>
    outcome.passed
      ? `expect(view).not.toHaveContent(…)\n\nThe view has all of it:\n${check}`
      : `expect(view).toHaveContent(…)\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}

export function auditOf(name: string, tree: string): Result {
  const outcome = withEngine((engine) => engine.audit(name, tree));
  const message = () =>
    outcome.passed
      ? "expect(view).not.toPassAudit()\n\nThe audit found no error."
      : `expect(view).toPassAudit()\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}
