// A user's suite in one of the real runners, with treecheck's lines in its config or without.

const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { ADDON, BINARY } = require("../support/command");
const { PACKAGE, Project } = require("../support/project");

const versions = (name) => path.join(__dirname, "versions", name);
const RUNNERS = {
  "Jest 27": { kind: "jest", home: versions("jest-27") },
  "Jest 29": { kind: "jest", home: versions("jest-29") },
  "Jest 30": { kind: "jest", home: PACKAGE },
  "Vitest 3": { kind: "vitest", home: versions("vitest-3") },
  "Vitest 4": { kind: "vitest", home: PACKAGE },
  "Vitest 5": { kind: "vitest", home: versions("vitest-5") },
};
const SHARED = ["react", "react-test-renderer", "jsdom"];
const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);\n';

const UI = `exports.card = (title, price) => {
  document.body.innerHTML = '<section class="card wide"><h2>' + title + "</h2><p>Total: " + price + '</p><button class="primary">Pay</button></section>';
  return document.body.firstChild;
};
exports.row = (label) => {
  const { act, createElement: h } = require("react");
  const style = [{ margin: 4 }, { color: "blue" }];
  let renderer;
  globalThis.IS_REACT_ACT_ENVIRONMENT = globalThis.IS_REACT_NATIVE_TEST_ENVIRONMENT = true;
  act(() => { renderer = require("react-test-renderer").create(h("View", { style }, h("Text", null, label))); });
  return renderer.toJSON();
};
`;

function folderOf(name, home) {
  const folders = require.resolve.paths(name).concat(path.join(PACKAGE, "node_modules"));
  return [path.join(home, "node_modules"), ...folders].map((folder) => path.join(folder, name)).find(fs.existsSync);
}

class Suite extends Project {
  constructor(runner, tests) {
    super({ "package.json": "{}", "ui.cjs": UI });
    Object.assign(this, RUNNERS[runner]);
    this.isJest = this.kind === "jest";
    this.link(this.kind, ...SHARED, ...(this.isJest ? ["jest-environment-jsdom"] : []));
    for (const [name, source] of Object.entries(tests)) {
      const start = `${this.isJest ? "\n" : REQUIRE}const { card, row } = require(${JSON.stringify(this.path("ui.cjs"))});\n`;
      this.write({ [`${name}.test.js`]: start + source });
    }
    this.configure();
  }

  link(...packages) {
    for (const name of packages) fs.symlinkSync(folderOf(name, this.home), this.path("node_modules", name), "junction");
  }

  /** `more` goes into Jest's config, or Vitest's `test`. */
  configure({ isOn = true, options = {}, more = {} } = {}) {
    if (this.isJest) {
      const lines = { setupFilesAfterEnv: ["treecheck/setup"], reporters: [["treecheck/jest", options]] };
      const config = { testEnvironment: "jsdom", transform: {}, prettierPath: null, ...(isOn && lines), ...more };
      this.write({ "jest.config.js": `module.exports = ${JSON.stringify(config)};` });
    } else {
      const test = JSON.stringify({ environment: "jsdom", globals: true, ...more });
      const plugins = isOn ? `treecheck(${JSON.stringify(options)})` : "";
      this.write({
        "vitest.config.mjs": `import { treecheck } from "treecheck/vitest";\nexport default { test: ${test}, plugins: [${plugins}] };`,
      });
    }
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  /** A snapshot file, read as the runners read it. */
  entries(file, text = this.read(file)) {
    const entries = {};
    new Function("exports", text)(entries);
    return entries;
  }

  edit(file, old, changed) {
    expect(this.read(file)).toContain(old);
    this.write({ [file]: this.read(file).replaceAll(old, () => changed) });
  }

  get script() {
    return this.path("node_modules", this.isJest ? "jest/bin/jest.js" : "vitest/vitest.mjs");
  }

  get env() {
    const agents = Object.keys(process.env).filter((name) =>
      /CLAUDE|AGENT|CODEX|CURSOR|^CI$|^GITHUB_ACTIONS$/.test(name),
    );
    return {
      ...Object.fromEntries(agents.map((name) => [name, undefined])),
      TREECHECK_BIN: BINARY,
      TREECHECK_ADDON: ADDON,
    };
  }

  command(args) {
    return [this.script, ...(this.isJest ? [] : ["run"]), ...args];
  }

  test(...args) {
    return this.run(this.command(args), { env: this.env });
  }

  treecheck(...args) {
    const own = Object.entries(process.env).filter(([name]) => !/^(JEST|VITEST|TREECHECK|npm_)/.test(name));
    const env = { ...Object.fromEntries(own), ...this.env, TMPDIR: this.path("tmp") };
    const { status, stdout, stderr } = spawnSync(BINARY, args, { cwd: this.root, env, encoding: "utf8" });
    return { code: status, output: stderr + stdout };
  }

  /** Every file that can hold a snapshot. */
  stored() {
    const tests = fs.readdirSync(this.root).filter((file) => file.endsWith(".test.js"));
    const files = [...tests, ...this.files("__snapshots__").map((file) => `__snapshots__/${file}`)];
    return Object.fromEntries(files.map((file) => [file, this.read(file)]));
  }

  storedText() {
    return Object.values(this.stored()).join("\n");
  }
}

// Jest 27 is there for Create React App, and only some tests run it.
module.exports = { RUNNERS: Object.keys(RUNNERS).slice(1), Suite };
