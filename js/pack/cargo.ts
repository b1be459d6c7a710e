// Has Cargo build the addon.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fail } from "../src/errors";
import { builtAddonOf, type Machine, type Platform } from "../src/platforms";

export interface Build {
  machine: Machine;
  addon: string;
}

/** Builds for some platforms, with more flags for the compiler. */
export type Builder = (platforms: readonly Platform[], rustFlags?: string[]) => Build[];

export const withCargo: Builder = (platforms, rustFlags) =>
  build(["cargo", "build", ...platforms.flatMap(({ target }) => ["--target", target])], platforms, rustFlags);

/** It builds for all targets at once, since the last step of each takes one core. */
export const withZig: Builder = (platforms, rustFlags) =>
  build([join(process.cwd(), "pack/cross"), platforms.map(({ target }) => target).join()], platforms, rustFlags);

export function rustc(...args: string[]): string {
  return execFileSync("rustc", args, { encoding: "utf8" }).trim();
}

function build([program, ...start]: [string, ...string[]], platforms: readonly Platform[], rustFlags?: string[]): Build[] {
  const flags = ["--locked", "--release", "-p", "treecheck-addon", "--message-format", "json-render-diagnostics"];
  // Unlike RUSTFLAGS, this variable can hold a path with spaces.
  const own = process.env.RUSTFLAGS?.split(" ").filter(Boolean) ?? [];
  const more = rustFlags && { CARGO_ENCODED_RUSTFLAGS: [...own, ...rustFlags].join("\x1f") };
  const output = execFileSync(program, [...start, ...flags], {
    env: { ...process.env, CARGO_PROFILE_RELEASE_STRIP: "symbols", ...more },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: 2 ** 28,
  });
  const messages = output.trim().split("\n");
  const files = messages.flatMap((line) => (JSON.parse(line) as { filenames?: string[] }).filenames ?? []);
  return platforms.map((machine) => {
    const end = join(machine.target, "release", builtAddonOf(machine));
    return { machine, addon: files.find((file) => file.endsWith(end)) ?? fail(`Cargo built no ${end}`) };
  });
}
