const example = require("../example/jest.config");

const { preset, transform } = example.projects[0];
const shared = {
  transform,
  setupFilesAfterEnv: ["<rootDir>/../dist/setup.js"],
  snapshotResolver: "<rootDir>/snapshot-resolver.js",
  transformIgnorePatterns: ["/js/dist/"],
};

module.exports = {
  testTimeout: 600_000,
  projects: [
    { ...shared, preset, rootDir: __dirname, testMatch: ["<rootDir>/screens.tsx", "<rootDir>/calls-native.tsx"] },
    {
      ...shared,
      rootDir: __dirname,
      testEnvironment: "jsdom",
      transformIgnorePatterns: ["/js/dist/", "/node_modules/"],
      testMatch: ["<rootDir>/calls-dom.tsx"],
    },
  ],
};
