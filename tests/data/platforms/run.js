// The daily loop, on whatever Node runs this. Its argument is a folder from which Jest resolves.
const assert = require("node:assert");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const jest = path.join(path.dirname(require.resolve("jest/package.json", { paths: [path.resolve(process.argv[2])] })), "bin/jest.js");
const launcher = "node_modules/treecheck/dist/launcher.js";

function run(code, args, [TOTAL, PADDING] = []) {
  const log = fs.openSync("log", "w");
  const { status } = spawnSync(process.execPath, args, { env: { ...process.env, TOTAL, PADDING }, stdio: ["ignore", log, log] });
  const output = fs.readFileSync("log", "utf8");
  assert.equal(status, code, output);
  return output;
}

const test = [jest, "--ci=false", "--no-watchman", "--runInBand"];
run(0, test, ["19.00", "8"]);
const report = run(1, test, ["NaN", "24"]);
assert.match(report, /"Total: 19.00" → "Total: NaN"/);
assert.match(report, /moves 16 pt down/);
run(0, [launcher, "update", "--kind", "style"]);
run(1, test, ["NaN", "24"]);
run(0, test, ["19.00", "24"]);

// A command line with quotes in it has to reach the shell as it is.
fs.writeFileSync("my page.html", "<button>Pay</button>");
run(0, [launcher, "query", "--role", "button", "--exec", `${process.platform === "win32" ? "type" : "cat"} "my page.html"`]);

const { glibcVersionRuntime } = process.report.getReport().header;
fs.writeFileSync("passed", "");
console.log(`passed on ${process.platform} ${process.arch}, Node ${process.version}, glibc ${glibcVersionRuntime ?? "none"}`);
