// Asks the engine about a snapshot whose text has changed.

import { configText, findings, withEngine } from "../engine";
import { messageOf } from "../errors";
import { fs, hash, path, readText } from "../host";
import { findRoot, relativeTo } from "../project";
import { stateFolder } from "../state";
import { writeAtomically } from "../write";
import { note } from "./notes";
import type { Failed, Written } from "./state";

/** The engine's strings cannot hold half of a character, so two such texts might look equal to it. */
export const HALF_CHARACTER = /\p{Cs}/u;

const fileNames = new Map<string, string>();

/** The name of a `.snap` file's entries, as `--snap-files` has it too. */
export function entryName(snap: string, key?: string): string {
  const file = fileNames.get(snap) ?? (relativeTo(findRoot(), snap) ?? snap).replace(/(?<!\.snap)\.[^./]*$/, "");
  fileNames.set(snap, file);
  return (key === undefined ? file : `${file}::${key}`).normalize("NFC");
}

/** Names one failure. Another library may keep a second file of snapshots, with the same keys. */
export function failureName({ snap, key, expected, actual }: Failed): string {
  return hash(JSON.stringify([entryName(snap, key), expected, actual]), 16);
}

/** Undefined if the two texts are proved to be one view. `tree` is what `toMatchTree` made the new one from. */
export function judge(failed: Failed, tree?: string): Failed | undefined {
  const { snap, key, expected, actual, file } = failed;
  const name = entryName(snap, key);
  let words: string | undefined;
  try {
    const canAsk = file === undefined && !HALF_CHARACTER.test(expected) && !HALF_CHARACTER.test(actual);
    const outcome = canAsk ? withEngine((engine) => engine.compareEntries(name, expected, actual, tree)) : null;
    if (outcome?.passed) return void note({ name, passedBy: outcome.ignored });
    words = outcome ? findings(outcome) : undefined;
  } catch (error) {
    words = `The text has changed, and could not be judged.\n${messageOf(error)}`;
  }
  note({ name: failureName(failed) });
  return words === undefined ? failed : { ...failed, words };
}

const notedFiles = new Set<string>();

/** Null if the runner may store the text. Otherwise, why not. */
export function vet(written: Written, tree?: string): string | null {
  const { snap, key, expected, actual, file, source } = written;
  const name = entryName(snap, key);
  if (expected !== undefined && file === undefined && isSameView(name, expected, actual, tree)) {
    note({ name });
    return null;
  }
  // A project that protects nothing must be able to run -u, whatever state the engine is in.
  if (/^[^#]*protect/m.test(configText())) {
    const checks = withEngine((engine) => engine.protection(name, expected, actual));
    if (checks !== null) return `treecheck: the snapshot \`${key}\` was not stored, because of [accept] protect.\n\n${checks}`;
  }
  if (expected === undefined && (file ?? source) === undefined && !notedFiles.has(snap)) {
    notedFiles.add(snap);
    if (fs.existsSync(snap)) note({ name: snap, before: readText(snap) });
  }
  note({ name, written });
  return null;
}

function isSameView(name: string, expected: string, actual: string, tree?: string): boolean {
  try {
    return withEngine((engine) => engine.compareEntries(name, expected, actual, tree))?.passed ?? false;
  } catch {
    return false;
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
