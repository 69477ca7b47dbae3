import { expect, test } from "vitest";
import { check } from "../../support/check.js";
import { createBranch } from "../../support/repo.js";

const source = (fee: number) => `<?php\nfunction fee() {\n  return ${fee};\n}\n`;
const xml = (content: string) => `<phpunit xmlns="https://schema.phpunit.de/coverage/1.0">${content}</phpunit>`;
const page = (folder: string, name: string, test: string) =>
  xml(`<file name="${name}" path="${folder}"><line nr="3"><covered by="${test}"/></line></file>`);

test.each(["coverage", "coverage/index.xml"])("with %s named, the index says which pages count", async (named) => {
  const base = {
    "src/Mailer.php": source(1),
    "src/Facades/Mailer.php": source(1),
    "tests/CheckoutTest.php": "<?php\nuse PHPUnit;\n",
  };
  const repo = createBranch(base, { "src/Mailer.php": source(2) });
  const listed = ["Mailer.php.xml", "Facades/Mailer.php.xml", "../outside.xml", "Gone.php.xml"];
  repo.write({
    "coverage/index.xml": xml(
      `<project source="${repo.root}/src">${listed.map((href) => `<file href="${href}"/>`).join("")}</project>`,
    ),
    "coverage/Mailer.php.xml": page("/", "Mailer.php", "CheckoutTest::testFee"),
    "coverage/Facades/Mailer.php.xml": page("/Facades", "Mailer.php", "CheckoutTest::testFacade"),
    "coverage/Leftover.php.xml": page("/", "Mailer.php", "CheckoutTest::testOld"),
    "outside.xml": page("/", "Mailer.php", "CheckoutTest::testOutside"),
  });
  const { files } = await check({ cwd: repo.root, base: "main", coverageFile: named });
  expect(files[0].tests).toMatchObject([{ path: "tests/CheckoutTest.php", cases: ["CheckoutTest::testFee"] }]);
});
