// Test files in two folders can have one name and the same titles, as in a monorepo's packages.
// Which of them runs first must not decide a capture's name, so the sources decide.

import { fs, path, readText } from "./host";

const NOT_SEARCHED = /^(\..*|node_modules|ios|android|build|dist|lib|out|coverage|target|vendor)$/;
const SOURCE = /\.[cm]?[jt]sx?$/;

const found = new Map<string, string[]>();

export function stemOf(file: string): string {
  return path.parse(file).name.replace(/[.-](test|spec)$/, "");
}

/** Whether another file would give an unnamed capture the name that this test gives it. */
export function hasTwin(root: string, file: string, titles: string[]): boolean {
  const sources =
    found.get(file) ??
    namesakes(root, file)
      .map(readText)
      .filter((source) => /\bcapture(Value)?\(/.test(source));
  found.set(file, sources);
  const isQuotedIn = (source: string, title: string) =>
    ["'", '"', "`"].some((quote) => source.includes(quote + title + quote));
  return sources.some((source) => titles.every((title) => isQuotedIn(source, title)));
}

function namesakes(folder: string, file: string): string[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const other = path.join(folder, entry.name);
      if (entry.isDirectory()) return NOT_SEARCHED.test(entry.name) ? [] : namesakes(other, file);
      const isNamesake = entry.isFile() && SOURCE.test(entry.name) && stemOf(other) === stemOf(file);
      return isNamesake && path.relative(fs.realpathSync(folder), path.dirname(file)) !== "" ? [other] : [];
    });
  } catch {
    return [];
  }
}
