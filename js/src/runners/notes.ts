// What tests tell the reporter that their results cannot, through a file.

import { fs, path, realProcess } from "../host";
import { findRoot } from "../project";
import type { Written } from "./state";

/** With only a name, a failure is the runner's own. */
export type Note = {
  name: string;
  /** The rules by which a snapshot passed. */
  passedBy?: string[];
  written?: Written;
  /** Why a matcher that passed could not tell all that it was asked. */
  unchecked?: string[];
  /** The text of the `.snap` file of this name, before the run added to it. */
  before?: string;
};

/** Exists while the reporter runs. */
export function notesFile(): string {
  return path.join(findRoot(), ".treecheck", "notes");
}

export function readNotes(): Note[] {
  try {
    const lines = new Set(fs.readFileSync(notesFile(), "utf8").split("\n").slice(0, -1));
    return [...lines].map((line) => JSON.parse(line) as Note);
  } catch {
    return [];
  }
}

/** False if no reporter is listening. */
export function note(what: Note): boolean {
  try {
    const log = fs.openSync(notesFile(), fs.constants.O_WRONLY | fs.constants.O_APPEND);
    fs.writeSync(log, `${JSON.stringify(what)}\n`);
    fs.closeSync(log);
    return true;
  } catch {
    return false;
  }
}

const said = new Set<string>();

export function noteUnchecked(name: string, unchecked: string[]): void {
  if (unchecked.length === 0 || note({ name, unchecked })) return;
  for (const why of unchecked.filter((one) => !said.has(one))) {
    said.add(why);
    // Not through the console, since many suites fail a test that writes to it.
    realProcess().stderr.write(uncheckedLine(why, [name]));
  }
}

export function uncheckedLine(why: string, [first = "", ...more]: string[]): string {
  const others = more.length > 0 ? ` and ${more.length} more` : "";
  return `Unchecked: ${why}  # in ${first.replace(/\p{Cc}/gu, " ")}${others}\n`;
}
