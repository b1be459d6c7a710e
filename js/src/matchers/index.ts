// The three matchers for a view in the test's own process, in either runner.

import { readSubject } from "../subject";
import { checkOf } from "./check";
import { auditOf, contentOf, type Result, textOf, type TreeText } from "./judge";

export function captureOf(subject: unknown): string {
  return JSON.stringify(readSubject(subject));
}

export function treeText(name: string, subject: unknown, options?: unknown): TreeText {
  const tree = captureOf(subject);
  return { text: textOf(name, tree, options), tree };
}

export function haveContent(name: string, subject: unknown, content: unknown, isNot?: boolean): Result {
  return contentOf(name, captureOf(subject), checkOf(content), isNot);
}

export function passAudit(name: string, subject: unknown): Result {
  return auditOf(name, captureOf(subject));
}
