// Where claims go when the command line tool did not start the tests.

import { codeOf, fail, messageOf } from "./errors";
import { fs, hash, os, path, realProcess } from "./host";
import type { Run } from "./run";

export function scratchFolder(run: Run, trees: string): string {
  const home = path.join(os.tmpdir(), `treecheck-runs-${realProcess().getuid?.() ?? "user"}`);
  const folder = path.join(home, `${run.pid}-${hash(`${run.birth}\0${trees}`, 16)}`);
  let isNew;
  try {
    isNew = fs.mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
  } catch (error) {
    fail(`cannot create ${folder}: ${messageOf(error)}. Point TMPDIR at a writable folder.`, error);
  }
  if (isNew) sweep(home);
  return folder;
}

/** No worker knows when its run ends, so each run clears up after those that have ended. */
function sweep(home: string): void {
  // A link here could be another user's, and lead to files that are not ours.
  if (!fs.lstatSync(home).isDirectory()) return;
  for (const entry of fs.readdirSync(home)) {
    const pid = /^([1-9]\d*)-[\da-f]{16}$/.exec(entry)?.[1];
    if (pid === undefined || isAlive(Number(pid))) continue;
    try {
      fs.rmSync(path.join(home, entry), { recursive: true, force: true });
    } catch {
      // Another worker is at it, or the next run will be.
    }
  }
}

function isAlive(pid: number): boolean {
  try {
    // Signal 0 sends nothing; it only asks whether the process exists.
    realProcess().kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
