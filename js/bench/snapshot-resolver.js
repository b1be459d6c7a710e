// Keeps the benchmark's snapshots in its temporary folder.

const path = require("node:path");

const folder = process.env.BENCH_FOLDER ?? __dirname;

module.exports = {
  resolveSnapshotPath: (test, ending) => path.join(folder, path.basename(test) + ending),
  resolveTestPath: (snapshot, ending) => path.join(__dirname, path.basename(snapshot, ending)),
  testPathForConsistencyCheck: path.join(__dirname, "screens.tsx"),
};
