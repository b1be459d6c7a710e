// Makes the npm tarball. It holds an addon for each of its platforms, and needs no install script.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { fail, messageOf } from "../src/errors";
import { ADDONS, builtAddonOf, type Machine, machineOf, nameOf, PLATFORMS, thisMachine } from "../src/platforms";
import { copyDocs } from "./docs";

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

interface Build {
  machine: Machine;
  addon: string;
}

function givenBuild(argument: string): Build {
  const [, target, path = argument] = TARGET.exec(argument) ?? [];
  const machine = target ? (machineOf(target) ?? fail(`${target} is not a known target`)) : HERE;
  const [binary, addon] = [resolve(CALLER, path), join(dirname(resolve(CALLER, path)), builtAddonOf(machine))];
  for (const file of [binary, addon]) {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) fail(`${file} is not a file`);
  }
  return { machine, addon };
}

/** Gives the files that Cargo made. It builds for all targets at once, since the last step of each takes one core. */
function build(program: string, ...start: string[]): string[] {
  const flags = ["--locked", "--release", "-p", "treecheck-addon", "--message-format", "json-render-diagnostics"];
  const output = execFileSync(program, [...start, ...flags], {
    cwd: PACKAGE,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: 2 ** 28,
  });
  const messages = output.trim().split("\n");
  return messages.flatMap((line) => (JSON.parse(line) as { filenames?: string[] }).filenames ?? []);
}

function addonAmong(files: string[], machine: Machine & { target?: string }): Build {
  const end = join(machine.target ?? "", "release", builtAddonOf(machine));
  return { machine, addon: files.find((file) => file.endsWith(end)) ?? fail(`Cargo built no ${end}`) };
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
  const builds = positionals.map(givenBuild);
  if (new Set(builds.map(({ machine }) => nameOf(machine))).size < builds.length) fail("two binaries have one target");
  if (values.all) {
    const files = build(join(PACKAGE, "pack/cross"), PLATFORMS.map(({ target }) => target).join());
    builds.push(...PLATFORMS.map((platform) => addonAmong(files, platform)));
  }
  if (builds.length === 0) builds.push(addonAmong(build("cargo", "build"), HERE));
  console.log(pack(resolve(CALLER, values.out), builds));
}

try {
  main();
} catch (error) {
  console.error(`${messageOf(error)}\n\n${USAGE}`);
  process.exitCode = 2;
}
