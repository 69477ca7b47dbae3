// Gradle skips a task whose inputs are as before, so a run without a mutant takes no time and says nothing of a limit.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { createBranch } from "../support/repo.js";
import { revertCheck } from "../support/revert.js";
import { lacks } from "../support/runners.js";

const JARS = ["junit4", "hamcrest-core"].map((name) => `/usr/share/java/${name}.jar`);

test.skipIf(lacks(`gradle --version && test -f ${JARS[0]}`))(
  "under Gradle a mutant survives or is killed by a named test, and does not time out",
  async () => {
    const repo = createBranch(
      {
        ".gitignore": "build\n.gradle\n",
        "settings.gradle": "rootProject.name = 'shop'\n",
        "build.gradle": `plugins { id 'java' }\ndependencies { testImplementation files(${JARS.map((jar) => `'${jar}'`)}) }\n`,
      },
      {
        "src/main/java/Shop.java":
          "class Shop {\n  static int tax(int n) {\n    return n * 3;\n  }\n\n  static int tip(int n) {\n    return n + 9;\n  }\n}\n",
        "src/test/java/ShopTest.java": `import org.junit.*;
public class ShopTest {
  @Test public void tax() { Assert.assertEquals(6, Shop.tax(2)); }
  @Test public void tip() { Assert.assertNotEquals(0, Shop.tip(1)); }
}
`,
      },
    );
    // As in CI, the tests have run before the check, so Gradle has them cached.
    execFileSync("gradle", ["--offline", "--no-daemon", "test"], { cwd: repo.root, stdio: "pipe" });
    const { files, checks } = await revertCheck(repo, {
      "test-command": "gradle --offline test --tests {classes}",
      "test-results": "build/test-results/test/*.xml",
      "revert-verdict": "off",
      "mutation-timeout": 500,
      mutation: "warn",
    });
    expect(files[0].mutants).toMatchObject([
      { replacement: "n / 3", status: "killed", tests: [expect.stringMatching(/tax$/)] },
      { replacement: "n - 9", status: "survived" },
    ]);
    expect(checks).toEqual([]);
  },
);
