const example = require("../example/jest.config");

const { preset, transform } = example.projects[0];

module.exports = { preset, transform, testTimeout: example.testTimeout, testMatch: ["<rootDir>/screens.tsx"] };
