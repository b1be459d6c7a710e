// Reads Jest's result for a test file.

import { stripVTControlCharacters } from "node:util";
import { path } from "../host";
import { peek } from "../probe";
import type { Failure, RanFile } from "./record";
import { canTell } from "./summary";

export type Assertion = {
  ancestorTitles: string[];
  title: string;
  status: string;
  /** Whether it is expected to fail. Jest 29 does not say. */
  failing?: boolean;
  failureMessages: string[];
  failureDetails: unknown[];
};
export type FileResult = {
  testFilePath: string;
  testResults: Assertion[];
  testExecError?: unknown;
  failureMessage?: string | null;
  snapshot: { unmatched: number; uncheckedKeys: string[] };
};

/** `rest` has the tests without their failed snapshots. */
export function readResult(result: FileResult, snap: string): { ran: RanFile; rest: Assertion[] } {
  const failures: Failure[] = [];
  const rest = result.testResults.map((test) => {
    const found = test.failureMessages.map((message, at) =>
      test.status === "failed" ? failureOf(test.failureDetails[at], message, snap) : undefined,
    );
    failures.push(...found.filter((failure) => failure !== undefined));
    const untold = <T>(all: T[]) => all.filter((_, at) => !found[at]);
    return { ...test, failureMessages: untold(test.failureMessages), failureDetails: untold(test.failureDetails) };
  });
  const tests = result.testResults.map(({ ancestorTitles, title, status, failing }) => ({
    titles: [...ancestorTitles, title],
    hasPassed: status === "passed" && !failing,
  }));
  const { testFilePath, testExecError, snapshot } = result;
  const unchecked = Array.from(snapshot.uncheckedKeys);
  return { ran: { path: testFilePath, snap, hasFinished: !testExecError, tests, failures, unchecked }, rest };
}

function failureOf(detail: unknown, stack: string, snap: string): Failure | undefined {
  const field = (name: string) => {
    const value = peek(peek(detail, "matcherResult"), name);
    return typeof value === "string" ? value : undefined;
  };
  const [name, expected, actual] = ["name", "expected", "actual"].map(field);
  if (!name?.endsWith("Snapshot") || expected === undefined || actual === undefined) return undefined;
  // Without the setup file, only the message has the key.
  const named = /^Snapshot name: `([^]*? \d+)`$/m.exec(stripVTControlCharacters(field("message") ?? ""));
  const key = field("key") ?? named?.[1]?.replace(/\\(`|\\|\$\{)/g, "$1");
  const inline = name.endsWith("InlineSnapshot") ? callOf(stack) : undefined;
  if (key === undefined || inline === null) return undefined;
  const failure = { key, snap, expected, actual, inline };
  return canTell(failure) ? failure : undefined;
}

/** The top frame outside the packages, which is where Jest would write too. */
function callOf(stack: string): Failure["inline"] | null {
  const frames = stripVTControlCharacters(stack).matchAll(/^ +at (?:.*? \()?(?:file:\/\/)?(.+?):(\d+):(\d+)\)?$/gm);
  for (const [, file = "", line, column] of frames) {
    if (path.isAbsolute(file) && !file.split(/[\\/]/).includes("node_modules")) {
      return { file, line: Number(line), column: Number(column) };
    }
  }
  return null;
}
