// Finds the test runner's main process, which is what all workers of one run have in common.

import { env, execFileSync, isMainThread, path, readBytes, realProcess } from "./host";
import type { RunningTest } from "./runner";

export type Run = {
  pid: number;
  /** Tells this process from an earlier one with the same pid. Empty if nothing does. */
  birth: string;
  /** Shaped like `process.argv`: node, the script, then its arguments. */
  argv?: string[];
  /** Whether the process may run a test file again, as in watch mode. */
  mayRerun: boolean;
};

type ProcessInfo = { started: string; command: string[] };

const WORKER_SCRIPT = /[\\/](jest-worker|tinypool|vitest[\\/]dist[\\/]workers)[\\/]/;
const NODE_OPTION_WITH_VALUE = /^(-r|-C|--require|--import|--(experimental-)?loader|--conditions)$/;

let cached: Run | undefined;

export function currentRun(running: RunningTest): Run {
  return (cached ??= findRun(running));
}

function findRun({ runner, seed }: RunningTest): Run {
  const self = realProcess();
  const isChild = isMainThread && WORKER_SCRIPT.test(self.argv[1] ?? "");
  const pid = isChild ? self.ppid : self.pid;
  const info = fromProc(pid) ?? fromPs(pid);
  const argv = isMainThread && !isChild ? [...self.argv] : info && asArgv(info.command);
  const birth = [info?.started, seed].join("");

  // Unless the runner is known to run once, assume it does not: editors and wrappers keep one
  // process for many runs, and a false duplicate would fail a sound test.
  const runsOnce =
    runner === "vitest"
      ? env("VITEST_MODE") === "RUN"
      : runner === undefined ||
        (path.parse(argv?.[1] ?? "").name === "jest" && !argv?.some((arg) => /^--watch(All|-all)?(=true)?$/.test(arg)));
  return { pid, birth, argv, mayRerun: !runsOnce };
}

function fromProc(pid: number): ProcessInfo | undefined {
  try {
    const stat = readBytes(`/proc/${pid}/stat`).toString();
    // The start time is field 22. Field 2 is the name, in brackets, and may hold spaces.
    const started = stat.slice(stat.lastIndexOf(")") + 2).split(" ")[19] ?? "";
    const command = readBytes(`/proc/${pid}/cmdline`).toString().replace(/\0+$/, "").split("\0");
    return { started, command };
  } catch {
    return undefined;
  }
}

/** `ps` joins arguments with spaces, so one that holds a space comes back as two. */
function fromPs(pid: number): ProcessInfo | undefined {
  if (realProcess().platform === "win32") return undefined;
  try {
    const line = execFileSync("/bin/ps", ["-ww", "-o", "lstart=", "-o", "args=", "-p", `${pid}`], {
      encoding: "utf8",
      env: { LC_ALL: "C", TZ: "UTC" },
      stdio: ["ignore", "pipe", "ignore"],
    });
    const words = line.trim().split(/\s+/);
    return { started: words.slice(0, 5).join(" "), command: words.slice(5) };
  } catch {
    return undefined;
  }
}

function asArgv([node, ...rest]: string[]): string[] | undefined {
  while (rest[0]?.startsWith("-")) rest.splice(0, NODE_OPTION_WITH_VALUE.test(rest[0]) ? 2 : 1);
  // Setting `process.title`, as in "node (vitest)", overwrites the command line.
  if (node === undefined || rest[0] === undefined || rest[0].startsWith("(")) return undefined;
  return [node, ...rest];
}
