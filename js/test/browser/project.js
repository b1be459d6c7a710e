// A user's project with a runner that drives the system's Chromium.

const fs = require("node:fs");
const path = require("node:path");
const { executablePath } = require("../support/chromium");
const { ADDON, BINARY } = require("../support/command");
const { PACKAGE, Project } = require("../support/project");

const ENV = { TREECHECK_BIN: BINARY, TREECHECK_ADDON: ADDON, CI: undefined, GITHUB_ACTIONS: undefined };
const LAUNCH = JSON.stringify({ executablePath, args: ["--disable-background-networking"] });

class BrowserProject extends Project {
  constructor(packages, files) {
    super({ "package.json": "{}", ...files });
    for (const name of packages) {
      fs.mkdirSync(path.dirname(this.path("node_modules", name)), { recursive: true });
      fs.symlinkSync(path.join(PACKAGE, "node_modules", name), this.path("node_modules", name), "junction");
    }
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  edit(file, old, changed) {
    expect(this.read(file)).toContain(old);
    this.write({ [file]: this.read(file).replaceAll(old, changed) });
  }

  tool(script, ...args) {
    return this.run([path.join(PACKAGE, "node_modules", script), ...args], { env: ENV });
  }

  playwright(...args) {
    return this.tool("@playwright/test/cli.js", "test", "--workers=1", ...args);
  }
}

module.exports = { BrowserProject, ENV, LAUNCH };
