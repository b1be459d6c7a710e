const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { builtAddonOf } = require("../../dist/platforms");

const target = process.env.CARGO_TARGET_DIR ?? path.resolve(__dirname, "../../../target");
const BINARY = path.resolve(process.env.TREECHECK_BIN ?? path.join(target, "debug/treecheck"));

const ADDON = path.join(path.dirname(BINARY), builtAddonOf({ os: process.platform }));

/** Runs `TREECHECK_BIN`, or else the command that `cargo build` made, and gives its JSON report. */
function treecheck(cwd, command, ...args) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JEST|VITEST|TREECHECK|npm_)/.test(name));
  const options = { cwd, env: Object.fromEntries(inherited), encoding: "utf8", maxBuffer: 2 ** 28 };
  const { error, status, stdout, stderr } = spawnSync(BINARY, [command, "--format", "json", ...args], options);
  if (error) throw error;
  const { results } = JSON.parse(stdout);
  const statuses = results.map(({ tree, status }) => `${tree} ${status}`);
  return { code: status, output: stderr, results, statuses };
}

module.exports = { ADDON, BINARY, treecheck };
