import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };

const SLOW = "test/**/*.slow.test.ts";

const project = (name: string, include: string[], exclude: string[] = [], testTimeout = 120_000) => ({
  extends: true as const,
  // The timeout only ends a hang; it asserts nothing about speed.
  test: { name, include, exclude, testTimeout },
});

export default defineConfig({
  define: { DIST_FOLDER: JSON.stringify("../../dist/"), VERSION: JSON.stringify(manifest.version) },
  test: {
    projects: [
      ...["unit", "integration", "e2e"].map((name) => project(name, [`test/${name}/**/*.test.ts`], [SLOW])),
      // What needs further programs, and the slow files of the other folders. `.ci/run` runs it and `npm test` does not.
      project("runners", ["test/runners/**/*.test.ts", SLOW], [], 600_000),
    ],
    setupFiles: ["test/support/setup.ts"],
    // No test mocks a module, so test files can share what a worker has loaded.
    isolate: false,
    unstubEnvs: true,
    // Most of the time goes to waiting for git and other child processes.
    maxWorkers: availableParallelism() + 1,
    // The flags that the Action and the command line set for themselves.
    execArgv: ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"],
    hookTimeout: 120_000,
    // It imports JSON without an attribute, which Node refuses.
    deps: { optimizer: { ssr: { enabled: true, include: ["@actions/workflow-parser"] } } },
    coverage: { include: ["src/**"], reporter: ["text-summary", "lcovonly"] },
  },
});
