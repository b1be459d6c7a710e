// The three matchers for a view in the test's own process, in either runner.

import { capturedInThisTest } from "../claims";
import { refuseEmptyContainer } from "../dom";
import { nameAfterTest } from "../names";
import { isDomNode } from "../probe";
import { currentTest } from "../runner";
import { readSubject } from "../subject";
import { checkOf, screensOf, treeOptionsOf } from "./check";
import { auditOf, contentOf, type Result, textOf, type TreeText } from "./judge";

const MARKUP = /^\s*<(!doctype html|!--|[a-z][\w-]*[\s/>])[^]*>\s*$/i;

/** A string of HTML is a view too. */
export function captureOf(subject: unknown): string {
  if (typeof subject === "string" && MARKUP.test(subject)) return subject;
  if (isDomNode(subject)) refuseEmptyContainer(subject);
  return JSON.stringify(readSubject(subject));
}

export function treeText(name: string, subject: unknown, options?: unknown): TreeText {
  const [tree, keys] = [captureOf(subject), treeOptionsOf(options)];
  // Snapshots before version 3 hold a string as a plain value.
  const earlier = tree === subject ? JSON.stringify(readSubject(subject)) : tree;
  return { text: textOf(name, tree, keys), tree: earlier };
}

export function haveContent(name: string, subject: unknown, content: unknown, options: unknown, isNot?: boolean): Result {
  return contentOf(name, captureOf(subject), checkOf(content), isNot, screensOf(options));
}

export function passAudit(name: string, subject: unknown, options: unknown): Result {
  return auditOf(name, captureOf(subject), screensOf(options), () => {
    const running = currentTest();
    return [...capturedInThisTest(running), ...(running.file && running.titles ? [nameAfterTest(running, 1)] : [])];
  });
}
