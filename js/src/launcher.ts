#!/usr/bin/env node
// The `treecheck` command of the npm package: finds the binary, and stands in for it.

import { spawn } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { constants } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { messageOf } from "./errors";
import { binaryOf, nameOf, packageOf, platformOf, thisMachine } from "./platforms";

const COULD_NOT_CHECK = 2;
const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const BUILD_IT = "build the command with `cargo install`, and set TREECHECK_BIN to its absolute path";
const REINSTALL =
  "run `npm install --include=optional` on this machine; " +
  "if that is not enough, first delete node_modules and the lock file";

function giveUp(message: string, ...helps: string[]): never {
  console.error([`error: ${message}`, ...helps.map((help) => `  help: ${help}`)].join("\n"));
  process.exit(COULD_NOT_CHECK);
}

function chosenBinary(path: string): string {
  // A bare name would be looked up on the PATH, where npm puts this launcher first.
  if (!isAbsolute(path)) giveUp(`TREECHECK_BIN must be an absolute path, not ${path}`);
  if (existsSync(path) && realpathSync(path) === __filename) {
    giveUp("TREECHECK_BIN names the npm launcher, not a binary", "unset it", `or ${BUILD_IT}`);
  }
  return path;
}

function prebuiltBinary(): string {
  const machine = thisMachine();
  const platform = platformOf(machine);
  if (!platform) giveUp(`treecheck has no prebuilt binary for ${nameOf(machine)}`, BUILD_IT);

  const name = packageOf(platform);
  let manifest: string;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch {
    giveUp(`${name}, the optional dependency with the binary, is not installed`, REINSTALL, `or ${BUILD_IT}`);
  }

  const expected = versionIn(join(__dirname, "../package.json"));
  const actual = versionIn(manifest);
  if (actual !== expected) giveUp(`treecheck ${expected} cannot use ${name} ${actual}`, REINSTALL);
  return join(dirname(manifest), binaryOf(platform));
}

function versionIn(manifest: string): string {
  return (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;
}

function run(binary: string, args: string[]): void {
  const cannotRun = (error: unknown) => giveUp(`cannot run ${binary}: ${messageOf(error)}`, BUILD_IT);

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

const chosen = process.env.TREECHECK_BIN;
run(chosen ? chosenBinary(chosen) : prebuiltBinary(), process.argv.slice(2));
