// The `.treecheck` folder, where a test run leaves what the command line tool needs to know of it.
// No file there ends in `.json`, since writing one would start Jest 29's watch mode again.

import { fs, hash, path, readText } from "./host";
import type { Run } from "./run";
import { writeAtomically } from "./write";

export function stateFolder(root: string): string {
  const folder = path.join(root, ".treecheck");
  const ignore = path.join(folder, ".gitignore");
  if (!fs.existsSync(ignore)) writeAtomically(ignore, "*\n");
  return folder;
}

/** The note's time tells the command which trees are older than the last run of their tests. */
export function noteStart(root: string, test: string, run: Run): void {
  try {
    const file = path.join(stateFolder(root), "started", hash(test, 32));
    // A file that runs in several projects starts once.
    const note = `${test}\n${run.pid} ${run.birth}\n`;
    if (!fs.existsSync(file) || readText(file) !== note) writeAtomically(file, note);
  } catch {
    // In a project that cannot be written to, the captures go elsewhere and need no note.
  }
}
