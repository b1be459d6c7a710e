const transform = {
  "^.+\\.(js|ts|tsx)$": ["babel-jest", { presets: ["module:@react-native/babel-preset"] }],
};

module.exports = {
  projects: [
    { preset: "@react-native/jest-preset", transform, testPathIgnorePatterns: ["/web\\.test", "/browser/"] },
    { testEnvironment: "jsdom", transform, testRegex: "/web\\.test\\.js$" },
  ],
  // The first render compiles much of React Native.
  testTimeout: 120_000,
};
