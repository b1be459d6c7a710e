// The start and the end of a run, as both reporters have them.

import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { fail, messageOf } from "../errors";
import { fs, os, path } from "../host";
import { findBinary } from "../installed";
import { findRoot } from "../project";
import { stateFolder } from "../state";
import { writeAtomically } from "../write";
import { HALF_CHARACTER, notesFile, readNotes } from "./mismatch";
import { type Failure, groupBy, type Ran, recordOf, tellWhatRan } from "./record";

/** Reports of the failed snapshots, each with the file to write it to. */
export interface ReportOptions {
  html?: string;
  markdown?: string;
  junit?: string;
  json?: string;
  /** `true` prints the annotations, which is where GitHub Actions reads them. */
  github?: string | boolean;
}

/** `isWhole` is false if the failures could not all be told, so that the runner has to tell them. */
export type Summary = { text: string; isWhole: boolean };

const FORMATS = ["html", "markdown", "junit", "json", "github"];
const RECORD = "snapshots-of-last-run";

export function checkOptions(options: ReportOptions): ReportOptions {
  for (const [format, file] of Object.entries(options)) {
    const isValid = typeof file === "string" || !file || (format === "github" && file === true);
    if (!FORMATS.includes(format) || !isValid) {
      fail(`the option ${format} is not a report with its file. The reports are ${FORMATS.join(", ")}.`);
    }
  }
  return options;
}

/** Whether the record can hold it. The runner tells the others in its own way. */
export function canTell({ key, expected, actual }: Failure): boolean {
  return ![key, expected, actual].some((text) => HALF_CHARACTER.test(text));
}

/** A run that is cut short must not leave the last one's failures to be accepted. */
export function startRun(): void {
  try {
    fs.rmSync(path.join(stateFolder(findRoot()), RECORD), { force: true });
    writeAtomically(notesFile(), "");
  } catch {
    // The end of the run says so if the folder cannot be written to.
  }
}

export function endRun(ran: Ran, options: ReportOptions): Summary {
  tellWhatRan(ran);
  const record = recordOf(ran);
  const hasFailures = ran.files.some((file) => file.failures.length > 0);
  const lines = [takeIgnored()];
  try {
    writeAtomically(path.join(stateFolder(findRoot()), RECORD), record);
  } catch (error) {
    if (hasFailures) lines.push(`${messageOf(error)}, so \`treecheck update\` cannot accept these changes.\n`);
  }
  if (!hasFailures && !Object.values(options).some(Boolean)) return { text: lines.join(""), isWhole: true };
  try {
    const { text, isWhole } = report(record, options);
    return { text: (hasFailures || !isWhole ? text : "") + lines.join(""), isWhole };
  } catch (error) {
    return { text: `treecheck: ${messageOf(error)}\n${lines.join("")}`, isWhole: false };
  }
}

function report(record: string, options: ReportOptions): Summary {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-record-"));
  try {
    fs.writeFileSync(path.join(folder, RECORD), record);
    const run = (...args: string[]) => {
      // The runner lists obsolete entries itself.
      const common = ["snap", "--last-run", "--record", path.join(folder, RECORD), "--obsolete", "ignore"];
      const env = { ...process.env, TREECHECK_COLUMNS: String(process.stderr.columns ?? "") };
      const done = spawnSync(findBinary(), [...common, ...args], {
        cwd: findRoot(),
        env,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      });
      if (done.error) throw done.error;
      return done;
    };
    const files = Object.entries(options).filter(([, file]) => file && typeof file === "string");
    const reports = files.map(([format, file]) => `--report=${format}=${path.resolve(file as string)}`);
    const { status, stdout, stderr } = run("--color", hasColour() ? "always" : "never", ...reports);
    const annotations = options.github === true ? run("--format", "github").stdout : "";
    return { text: annotations + stderr + withLauncher(stdout), isWhole: status === 0 || status === 1 };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The command is not on the user's PATH, so the advice says how their package manager runs it. */
function withLauncher(report: string): string {
  const launcher = /^(yarn|pnpm|bun)\//.exec(process.env.npm_config_user_agent ?? "")?.[1] ?? "npx";
  const isAdvice = (line: string) => /^(Next:|Or:|… and) /.test(stripVTControlCharacters(line));
  const lines = report.split("\n");
  return lines.map((line) => (isAdvice(line) ? line.replace("treecheck ", `${launcher} treecheck `) : line)).join("\n");
}

/** The snapshots that passed though their text has changed. With no rule to name, only their format has. */
function takeIgnored(): string {
  const passed = readNotes().flatMap(({ passedBy }) => (passedBy ? [passedBy] : []));
  try {
    fs.rmSync(notesFile());
  } catch {
    // The folder cannot be written to, so there were no notes.
  }
  const counts = [...groupBy(passed.flat().sort(), (rule) => rule)].map(([rule, uses]) => `${rule} in ${uses.length}`);
  const outdated = passed.filter((rules) => rules.length === 0).length;
  return [
    counts.length > 0 ? `Ignored:   ${counts.join(", ")}  # these snapshots pass; -u rewrites them\n` : "",
    outdated > 0 ? `Outdated:  ${outdated} of toMatchTree's snapshots are in an earlier format; -u would record more\n` : "",
  ].join("");
}

function hasColour(): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  if (process.argv.includes("--no-colors") || process.argv.includes("--no-color")) return false;
  if (FORCE_COLOR !== undefined) return !["0", "false"].includes(FORCE_COLOR);
  return process.argv.includes("--colors") || (!NO_COLOR && Boolean(process.stdout.isTTY));
}
