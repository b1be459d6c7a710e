// Makes the npm tarball. It holds an addon for each of its platforms, and needs no install script.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { fail, messageOf } from "../src/errors";
import { ADDONS, builtAddonOf, machineOf, nameOf, PLATFORMS, thisMachine } from "../src/platforms";
import { type Build, rustc, withCargo, withZig } from "./cargo";
import { copyDocs } from "./docs";
import { fastestBuild } from "./guided";

const USAGE = `Usage: npm run pack -- --out DIR [--all | BINARY | TARGET=BINARY...]

It builds and packs the addon for this machine, or with --all for each of these targets:
${PLATFORMS.map(({ target }) => `  ${target}`).join("\n")}
Given a BINARY, it builds nothing, and packs the addon that \`cargo build --workspace\` left beside it.`;

// npm runs a script in the package's folder, and says where the user was.
const PACKAGE = process.cwd();
const CALLER = process.env.INIT_CWD ?? PACKAGE;
const TARGET = /^([\w-]+)=(.*)$/;
const DEVELOPMENT_FIELDS = ["scripts", "workspaces", "devDependencies"];
const HERE = thisMachine((file) => fs.readFileSync(file, "utf8"));

function givenBuild(argument: string): Build {
  const [, target, path = argument] = TARGET.exec(argument) ?? [];
  const machine = target ? (machineOf(target) ?? fail(`${target} is not a known target`)) : HERE;
  const [binary, addon] = [resolve(CALLER, path), join(dirname(resolve(CALLER, path)), builtAddonOf(machine))];
  for (const file of [binary, addon]) {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) fail(`${file} is not a file`);
  }
  return { machine, addon };
}

function ownBuilds(isForAll?: boolean): Build[] {
  const target = /^host: (.+)$/m.exec(rustc("-vV"))?.[1] ?? fail("rustc does not name its host");
  if (!isForAll) return fastestBuild(withCargo, { ...HERE, target });
  // Only an addon that runs here can be trained.
  const others = withZig(PLATFORMS.filter((platform) => platform.target !== target));
  return [...others, ...PLATFORMS.filter((one) => one.target === target).flatMap((own) => fastestBuild(withZig, own))];
}

function manifestFor(builds: Build[]): object {
  const source = JSON.parse(fs.readFileSync(join(PACKAGE, "package.json"), "utf8")) as { files: string[] };
  const fields = Object.entries(source).filter(([field]) => !DEVELOPMENT_FIELDS.includes(field));
  // npm then refuses the wrong kind of machine at once.
  const only = builds.length === 1 ? builds[0]?.machine : undefined;
  const limits = only && { os: [only.os], cpu: [only.cpu], libc: only.libc && [only.libc] };
  // Without `preferUnplugged`, Yarn would leave the addon in a zip file, where it cannot be loaded.
  return { ...Object.fromEntries(fields), files: [...source.files, ADDONS], preferUnplugged: true, ...limits };
}

/** Gives the tarball's path. */
function pack(out: string, builds: Build[]): string {
  const npm = process.env.npm_execpath ?? fail("this script must be run by npm");
  const folder = fs.mkdtempSync(join(tmpdir(), "treecheck-pack-"));
  try {
    fs.writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifestFor(builds), null, 2)}\n`);
    for (const part of ["LICENSE", "NOTICE", "dist", "jest.js", "setup.js"]) {
      fs.cpSync(join(PACKAGE, part), join(folder, part), { recursive: true, dereference: true });
    }
    copyDocs(PACKAGE, folder);
    for (const { machine, addon } of builds) {
      fs.cpSync(addon, join(folder, ADDONS, `${nameOf(machine)}.node`), { dereference: true });
    }
    fs.mkdirSync(out, { recursive: true });
    const args = [npm, "pack", folder, "--pack-destination", out, "--loglevel", "error"];
    return join(out, execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }).trim());
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function main(): void {
  const options = { out: { type: "string" }, all: { type: "boolean" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (!values.out) fail("give a folder");
  if (values.all && positionals.length > 0) fail("--all builds its own addons");
  const builds = positionals.length > 0 ? positionals.map(givenBuild) : ownBuilds(values.all);
  if (new Set(builds.map(({ machine }) => nameOf(machine))).size < builds.length) fail("two binaries have one target");
  console.log(pack(resolve(CALLER, values.out), builds));
}

try {
  main();
} catch (error) {
  console.error(`${messageOf(error)}\n\n${USAGE}`);
  process.exitCode = 2;
}
