// Finds the binary and the addon, which come in this package or in one for each platform.

import { env, fs, path } from "./host";
import {
  ADDON,
  binaryOf,
  nameOf,
  OWN_BUILD,
  packageOf,
  type Platform,
  platformOf,
  PLATFORMS,
  thisMachine,
} from "./platforms";

export const BUILD_IT = "build the command with `cargo install`, and set TREECHECK_BIN to its absolute path";
const BUILD_ADDON = "build the addon with `cargo build --package treecheck-addon`, and set TREECHECK_ADDON to its path";
const REINSTALL =
  "run `npm install --include=optional` on this machine; " +
  "if that is not enough, first delete node_modules and the lock file";

const OWN = path.join(__dirname, "..", OWN_BUILD);

function giveUp(message: string, ...helps: string[]): never {
  throw new Error([message, ...helps.map((help) => `  help: ${help}`)].join("\n"));
}

export function findBinary(): string {
  const chosen = env("TREECHECK_BIN");
  if (chosen === undefined) {
    if (fs.existsSync(OWN)) return path.join(OWN, binaryOf({ os: process.platform, cpu: process.arch }));
    const platform = thisPlatform(BUILD_IT);
    return path.join(folderOf(platform, BUILD_IT), binaryOf(platform));
  }
  // A bare name would be looked up on the PATH, where npm puts the launcher first.
  if (!path.isAbsolute(chosen)) giveUp(`TREECHECK_BIN must be an absolute path, not ${chosen}`);
  if (fs.existsSync(chosen) && fs.realpathSync(chosen) === path.join(__dirname, "launcher.js")) {
    giveUp("TREECHECK_BIN names the npm launcher, not a binary", "unset it", `or ${BUILD_IT}`);
  }
  return chosen;
}

export function findAddon(): string {
  const chosen = env("TREECHECK_ADDON");
  if (chosen !== undefined) return path.resolve(chosen);
  if (fs.existsSync(OWN)) return path.join(OWN, ADDON);
  // Asking which libc this is takes longer than loading the addon, and there is seldom a choice.
  const [only, other] = PLATFORMS.filter(
    (platform) => platform.os === process.platform && platform.cpu === process.arch && manifestOf(platform),
  );
  return path.join(folderOf(only && !other ? only : thisPlatform(BUILD_ADDON), BUILD_ADDON), ADDON);
}

function thisPlatform(otherwise: string): Platform {
  const machine = thisMachine();
  return platformOf(machine) ?? giveUp(`treecheck has no prebuilt binary for ${nameOf(machine)}`, otherwise);
}

function manifestOf(platform: Platform): string | undefined {
  try {
    return require.resolve(`${packageOf(platform)}/package.json`);
  } catch {
    return undefined;
  }
}

function folderOf(platform: Platform, otherwise: string): string {
  const name = packageOf(platform);
  const manifest =
    manifestOf(platform) ??
    giveUp(`${name}, the optional dependency with the binary, is not installed`, REINSTALL, `or ${otherwise}`);
  const expected = versionIn(path.join(__dirname, "../package.json"));
  const actual = versionIn(manifest);
  if (actual !== expected) giveUp(`treecheck ${expected} cannot use ${name} ${actual}`, REINSTALL);
  return path.dirname(manifest);
}

function versionIn(manifest: string): string {
  return (JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string }).version;
}
