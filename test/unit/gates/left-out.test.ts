import { expect, test } from "vitest";
import { findLeftOut } from "../../../src/gates/tests/selection/left-out.js";
import { workspaceOf } from "../../support/model.js";
import { changeOf } from "../../support/patch.js";

const TESTS = {
  "test/a.test.js": "",
  "test/b.test.js": "",
  "e2e/c.spec.js": 'import { test } from "@playwright/test";',
  "tests/test_a.py": "",
  "tests/slow/test_b.py": "",
  "spec/a_spec.rb": "",
  "tests/ATest.php": "",
  "src/test/java/shop/ATest.java": "",
};

/** What some edited configurations leave out. */
async function leftOutBy(configurations: Record<string, string>) {
  const edited = await Promise.all(Object.entries(configurations).map(([path, text]) => changeOf(path, `${text}`)));
  const side = (name: string) =>
    workspaceOf({ ...TESTS, ...Object.fromEntries(edited.map((each) => [each.path, each[name]])) });
  const flaws = await findLeftOut({
    edited,
    before: side("before"),
    after: side("after"),
    oldTests: () => Object.keys(TESTS),
  });
  return flaws.flatMap(({ names }) => names);
}

const vitest = (settings: string) => `export default { test: { ${settings} } };`;

test.each([
  ["vitest.config.js", vitest('«→exclude: ["test/a.test.js"]»'), "test/a.test.js"],
  ["vitest.config.js", `«→${vitest('include: ["**/b.test.js"]')}»`, "test/a.test.js"],
  ["jest.config.js", 'module.exports = { «→testPathIgnorePatterns: ["a\\\\.test"]» };', "test/a.test.js"],
  ["package.json", '{ "jest": { "testMatch": ["**/«*→b».test.js"] } }', "test/a.test.js"],
  ["package.json", '{ "scripts": { "test": "mocha«→ --grep fast»" } }', "--grep fast"],
  [".mocharc.yml", "spec: test\n«→ignore: test/a.test.js»", "test/a.test.js"],
  ["pyproject.toml", '[tool.pytest.ini_options]\naddopts = "-q«→ --ignore=tests/slow»"', "tests/slow/test_b.py"],
  ["pytest.ini", "[pytest]\ntestpaths = tests«→/slow»", "tests/test_a.py"],
  ["setup.cfg", '[tool:pytest]\naddopts = -q«→ -k "not refund"»', "-k not refund"],
  ["tests/conftest.py", 'import os\n«→collect_ignore = ["test_a.py"]»', "tests/test_a.py"],
  [".rspec", "--color\n«→--exclude-pattern spec/a_*.rb»", "spec/a_spec.rb"],
  [
    "phpunit.xml",
    '<testsuite name="a"><directory>tests</directory>«→<exclude>tests/ATest.php</exclude>»</testsuite>',
    "tests/ATest.php",
  ],
  [
    "pom.xml",
    "<plugin>maven-surefire-plugin«→<exclude>**/ATest.java</exclude>»</plugin>",
    "src/test/java/shop/ATest.java",
  ],
  ["build.gradle", "test {\n«→  exclude '**/ATest*'\n»}", "src/test/java/shop/ATest.java"],
])("%s with %j leaves out %s", async (path, text, name) => {
  expect(await leftOutBy({ [path]: text })).toEqual([name]);
});

test.each([
  ["another runner's tests", { "vitest.config.js": vitest('«→exclude: ["e2e/**"]»') }],
  ["coverage", { "vitest.config.js": vitest('«→coverage: { exclude: ["test/**"] }»') }],
  [
    "a suite that gets a configuration of its own",
    {
      "vitest.config.js": vitest('«→exclude: ["test/a.*"]»'),
      "vitest.slow.config.js": `«→${vitest('include: ["test/a.*"]')}»`,
    },
  ],
  [
    "a filter that moves to another file",
    {
      "pytest.ini": "[pytest]\n«addopts = -m fast→»",
      "pyproject.toml": '«→[tool.pytest.ini_options]\naddopts = "-m fast"»',
    },
  ],
  ["a file that does not parse", { "pyproject.toml": "«→[tool.pytest»" }],
])("a setting about %s leaves nothing out", async (_, configurations) => {
  expect(await leftOutBy(configurations)).toEqual([]);
});
