// git for the repositories that the demo and the benchmark make, whatever the user's own settings.
import { execFileSync } from "node:child_process";

const SETTINGS = [
  "user.name=testwarden",
  "user.email=testwarden@example.com",
  "commit.gpgSign=false",
  "core.hooksPath=none",
  "core.autocrlf=false",
  "gc.auto=0",
];

function git(cwd, ...args) {
  execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], { cwd });
}

/** Commits what `writeBase` leaves in the folder to `main`, and what `writeChange` adds to a checked-out `feature`. */
export function makeBranch(folder, writeBase, writeChange) {
  const commit = (message) => {
    git(folder, "add", "--all");
    git(folder, "commit", "--quiet", "--message", message);
  };
  writeBase();
  git(folder, "init", "--quiet", "--initial-branch", "main");
  commit("base");
  git(folder, "switch", "--quiet", "--create", "feature");
  writeChange();
  commit("change");
  git(folder, "repack", "-adq");
}
