// The `.treecheck` folder, where a test run leaves what the command line tool needs to know of it.
// No file there ends in `.json`, since writing one would start Jest 29's watch mode again.

import { fs, hash, path, readText } from "./host";
import type { Project } from "./project";
import type { Run } from "./run";
import { writeAtomically } from "./write";

export function stateFolder(root: string): string {
  const folder = path.join(root, ".treecheck");
  const ignore = path.join(folder, ".gitignore");
  if (!fs.existsSync(ignore)) writeAtomically(ignore, "*\n");
  return folder;
}

/** The note's time tells the command which trees are older than the last run of their tests. */
export function noteStart(project: Project, test: string, run: Run): void {
  try {
    stateFolder(project.root);
    const file = startNote(project, test);
    // A file that runs in several projects starts once.
    const note = `${test}\n${run.pid} ${run.birth}\n${path.relative(project.root, project.trees) || "."}\n`;
    if (!fs.existsSync(file) || readText(file) !== note) writeAtomically(file, note);
  } catch {
    // In a project that cannot be written to, the captures go elsewhere and need no note.
  }
}

/**
 * The time of a tree that this same runner has written before. Jest 29's watch mode runs again
 * whenever a `.json` file gets a new time, so a capture that is written again keeps its own.
 */
export function timeInThisRun(project: Project, test: string, target: string): Date | undefined {
  const [started, written] = [startNote(project, test), target].map((file) =>
    fs.statSync(file, { throwIfNoEntry: false }),
  );
  return started && written && written.mtimeMs + 1 >= started.mtimeMs ? written.mtime : undefined;
}

/** A run that captures into another folder says nothing of the trees in this one. */
function startNote({ root, trees }: Project, test: string): string {
  return path.join(root, ".treecheck", "started", hash(`${test}\n${path.relative(root, trees)}`, 32));
}
