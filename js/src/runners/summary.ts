// The start and the end of a run, as both reporters have them.

import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import { configText } from "../engine";
import { fail, messageOf } from "../errors";
import { fs, os, path } from "../host";
import { commandLine } from "../installed";
import { findRoot } from "../project";
import { stateFolder } from "../state";
import { writeAtomically } from "../write";
import { failedTests } from "./failed-tests";
import { HALF_CHARACTER } from "./mismatch";
import { type Note, notesFile, readNotes, uncheckedLine } from "./notes";
import { type Failure, groupBy, inProject, type Ran, recordOf, type RunRecord, tellWhatRan, textOfRecord } from "./record";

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
const UNSEEN = 'Unseen:    -u rewrote snapshots. Only "treecheck/setup" can tell their changes, or protect them.\n';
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

/** In watch mode, the record of this process's earlier runs, with whatever has been accepted since. */
let earlier: RunRecord | undefined;
let hasRun = false;

/** A run that is cut short must not leave the last one's failures to be accepted. */
export function startRun(): void {
  try {
    const file = path.join(stateFolder(findRoot()), RECORD);
    if (hasRun && fs.existsSync(file)) earlier = JSON.parse(fs.readFileSync(file, "utf8")) as RunRecord;
    fs.rmSync(file, { force: true });
    writeAtomically(notesFile(), "");
  } catch {
    // The end of the run says so if the folder cannot be written to.
  }
  hasRun = true;
}

export function endRun(ran: Ran, options: ReportOptions[]): Summary {
  tellWhatRan(ran);
  const notes = takeNotes();
  const record = recordOf(ran, notes);
  const hasFailures = record.failures.length > 0;
  const lines = [ignored(notes), unchecked(notes), ran.hasUpdated && notes.every((one) => one.unchecked) ? UNSEEN : ""];
  try {
    lines.push(save(record, ran));
  } catch (error) {
    if (hasFailures) lines.push(`${messageOf(error)}, so \`treecheck update\` cannot accept these changes.\n`);
  }
  // New snapshots can only have been renamed, or break a check.
  const isNews = ({ written, before }: Note) => (written?.expected ?? before) !== undefined;
  const hasNews = hasFailures || (record.written.length > 0 && (notes.some(isNews) || configText() !== ""));
  const asked = options.flatMap((one) => Object.entries(one)).filter(([, file]) => file) as Asked;
  if (!hasNews && asked.length === 0) return { text: lines.join(""), isWhole: true };
  try {
    const { text, isWhole } = report(textOfRecord(record), asked);
    const tests = isWhole ? failedTests(ran) : "";
    return { text: tests + (hasNews || !isWhole ? text : "") + lines.join(""), isWhole };
  } catch (error) {
    return { text: `treecheck: ${messageOf(error)}\n${lines.join("")}`, isWhole: false };
  }
}

/** Keeps the failures of the files that a watch run has left out, and gives a line on those. */
function save(record: RunRecord, { files }: Ran): string {
  const ran = new Set(files.map((file) => inProject(file.path)));
  const isWaiting = (failure: { test: string; accepted?: string; actual?: string }) =>
    !ran.has(failure.test) && failure.accepted !== failure.actual && fs.existsSync(path.resolve(findRoot(), failure.test));
  const kept = earlier?.failures.filter(isWaiting) ?? [];
  const sources = { ...(kept.length > 0 && earlier?.sources), ...record.sources };
  const whole = { ...record, failures: [...record.failures, ...kept], sources, written: [] };
  writeAtomically(path.join(stateFolder(findRoot()), RECORD), textOfRecord(whole));
  return kept.length > 0 ? `Earlier:   ${kept.length} more failed in files that did not run again, and can still be accepted\n` : "";
}

/** Each format with its file. */
type Asked = [string, string | true][];

function report(record: string, asked: Asked): Summary {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-record-"));
  try {
    fs.writeFileSync(path.join(folder, RECORD), record);
    const run = (...args: string[]) => {
      // The runner lists obsolete entries itself.
      const common = ["snap", "--last-run", "--record", path.join(folder, RECORD), "--obsolete", "ignore"];
      const [program, all, env] = commandLine([...common, ...args]);
      const done = spawnSync(program, all, {
        cwd: findRoot(),
        env: { ...env, TREECHECK_COLUMNS: String(process.stderr.columns ?? "") },
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      });
      if (done.error) throw done.error;
      return done;
    };
    const files = asked.flatMap(([format, file]) => (file === true ? [] : `--report=${format}=${path.resolve(file)}`));
    const reports = [...new Set(files)];
    const { status, stdout, stderr } = run("--color", hasColour() ? "always" : "never", ...reports);
    const annotations = files.length < asked.length ? run("--format", "github").stdout : "";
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

function takeNotes(): Note[] {
  const notes = readNotes();
  try {
    fs.rmSync(notesFile());
  } catch {
    // The folder cannot be written to, so there were no notes.
  }
  return notes;
}

/** The snapshots that passed though their text has changed. With no rule to name, only their format has. */
function ignored(notes: Note[]): string {
  const passed = notes.flatMap(({ passedBy }) => (passedBy ? [passedBy] : []));
  const counts = [...groupBy(passed.flat().sort(), (rule) => rule)].map(([rule, uses]) => `${rule} in ${uses.length}`);
  const outdated = passed.filter((rules) => rules.length === 0).length;
  return [
    counts.length > 0 ? `Ignored:   ${counts.join(", ")}  # these snapshots pass; -u rewrites them\n` : "",
    outdated > 0 ? `Outdated:  ${outdated} of toMatchTree's snapshots are in an earlier format; -u would record more\n` : "",
  ].join("");
}

/** One line for each reason, however many tests it touches. */
function unchecked(notes: Note[]): string {
  const all = notes.flatMap(({ name, unchecked }) => (unchecked ?? []).map((why) => ({ name, why })));
  const lines = [...groupBy(all, ({ why }) => why)].map(([why, uses]) => uncheckedLine(why, uses.map(({ name }) => name).sort()));
  return lines.sort().join("");
}

function hasColour(): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  if (process.argv.includes("--no-colors") || process.argv.includes("--no-color")) return false;
  if (FORCE_COLOR !== undefined) return !["0", "false"].includes(FORCE_COLOR);
  return process.argv.includes("--colors") || (!NO_COLOR && Boolean(process.stdout.isTTY));
}
