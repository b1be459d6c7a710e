// The daily loop, on whatever Node runs this. Its argument is a folder from which Jest resolves.
const assert = require("node:assert");
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: pause } = require("node:timers/promises");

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

// Windows does not replace a file that a virus scanner has open, so an update has to try again.
async function updateWhileOpen() {
  for (const folder of ["fixtures", "snapshots"]) fs.mkdirSync(folder);
  fs.writeFileSync("fixtures/a.html", "<p>Old</p>");
  run(0, [launcher, "update"]);
  fs.writeFileSync("fixtures/a.html", "<p>New</p>");
  const held = fs.openSync("snapshots/a.tree", "r");
  const update = spawn(process.execPath, [launcher, "update"], { stdio: "ignore" });
  const exit = once(update, "exit");
  while ((update.exitCode ?? update.signalCode) === null && fs.readdirSync("snapshots").length === 1) await pause(5);
  await pause(100);
  const hasWaited = fs.readdirSync("snapshots").length > 1;
  fs.closeSync(held);
  assert.deepEqual(await exit, [0, null]);
  assert.match(fs.readFileSync("snapshots/a.tree", "utf8"), /New/);
  return hasWaited;
}

updateWhileOpen().then((hasWaited) => {
  const { glibcVersionRuntime } = process.report.getReport().header;
  fs.writeFileSync("passed", "");
  console.log(`passed on ${process.platform} ${process.arch}, Node ${process.version}, glibc ${glibcVersionRuntime ?? "none"}`);
  if (hasWaited) console.log("an update waited for a file that was open");
});
