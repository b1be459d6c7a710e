import { claim, unnamedCount } from "./claims";
import { withEngine } from "./engine";
import { fail } from "./errors";
import { apartFromTwins, checkName, nameAfterTest } from "./names";
import { findProject, relativeTo } from "./project";
import { currentRun } from "./run";
import { currentTest } from "./runner";
import { timeInThisRun } from "./state";
import { readSubject, readValue } from "./subject";
import type { Captured } from "./wire";
import { checkOverwrite, targetPath, writeAtomically } from "./write";

export { layOut } from "./lay-out";

/**
 * Writes `subject` to `<trees folder>/<name>.json` and returns that path.
 *
 * `subject` is a renderer, a Testing Library screen, result or element, a DOM node, an Enzyme
 * wrapper, a React element, a `renderHook` result or any plain value.
 * Throws if there is nothing to capture, or if this run has used the name already.
 */
export function capture(name: string, subject: unknown): string;
/** Writes `subject` under a name made from the running test's file and titles. */
export function capture(subject: object | number | bigint | boolean | null): string;
export function capture(...args: unknown[]): string {
  if (args.length === 1 && typeof args[0] === "string") {
    fail(
      `capture(${JSON.stringify(args[0])}) has a name but nothing to capture. ` +
        "Write capture(name, screen), or captureValue(text) to capture the string itself.",
    );
  }
  return save(args, readSubject);
}

/** Like `capture`, but `value` is kept as a plain value even if it is null or looks like a view. */
export function captureValue(name: string, value: unknown): string;
/** Writes the plain `value` under a name made from the running test's file and titles. */
export function captureValue(value: unknown): string;
export function captureValue(...args: unknown[]): string {
  return save(args, readValue);
}

/** The text blocks of a view, breadth-first. It takes whatever `capture` takes. */
export function textBlocks(subject: unknown): string[] {
  const tree = JSON.stringify(readSubject(subject));
  // The addon's array is not one of the test's own realm.
  return [...withEngine((engine) => engine.texts("", tree))];
}

function save(args: unknown[], read: (subject: unknown) => Captured): string {
  if (args.length < 1 || args.length > 2) {
    fail(`expected (name, subject) or (subject), but got ${args.length} arguments.`);
  }
  const given = args.length === 2 ? checkName(args[0]) : undefined;
  // Read before claiming: a capture that throws inside `waitFor` must not use up its name.
  const { $treecheck, kind, ...content } = read(args[args.length - 1]);

  const running = currentTest();

  const project = findProject();
  const test = running.file === undefined ? undefined : relativeTo(project.root, running.file);
  const name = given ?? apartFromTwins(nameAfterTest(running, unnamedCount(running)), running, test, project);
  const target = targetPath(project.trees, name);

  checkOverwrite(target);
  claim(name, test, running, project);
  const isWatched = running.runner === "jest" && currentRun(running).mayRerun;
  const time = isWatched && test !== undefined ? timeInThisRun(project, test, target) : undefined;
  writeAtomically(target, JSON.stringify({ $treecheck, kind, test, ...content }, null, 2) + "\n", time);
  return target;
}
