// Asks the engine about a snapshot whose text has changed.

import { findings, withEngine } from "../engine";
import { messageOf } from "../errors";
import { fs, path } from "../host";
import { findRoot, relativeTo } from "../project";
import { stateFolder } from "../state";
import { writeAtomically } from "../write";
import type { Failed } from "./state";

/** The engine's strings cannot hold half of a character, so two such texts might look equal to it. */
export const HALF_CHARACTER = /\p{Cs}/u;

/** The name of a `.snap` file's entries, as `--snap-files` has it too. */
export function entryName(snap: string, key?: string): string {
  const file = (relativeTo(findRoot(), snap) ?? snap).replace(/\.[^./]*$/, "");
  return (key === undefined ? file : `${file}::${key}`).normalize("NFC");
}

/** Exists while the reporter runs. Tests that pass have no other way to tell it anything. */
export function ignoredLog(): string {
  return path.join(findRoot(), ".treecheck", "ignored");
}

/** Undefined if the two texts are one view. */
export function judge(failed: Failed): Failed | undefined {
  const { snap, key, expected, actual } = failed;
  if (HALF_CHARACTER.test(expected) || HALF_CHARACTER.test(actual)) return failed;
  const name = entryName(snap, key);
  try {
    const outcome = withEngine((engine) => engine.compareEntries(name, expected, actual));
    if (!outcome?.passed) return outcome ? { ...failed, words: findings(outcome) } : failed;
    logIgnored(name, outcome.ignored);
    return undefined;
  } catch (error) {
    return { ...failed, words: `The text has changed, and could not be judged.\n${messageOf(error)}` };
  }
}

function logIgnored(name: string, rules: string[]): void {
  try {
    const log = fs.openSync(ignoredLog(), fs.constants.O_WRONLY | fs.constants.O_APPEND);
    fs.writeSync(log, `${JSON.stringify([name, ...rules])}\n`);
    fs.closeSync(log);
  } catch {
    // No reporter is listening.
  }
}

/** For a runner that is left alone: every test file finds that out, and one of them says it. */
export function sayOnce(message: string): void {
  const note = path.join(findRoot(), ".treecheck", "warned");
  try {
    if (Date.now() - fs.statSync(note).mtimeMs < 60_000) return;
  } catch {
    // It has not been said.
  }
  console.warn(message);
  try {
    writeAtomically(path.join(stateFolder(findRoot()), "warned"), "");
  } catch {
    // Then it is said again.
  }
}
