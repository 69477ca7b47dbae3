// Makes a small repository with a branch, runs its tests under Node's own coverage, and judges the branch.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeBranch } from "./git.mjs";

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "testwarden-demo-"));
const copy = (side) => () => cpSync(own(`fixtures/demo/${side}`), cwd, { recursive: true });

try {
  console.log(
    "A branch of a small shop adds refunds, raises the free-shipping limit, rounds tax and reformats a file.\n",
  );
  makeBranch(cwd, copy("base"), copy("change"));

  const measure = [
    "--test",
    "--experimental-test-coverage",
    "--test-reporter=lcov",
    "--test-reporter-destination=lcov.info",
  ];
  console.log(`$ node ${measure.join(" ")}`);
  execFileSync(process.execPath, measure, { cwd, stdio: "pipe" });

  console.log('$ testwarden --base main --test-command "node --test {tests}" --mutation warn\n');
  const judge = [own("dist/cli.js"), "--base", "main", "--test-command", "node --test {tests}", "--mutation", "warn"];
  const { status } = spawnSync(process.execPath, judge, { cwd, stdio: "inherit" });
  console.log(`\ntestwarden exited with ${status}.`);
  // The branch is meant to fail, so any other end is a fault.
  process.exitCode = status === 1 ? 0 : 1;
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
