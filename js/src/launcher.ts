#!/usr/bin/env node
// The `treecheck` command of the npm package. It runs the command that is in the addon, or else
// stands in for the binary that TREECHECK_BIN names.

import { spawn } from "node:child_process";
import { constants } from "node:os";
import { messageOf } from "./errors";
import { BUILD_IT, chosenBinary, loadAddon } from "./installed";

const COULD_NOT_CHECK = 2;
const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

function stop(message: string): never {
  console.error(`error: ${message}`);
  process.exit(COULD_NOT_CHECK);
}

function runHere(args: string[]): never {
  const { runCommand } = loadAddon<{ runCommand(args: string[]): number }>();
  // Node's own handlers would end the process before the command has stopped the tests that it
  // started. Taking the last listener away leaves a signal with no handler at all.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, stop).off(signal, stop);
  process.exit(runCommand(args));
}

function runBinary(binary: string, args: string[]): void {
  const cannotRun = (error: unknown) => stop(`cannot run ${binary}: ${messageOf(error)}\n  help: ${BUILD_IT}`);

  // Listening comes first, so that no signal can end the launcher and leave the binary running.
  let forward: (signal: NodeJS.Signals) => void;
  for (const signal of FORWARDED) process.on(signal, () => forward(signal));

  // Node throws some failures to start, and emits the others.
  try {
    const child = spawn(binary, args, { stdio: "inherit" });
    // Windows cannot send a signal, only end a process.
    forward = (signal) => child.kill(process.platform === "win32" ? "SIGKILL" : signal);
    child.on("error", cannotRun);
    child.on("exit", (code, signal) => (signal ? dieBy(signal) : process.exit(code)));
  } catch (error) {
    cannotRun(error);
  }
}

/** A shell stops a loop or a script only if its command died by the signal, whatever the code. */
function dieBy(signal: NodeJS.Signals): void {
  // What remains for the signals that Node ignores, such as SIGPIPE.
  process.exitCode = 128 + constants.signals[signal];
  process.removeAllListeners(signal);
  // Node takes SIGUSR1 as the order to start its debugger.
  if (signal !== "SIGUSR1") process.kill(process.pid, signal);
}

try {
  const [binary, args] = [chosenBinary(), process.argv.slice(2)];
  if (binary) runBinary(binary, args);
  else runHere(args);
} catch (error) {
  stop(messageOf(error));
}
