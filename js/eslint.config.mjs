import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "bench/dist", "pack/dist"] },
  js.configs.recommended,
  {
    files: ["src/**/*.{ts,mts}", "bench/**/*.{ts,tsx}", "pack/*.ts"],
    extends: [typescript.configs.strict],
    rules: {
      // Each overload of `capture` has its own documentation.
      "@typescript-eslint/unified-signatures": "off",
    },
  },
  {
    files: ["**/*.{js,jsx,mjs}"],
    languageOptions: {
      parserOptions: { ecmaFeatures: { jsx: true } },
      globals: { ...globals.node, ...globals.jest },
    },
  },
  {
    files: ["src/report/formats/html/*.js", "test/cli/html.test.js", "test/browser/cascade.test.js"],
    languageOptions: { globals: globals.browser },
  },
  { files: ["src/report/formats/html/*.js"], languageOptions: { sourceType: "script" } },
  { files: ["test/dom/*.jsx"], languageOptions: { globals: globals.browser } },
);
