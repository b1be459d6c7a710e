const { executablePath } = require("../../test/support/chromium");

module.exports = {
  testMatch: "*.spec.js",
  snapshotPathTemplate: "trees/{arg}{ext}",
  outputDir: "../../node_modules/.cache/playwright",
  use: { launchOptions: { executablePath } },
};
