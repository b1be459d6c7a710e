// The profile-guided build: one build counts what it does on the example app, and a second is laid out by those counts.

import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fail } from "../src/errors";
import type { Platform } from "../src/platforms";
import { type Build, type Builder, rustc } from "./cargo";

const COPIES = 40;
const PAGE = `<!doctype html><html lang="en"><title>Basket</title>
<style>
  :root { --brand: #0b57d0 }
  .row { display: flex; padding: 8px } .row > .price { color: #222; font-weight: 700 } .unused a { color: red }
  button { background: var(--brand); color: #fff } button:hover { opacity: 0.9 }
  @media (max-width: 600px) { .row { display: block } }
</style>
<main><h1>Basket</h1><ul>${'<li class="row"><a href="#">Anvil</a> <span class="price">19.00</span></li>'.repeat(20)}</ul>
<label>Email <input type="email"></label><button>Sign in</button></main></html>`;

/** For the machine that this runs on. It is a plain build if Rust's `llvm-profdata` is not installed. */
export function fastestBuild(builder: Builder, platform: Platform): Build[] {
  const profdata = findProfdata();
  if (!profdata) {
    console.error("note: after `rustup component add llvm-tools`, pack builds twice and makes a faster package");
    return builder([platform]);
  }
  // Cargo builds everything again if a path in its flags changes.
  const work = resolve(process.env.CARGO_TARGET_DIR ?? "../target", "profiles");
  const [counts, merged] = [join(work, "counts"), join(work, "merged.profdata")];
  // Zig cannot link the code that counts. Another builder would give the functions other names, and no count would fit.
  const linker = platform.os === "linux" ? ["-Clinker=cc"] : [];
  const counting = builder([platform], [`-Cprofile-generate=${counts}`, ...linker]);
  fs.rmSync(work, { recursive: true, force: true });
  for (const { addon } of counting) train(addon);
  execFileSync(profdata, ["merge", "-o", merged, counts], { stdio: "inherit" });
  return builder([platform], [`-Cprofile-use=${merged}`]);
}

/** Another version of LLVM has another format for the counts. */
function findProfdata(): string | undefined {
  const major = (text?: string) => /LLVM version:? (\d+)/.exec(text ?? "")?.[1];
  const wanted = major(rustc("-vV"));
  const tools = [join(rustc("--print", "target-libdir"), "../bin/llvm-profdata"), "llvm-profdata"];
  return tools.find((tool) => wanted && major(spawnSync(tool, ["--version"], { encoding: "utf8" }).stdout) === wanted);
}

/** What never runs here is built for size, so each job gets a turn. */
function train(addon: string): void {
  const project = fs.mkdtempSync(join(tmpdir(), "treecheck-train-"));
  const trees = join(project, "fixtures");
  function run(expected: number, ...args: string[]): void {
    const env = { ...process.env, TREECHECK_BIN: "", TREECHECK_ADDON: addon };
    const options = { cwd: project, env, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
    const { status, stderr } = spawnSync(process.execPath, [resolve("dist/launcher.js"), "--jobs=1", ...args], options);
    if (status !== expected) fail(`in training, \`treecheck ${args.join(" ")}\` exited with ${status}:\n${stderr}`);
  }
  try {
    for (let copy = 0; copy < COPIES; copy++) fs.cpSync("../fixtures", join(trees, String(copy)), { recursive: true });
    for (const more of ["example/__snapshots__", "../tests/data/devices"]) fs.cpSync(more, trees, { recursive: true });
    for (let copy = 0; copy < COPIES / 4; copy++) fs.writeFileSync(join(trees, `page-${copy}.html`), PAGE);
    run(0, "update");
    for (let round = 0; round < 30; round++) run(0, "snap");

    fs.cpSync(trees, join(project, "before"), { recursive: true });
    for (const entry of fs.readdirSync(trees, { recursive: true, encoding: "utf8" })) {
      const file = join(trees, entry);
      if (!fs.statSync(file).isFile()) continue;
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replaceAll("700", "600").replaceAll("19.00", "NaN"));
    }
    const spec = "[[check]]\nnot_contains = 'NaN'\n[[check]]\ntrees = ['*sign-in*', 'page-*']\nhas = { role = 'button', name = 'Sign in' }";
    fs.writeFileSync(join(project, "treecheck.toml"), `${spec}\n[[audit]]\nruleset = 3\n`);
    run(1, "check");
    run(1, "diff", "before", "fixtures");
    run(0, "layout", "fixtures/0/sign-in/error.json", "--picture", "screen.png");
  } finally {
    fs.rmSync(project, { recursive: true });
  }
}
