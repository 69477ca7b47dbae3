import { defineConfig } from "vitest/config";

export default defineConfig({
  define: { DIST_FOLDER: JSON.stringify("../dist/") },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // Tests spawn git and the bundle. This only ends a hang; it asserts nothing about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    coverage: { include: ["src/**"], reporter: ["text-summary", "lcovonly"] },
  },
});
