module.exports = {
  preset: "@react-native/jest-preset",
  transform: {
    "^.+\\.(js|ts|tsx)$": ["babel-jest", { presets: ["module:@react-native/babel-preset"] }],
  },
  // The first render compiles much of React Native.
  testTimeout: 120_000,
};
