import { defineConfig } from "vitest/config";

// The tests of capturing a DOM run in both runners: in Jest through `require`, and here through `import`.
export default defineConfig({
  test: {
    include: ["test/dom/dom.test.jsx"],
    environment: "jsdom",
    globals: true,
    testTimeout: 120_000,
    // As Vitest does for a package in node_modules.
    server: { deps: { external: [/\/dist\//] } },
  },
});
