// Names every test with a failed snapshot, in few lines, since its changes are told by group.

import { path } from "../host";
import { groupBy, type Ran } from "./record";

const INDENT = " ".repeat(11);

export function failedTests({ files, separator }: Ran): string {
  const width = Math.max(process.stderr.columns ?? 120, 60) - INDENT.length;
  const failures = files.flatMap((run) => run.failures.map((failure) => ({ ...failure, file: run.path })));
  failures.sort((a, b) => a.file.localeCompare(b.file, "en", { numeric: true }) || (a.line ?? 0) - (b.line ?? 0));
  const rows: string[] = [];
  for (const [first, ...others] of groupBy(failures, ({ file, titles }) => JSON.stringify([file, titles])).values()) {
    const line = [first, ...others].find((one) => one.line)?.line;
    const place = path.relative(process.cwd(), first.file) + (line ? `:${line}` : "");
    const item = printable(`${place} ${first.titles?.join(separator) ?? first.key}`);
    const last = rows.at(-1);
    if (last !== undefined && last.length + 3 + item.length <= width) rows[rows.length - 1] = `${last}   ${item}`;
    else rows.push(item);
  }
  return rows.length > 0 ? `Failed:    ${rows.join(`\n${INDENT}`)}\n\n` : "";
}

/** A title must not move the cursor, or give a command to GitHub Actions. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (mark) => JSON.stringify(mark).slice(1, -1).replace(/\p{Cc}/u, "?")).replaceAll("##[", "## [");
}
