const { spawn } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { filesIn, read } = require("./trees");

const PACKAGE = path.resolve(__dirname, "../..");
const JEST = path.join(PACKAGE, "node_modules/jest/bin/jest.js");
const VITEST = path.join(PACKAGE, "node_modules/vitest/vitest.mjs");

const cleanups = [];
afterEach(async () => {
  while (cleanups.length > 0) await cleanups.pop()();
});

/** A user's project in a temporary folder, with the built package installed in it. */
class Project {
  constructor(files = {}) {
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-project-")));
    cleanups.push(() => fs.rmSync(this.root, { recursive: true }));
    for (const part of ["package.json", "dist", "jest.js", "setup.js"]) {
      const installed = this.path("node_modules/treecheck", part);
      fs.cpSync(path.join(PACKAGE, part), installed, { recursive: true });
    }
    fs.mkdirSync(this.path("tmp"));
    this.write({ "package.json": JSON.stringify({ jest: { transform: {} } }), ...files });
  }

  path(...parts) {
    return path.join(this.root, ...parts);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
  }

  files(folder = "fixtures") {
    return filesIn(this.path(folder));
  }

  /** The environment that the command line tool gives to the tests. */
  cliEnv() {
    this.claimFolder = fs.mkdtempSync(this.path("run-"));
    return { TREECHECK_RUN: this.claimFolder };
  }

  claims() {
    const claims = filesIn(this.claimFolder).map((file) => read(path.join(this.claimFolder, file)));
    return Object.fromEntries(claims.map((claim) => [claim.name, claim]));
  }

  /** Runs Node to its end. */
  run(args, options) {
    return this.start(args, options).exit;
  }

  /** Starts Node. `next(pattern)` gives its output up to the next match. */
  start(args, { env = {}, cwd = "." } = {}) {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(JEST|VITEST|TREECHECK|npm_|FORCE_COLOR)/.test(name),
    );
    const temporary = { TMPDIR: this.path("tmp"), TEMP: this.path("tmp") };
    const child = spawn(process.execPath, args, {
      cwd: path.resolve(this.root, cwd),
      env: { ...Object.fromEntries(inherited), ...temporary, NO_COLOR: "1", ...env },
    });
    let output = "";
    let notify = () => {};
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        output += text;
        notify();
      });
    }
    const exit = new Promise((resolve) => child.on("close", (code) => resolve({ code, output })));
    cleanups.push(() => child.kill() && exit);

    const next = (pattern) =>
      new Promise((resolve, reject) => {
        exit.then(() => reject(new Error(`exited before printing ${pattern}:\n${output}`)));
        notify = () => {
          if (!pattern.test(output)) return;
          resolve(output);
          output = "";
          notify = () => {};
        };
        notify();
      });
    return { exit, next };
  }
}

/** Shows the output when the exit code is not the expected one. */
function expectExit({ code, output }, expected) {
  expect(code === expected ? expected : `exit ${code}:\n${output}`).toBe(expected);
}

module.exports = { expectExit, JEST, PACKAGE, Project, VITEST };
