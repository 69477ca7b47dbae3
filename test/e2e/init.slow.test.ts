import { expect, test } from "vitest";
import yaml from "yaml";
import { runAction } from "../support/action.js";
import { pullRequest } from "../support/github-events.js";
import { startGitHub } from "../support/github-stand-in.js";
import { runCli } from "../support/process.js";
import { createBranch } from "../support/repo.js";

test("the step that init writes judges the report that its command leaves, and a second init changes nothing", async () => {
  const repo = createBranch(
    { "go.mod": "module example.com/shop\n" },
    { "cart.go": "package shop\n\nfunc Total() int {\n\treturn sum()\n}\n" },
  );
  const first = await runCli(repo.root, ["init", "--uses", "acme/testwarden@v1"]);
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining("Wrote .github/workflows/testwarden.yml") });
  const written = repo.read(".github/workflows/testwarden.yml");
  expect(await runCli(repo.root, ["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining("exists") });
  expect(repo.read(".github/workflows/testwarden.yml")).toBe(written);

  const [tests, judge] = yaml.parse(written).jobs.tested.steps.slice(-2);
  const files = {
    [/-coverprofile=(\S+)/.exec(tests.run)[1]]: "mode: set\nexample.com/shop/cart.go:3.18,5.2 1 1\n",
    [/--junitfile (\S+)/.exec(tests.run)[1]]:
      '<testsuite><testcase classname="example.com/shop" name="TestA"/></testsuite>',
  };
  const { report } = await runAction(pullRequest(await startGitHub(repo)), { inputs: judge.with, files });
  expect(judge.uses).toBe("acme/testwarden@v1");
  expect(report.files).toMatchObject([{ path: "cart.go", gate: "covered" }]);
});
