import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };

export default defineConfig({
  define: { DIST_FOLDER: JSON.stringify("../dist/"), VERSION: JSON.stringify(manifest.version) },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // Tests spawn git and the bundle. This only ends a hang; it asserts nothing about speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // It imports JSON without an attribute, which Node refuses.
    server: { deps: { inline: ["@actions/workflow-parser"] } },
    coverage: { include: ["src/**"], reporter: ["text-summary", "lcovonly"] },
  },
});
