// Makes the npm tarballs. For this machine that is one, with the binary inside, because Yarn 4 cannot
// take one package's dependency from another tarball. For a release it is one for each binary, and a
// main one that depends on those.
//
// The committed package.json lists no platform packages, and the packed one only those packed with
// it, because `npm ci` refuses a lock file that lacks a dependency, even an optional one.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { fail, messageOf } from "../src/errors";
import { ADDON, binaryOf, builtAddonOf, nameOf, OWN_BUILD, packageOf } from "../src/platforms";
import { type Platform, platformOf, PLATFORMS, thisMachine } from "../src/platforms";
import { copyDocs } from "./docs";

const USAGE = `Usage: npm run pack -- --out DIR [BINARY | TARGET=BINARY...]

With no TARGET, it makes one tarball for this machine, and builds the BINARY if none is given. With
TARGETs, it makes the packages of a release. Each BINARY needs its addon beside it, as
\`cargo build --workspace\` leaves it. The targets are:
${PLATFORMS.map(({ target }) => `  ${target}`).join("\n")}`;

// npm runs a script in the package's folder, and says where the user was.
const PACKAGE = process.cwd();
const CALLER = process.env.INIT_CWD ?? PACKAGE;
const TARGET = /^([\w-]+)=(.*)$/;
const DEVELOPMENT_FIELDS = ["scripts", "workspaces", "devDependencies"];

interface Manifest {
  name: string;
  version: string;
  [field: string]: unknown;
}

interface Build {
  platform: Platform;
  binary: string;
  addon?: string;
}

function parseBuild(argument: string): Build {
  const [, target, path = argument] = TARGET.exec(argument) ?? [];
  const platform = target ? PLATFORMS.find((known) => known.target === target) : platformOf(thisMachine());
  if (!platform) fail(`${target ?? "this machine"} is not a known target`);
  const binary = resolve(CALLER, path);
  if (!fs.statSync(binary, { throwIfNoEntry: false })?.isFile()) fail(`${binary} is not a file`);
  const addon = join(dirname(binary), builtAddonOf(platform));
  if (fs.existsSync(addon)) return { platform, binary, addon };
  console.error(`warning: there is no ${addon}, so this package cannot judge inside Jest or Vitest`);
  return { platform, binary };
}

/** Returns the binary's path. */
function buildHere(): string {
  const args = ["build", "--locked", "--release", "--workspace", "--message-format", "json-render-diagnostics"];
  const output = execFileSync("cargo", args, {
    cwd: PACKAGE,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: 2 ** 28,
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as { executable?: string | null });
  return messages.find(({ executable }) => executable)?.executable ?? fail("Cargo built no binary");
}

/** Packs the manifest, the licence and whatever `fill` adds, and prints the tarball's path. */
function pack(out: string, manifest: Manifest, fill: (folder: string) => void): void {
  const npm = process.env.npm_execpath ?? fail("this script must be run by npm");
  const folder = fs.mkdtempSync(join(tmpdir(), "treecheck-pack-"));
  try {
    fs.writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
    fs.copyFileSync(join(PACKAGE, "LICENSE"), join(folder, "LICENSE"));
    fill(folder);
    const args = [npm, "pack", folder, "--pack-destination", out, "--loglevel", "error"];
    const tarball = execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    console.log(join(out, tarball.trim()));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function limitsOf({ os, cpu, libc }: Platform): object {
  // Without `preferUnplugged`, Yarn would leave the binary in a zip file, where it cannot run.
  return { os: [os], cpu: [cpu], libc: libc && [libc], preferUnplugged: true };
}

function copyBuild(folder: string, { platform, binary, addon }: Build): void {
  const packed = join(folder, binaryOf(platform));
  fs.cpSync(binary, packed, { dereference: true });
  // A binary that was downloaded from a CI job has lost its mode.
  fs.chmodSync(packed, 0o755);
  if (addon) fs.copyFileSync(addon, join(folder, ADDON));
}

function packPlatform(out: string, { version, license, repository }: Manifest, build: Build): void {
  const description = `The treecheck binary and addon for ${nameOf(build.platform)}`;
  const manifest = {
    name: packageOf(build.platform),
    version,
    description,
    license,
    repository,
    ...limitsOf(build.platform),
  };
  pack(out, manifest, (folder) => {
    fs.writeFileSync(join(folder, "README.md"), `${description}. Install \`treecheck\`, which depends on it.\n`);
    copyBuild(folder, build);
  });
}

function packMain(out: string, source: Manifest, more: object, inside?: Build): void {
  const fields = Object.entries(source).filter(([field]) => !DEVELOPMENT_FIELDS.includes(field));
  pack(out, { ...(Object.fromEntries(fields) as Manifest), ...more }, (folder) => {
    for (const part of ["dist", "jest.js", "setup.js"]) {
      fs.cpSync(join(PACKAGE, part), join(folder, part), { recursive: true });
    }
    copyDocs(PACKAGE, folder);
    if (inside) copyBuild(join(folder, OWN_BUILD), inside);
  });
}

function main(): void {
  const { values, positionals } = parseArgs({ options: { out: { type: "string" } }, allowPositionals: true });
  if (!values.out) fail("give a folder");
  const builds = (positionals.length > 0 ? positionals : [buildHere()]).map(parseBuild);
  if (new Set(builds.map(({ platform }) => platform)).size < builds.length) fail("two binaries have one target");

  const source = JSON.parse(fs.readFileSync(join(PACKAGE, "package.json"), "utf8")) as Manifest;
  const out = resolve(CALLER, values.out);
  fs.mkdirSync(out, { recursive: true });
  const [own] = builds;
  if (own && !positionals.some((argument) => TARGET.test(argument))) {
    return packMain(out, source, { files: [...(source.files as string[]), OWN_BUILD], ...limitsOf(own.platform) }, own);
  }
  // The order printed is the order to publish in.
  for (const build of builds) packPlatform(out, source, build);
  const pins = builds.map(({ platform }) => [packageOf(platform), source.version]);
  packMain(out, source, { optionalDependencies: Object.fromEntries(pins) });
}

try {
  main();
} catch (error) {
  console.error(`${messageOf(error)}\n\n${USAGE}`);
  process.exitCode = 2;
}
