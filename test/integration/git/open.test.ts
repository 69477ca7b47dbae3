import { chownSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRepository } from "../../../src/git/open.js";
import { createRepo } from "../../support/repo.js";

// Only root can give a folder away.
test.skipIf(process.getuid?.() !== 0)(
  "a container job reads a checkout of another user, and a person is told",
  async () => {
    const { root } = createRepo();
    for (const folder of [root, join(root, ".git")]) chownSync(folder, 1234, 1234);
    const git = await openRepository(root, root, process.env, true);
    expect(await git.commit("HEAD")).toMatch(/^[0-9a-f]{40}$/);
    await expect(openRepository(root, root, process.env, false)).rejects.toMatchObject({ id: "foreign-repository" });
  },
);
