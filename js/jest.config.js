const babel = {
  "\\.jsx?$": ["babel-jest", { presets: ["module:@react-native/babel-preset"] }],
};
const example = require("./example/jest.config");

const { preset, transform } = example.projects[0];

// Test what is published, not a recompiled copy of it.
const web = {
  testEnvironment: "jsdom",
  // Vue's builds for browsers expect globals.
  testEnvironmentOptions: { customExportConditions: ["node", "node-addons"] },
  transform: babel,
  transformIgnorePatterns: ["/node_modules/", "<rootDir>/dist/"],
};

function project(name, options) {
  return { displayName: name, roots: [`<rootDir>/test/${name}`], ...options };
}

module.exports = {
  testTimeout: example.testTimeout,
  // Jest would leave one core free, which is half of a small CI machine.
  maxWorkers: "100%",
  projects: [
    project("native", { preset, transform }),
    project("dom", web),
    // That folder is a package of its own, from which "treecheck" does not resolve.
    project("enzyme", { ...web, moduleNameMapper: { "^treecheck$": "<rootDir>" } }),
    project("node", { transform: {} }),
    project("cli", { transform: {} }),
    project("runners", { transform: {} }),
    project("browser", { transform: {} }),
  ],
};
