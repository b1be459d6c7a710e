const fs = require("node:fs");
const path = require("node:path");

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));

// CI installs Chromium, so there its absence is a failure.
const describeInChromium = (...args) => (executablePath || process.env.CI ? describe : describe.skip)(...args);

module.exports = { describeInChromium, executablePath };
