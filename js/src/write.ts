import { codeOf, fail, messageOf } from "./errors";
import { fs, path, randomId, readText, writeNewFile } from "./host";
import { peek } from "./probe";

export function targetPath(trees: string, name: string): string {
  return path.join(trees, `${name}.json`);
}

export function checkOverwrite(target: string): void {
  let text;
  try {
    text = readText(target);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return;
    fail(`cannot write ${target}: ${messageOf(error)}`, error);
  }
  if (!isCapture(text)) {
    fail(`${target} is not a capture, so it was left alone. Move it, or choose another name.`);
  }
}

/** The test file that wrote a capture. */
export function capturedBy(target: string): unknown {
  try {
    return peek(JSON.parse(readText(target)), "test");
  } catch {
    return undefined;
  }
}

function isCapture(text: string): boolean {
  // The start is enough: capturing again is how a merge conflict further down gets resolved.
  if (/^\s*\{\s*"\$treecheck"\s*:/.test(text)) return true;
  try {
    return peek(JSON.parse(text), "$treecheck") !== undefined;
  } catch {
    return false;
  }
}

/** Writes even when nothing changed: a new file stamp is how a tree is known to be fresh. */
export function writeAtomically(target: string, text: string, modified?: Date): void {
  const folder = path.dirname(target);
  const temporary = path.join(folder, `.${path.basename(target)}.${randomId()}.tmp`);
  try {
    fs.mkdirSync(folder, { recursive: true });
    writeNewFile(temporary, text);
    if (modified) fs.utimesSync(temporary, modified, modified);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    fail(`cannot write ${target}: ${messageOf(error)}`, error);
  }
}
