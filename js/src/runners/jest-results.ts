// Reads Jest's result for a test file.

import { stripVTControlCharacters } from "node:util";
import { path } from "../host";
import { peek } from "../probe";
import { failureName } from "./mismatch";
import { readNotes } from "./notes";
import type { Call, Failure, RanFile } from "./record";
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

/** What the setup file adds to the result of a matcher. */
export type Mark = {
  key: string;
  snap: string;
  /** The stacks of the inline snapshots with the same text that have passed. */
  passes: string[];
};

/** `rest` has the tests without their failed snapshots. `hasSetup` is true if the setup file surely ran. */
export function readResult(result: FileResult, snap: string, hasSetup: boolean): { ran: RanFile; rest: Assertion[] } {
  const { testFilePath, testExecError, testResults, snapshot } = result;
  const failed = testResults.filter((test) => test.status === "failed");
  const count = failed.flatMap((test) => test.failureDetails).filter(isOfSnapshot).length;
  let noted: Set<string> | undefined;
  const isOwn = (failure: Failure) =>
    (!hasSetup && count <= snapshot.unmatched) ||
    (noted ??= new Set(readNotes().map(({ name }) => name))).has(failureName(failure));

  const [failures, unrecorded]: [Failure[], string[]] = [[], []];
  const rest = testResults.map((test) => {
    const found = test.failureMessages.map((message, at) => {
      const detail = test.failureDetails[at];
      if (test.status !== "failed" || !isOfSnapshot(detail)) return undefined;
      const failure = failureOf(peek(detail, "matcherResult"), message, snap, isOwn);
      const titles = [...test.ancestorTitles, test.title];
      const line = framesOf(message).find(({ file }) => file === testFilePath)?.line;
      if (failure) failures.push({ ...failure, titles, line });
      else unrecorded.push(titles.join(" "));
      return failure;
    });
    const untold = <T>(all: T[]) => all.filter((_, at) => !found[at]);
    return { ...test, failureMessages: untold(test.failureMessages), failureDetails: untold(test.failureDetails) };
  });
  const tests = testResults.map(({ ancestorTitles, title, status, failing }) => ({
    titles: [...ancestorTitles, title],
    hasPassed: status === "passed" && !failing,
  }));
  const unchecked = Array.from(snapshot.uncheckedKeys);
  const ran = { path: testFilePath, snap, hasFinished: !testExecError, tests, failures, unrecorded, unchecked };
  return { ran, rest };
}

/** A property matcher that fails has no `actual`, and no update would mend it. */
function isOfSnapshot(detail: unknown): boolean {
  const result = peek(detail, "matcherResult");
  return String(peek(result, "name")).endsWith("Snapshot") && typeof peek(result, "actual") === "string";
}

function failureOf(result: unknown, stack: string, own: string, isOwn: (one: Failure) => boolean): Failure | undefined {
  const [name, expected, actual, message] = ["name", "expected", "actual", "message"].map((key) => peek(result, key));
  if (typeof expected !== "string" || typeof actual !== "string") return undefined;
  const mark = peek(result, "treecheck") as Mark | undefined;
  // Without a mark, only the message has the key.
  const named = /^Snapshot name: `([^]*? \d+)`$/m.exec(stripVTControlCharacters(String(message)));
  const key = mark?.key ?? named?.[1]?.replace(/\\(`|\\|\$\{)/g, "$1");
  const inline = String(name).endsWith("InlineSnapshot") ? callOf(stack) : undefined;
  if (key === undefined || inline === null) return undefined;
  const hasPassed = mark?.passes.some((pass) => JSON.stringify(callOf(pass)) === JSON.stringify(inline));
  const failure = { key, snap: mark?.snap ?? own, expected, actual, inline, hasPassed };
  return (mark || isOwn(failure)) && canTell(failure) ? failure : undefined;
}

/** The top frame outside the packages, which is where Jest would write too. */
function callOf(stack: string): Call | null {
  const isOwn = ({ file }: Call) => !file.startsWith(__dirname) && !file.split(/[\\/]/).includes("node_modules");
  return framesOf(stack).find(isOwn) ?? null;
}

function framesOf(stack: string): Call[] {
  const lines = stripVTControlCharacters(stack).split("\n");
  // The message comes first, and may quote a stack trace.
  const frames = lines.slice(lines.findLastIndex((line) => !/^ {4}at .*[^"]$/.test(line)) + 1);
  return frames.flatMap((frame) => {
    const [, file = "", line, column] = /^ +at (?:.*? \()?(?:file:\/\/)?(.+?):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    return path.isAbsolute(file) ? { file, line: Number(line), column: Number(column) } : [];
  });
}
