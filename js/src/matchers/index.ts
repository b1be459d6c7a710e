// What the three matchers do, in either runner.

import { findings, withEngine } from "../engine";
import { fail } from "../errors";
import { isObject } from "../probe";
import { readSubject } from "../subject";
import { checkOf } from "./check";

export type Result = { pass: boolean; message: () => string };

export function captureOf(subject: unknown): string {
  return JSON.stringify(readSubject(subject));
}

/** The text for the runner to store. */
export function treeText(name: string, subject: unknown, options: unknown = {}): string {
  if (!isObject(options) || Object.keys(options).some((key) => key !== "level" && key !== "hint")) {
    fail('toMatchTree takes the options level and hint, as in toMatchTree({ level: "outline" }).');
  }
  const tree = captureOf(subject);
  return withEngine((engine) => engine.snapshot(name, tree, options.level as string | undefined)).replace(/\n$/, "");
}

export function haveContent(name: string, subject: unknown, content: unknown): Result {
  const [tree, check] = [captureOf(subject), checkOf(content)];
  const outcome = withEngine((engine) => engine.check(name, tree, check));
  const message = () =>
    outcome.passed
      ? `expect(view).not.toHaveContent(…)\n\nThe view has all of it:\n${check}`
      : `expect(view).toHaveContent(…)\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}

export function passAudit(name: string, subject: unknown): Result {
  const tree = captureOf(subject);
  const outcome = withEngine((engine) => engine.audit(name, tree));
  const message = () =>
    outcome.passed
      ? "expect(view).not.toPassAudit()\n\nThe audit found no error."
      : `expect(view).toPassAudit()\n\n${findings(outcome)}`;
  return { pass: outcome.passed, message };
}
