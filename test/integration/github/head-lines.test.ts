import { expect, test } from "vitest";
import { Git } from "../../../src/git/git.js";
import { renumberFor } from "../../../src/github/head-lines.js";
import { createRepo } from "../../support/repo.js";
import { file, result } from "../../support/results.js";

test("findings, mutants and unnoticed functions get the lines of the commit that is shown", async () => {
  const repo = createRepo({ "a.js": "a();\nb();\n" });
  const shown = repo.git("rev-parse", "HEAD");
  const head = repo.commit({ "a.js": "x();\ny();\na();\nb();\n" });
  const found = { mutants: [{ line: 3, endLine: 4 }], unnoticedFunctions: [{ name: "b", start: 4, end: 4 }] };
  const findings = [{ kind: "survivor", path: "a.js", line: 3, ranges: [{ start: 3, end: 4 }] }];
  const renumbered = await renumberFor(
    new Git(repo.root, process.env),
    result({ head, findings, files: [file("a.js", found)] }),
    shown,
  );
  expect(renumbered.findings).toMatchObject([{ line: 1, ranges: [{ start: 1, end: 2 }] }]);
  expect(renumbered.files).toMatchObject([
    { mutants: [{ line: 1, endLine: 2 }], unnoticedFunctions: [{ start: 2, end: 2 }] },
  ]);
});
