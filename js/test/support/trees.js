const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

/** Gives each test in the file an empty trees folder, at `trees.folder`. */
function temporaryTrees() {
  const trees = { files: () => filesIn(trees.folder) };
  let base;
  beforeEach(() => {
    base = fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-test-"));
    trees.folder = path.join(base, "trees");
    process.env.TREECHECK_TREES = trees.folder;
    process.env.TREECHECK_ROOT = path.resolve(__dirname, "../..");
    process.env.TREECHECK_RUN = fs.mkdtempSync(path.join(base, "run-"));
  });
  afterEach(() => fs.rmSync(base, { recursive: true }));
  return trees;
}

function filesIn(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => fs.statSync(path.join(folder, file)).isFile())
    .map((file) => file.split(path.sep).join("/"))
    .sort();
}

const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));

const node = (type, props, ...children) => ({ type, props, children });

module.exports = { filesIn, node, read, temporaryTrees };
