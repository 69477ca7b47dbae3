import { expect, test } from "vitest";
import { configurationsIn, createExclusions } from "../../../src/coverage/settings/exclusions.js";
import { workspaceOf } from "../../support/model.js";

const json = JSON.stringify;

test.each([
  ["pyproject.toml", '[tool.coverage.run]\nomit = ["shop/settings.py"]', "shop/settings.py", "shop/cart.py"],
  [
    ".coveragerc",
    "[report]\n# Why.\nomit =\n    */admin/*\n\n    a.py\nprecision = 2",
    "shop/admin/x/y.py",
    "shop/b.py",
  ],
  ["setup.cfg", "[run]\nomit = b.py\n[coverage:run]\nomit = c.py, a.py", "a.py", "b.py"],
  ["api/tox.ini", "[coverage:run]\ninclude = shop/*", "api/tools.py", "api/shop/x/cart.py"],
  [
    "package.json",
    json({ jest: { coveragePathIgnorePatterns: ["<rootDir>/src/cli"] } }),
    "src/cli.js",
    "lib/src/cli.js",
  ],
  [
    "package.json",
    json({ jest: { rootDir: "src", collectCoverageFrom: ["**/*.(t|j)s", "!main.ts"] } }),
    "src/main.ts",
    "src/a/b.ts",
  ],
  [
    "jest.config.js",
    "module.exports = { collectCoverageFrom: ['src/**', `!src/cli/**`, ...more] };",
    "src/cli/a.js",
    "lib/a.js",
  ],
  [
    "jest.config.ts",
    "export default { coveragePathIgnorePatterns: ['\\\\.gen\\\\.'] } as Config;",
    "a.gen.ts",
    "axgenx.ts",
  ],
  [
    "vitest.config.ts",
    "export default defineConfig({ test: { exclude: ['src/b.ts'], coverage: { exclude: [...defaults, 'src/a.ts'] } } });",
    "src/a.ts",
    "src/b.ts",
  ],
  ["vite.config.js", "export default { test: { coverage: { include: ['src'] } } };", "server/a.js", "src/x/a.js"],
  [".nycrc", '{ /* Why. */ "exclude": ["lib/**", "!lib/keep.js"], }', "lib/a.js", "lib/keep.js"],
  [".nycrc.yml", "exclude:\n  - lib/a.js", "lib/a.js", "lib/b.js"],
  ["package.json", json({ c8: { exclude: "bin" } }), "bin/a.js", "a.js"],
  [
    "spec/spec_helper.rb",
    'SimpleCov.start do\n  add_filter "/lib/tasks/"\n  # add_filter "cart"\nend',
    "lib/tasks/a.rb",
    "lib/cart.rb",
  ],
  ["package.json", json({ jest: { collectCoverageFrom: ["**/*.js", "!*.js"] } }), "a.js", "src/a.js"],
  [".simplecov", 'SimpleCov.add_filter "/tasks/" # not app/models/a.rb', "lib/tasks/a.rb", "app/models/a.rb"],
  [
    "phpunit.xml",
    '<phpunit><source><exclude><directory suffix="Test.php">src</directory></exclude></source></phpunit>',
    "src/a/CartTest.php",
    "src/a/Cart.php",
  ],
  [
    "phpunit.xml",
    "<phpunit><source><include><directory>.</directory></include><exclude><file>a.php</file></exclude></source></phpunit>",
    "a.php",
    "src/a.php",
  ],
  [
    "phpunit.xml",
    '<phpunit><source><exclude><directory prefix="Old">src</directory></exclude></source></phpunit>',
    "src/OldCart.php",
    "src/Cart.php",
  ],
  [".simplecov", "SimpleCov.add_filter %r{^/lib/a}", "lib/a.rb", "x/lib/a.rb"],
  [
    "phpunit.xml.dist",
    '<phpunit><source><include><directory suffix=".php">./src</directory></include><exclude><file>src/Kernel.php</file></exclude></source></phpunit>',
    "src/Kernel.php",
    "src/a/Cart.php",
  ],
  [
    "phpunit.xml",
    "<phpunit><filter><whitelist><directory>src/</directory></whitelist></filter></phpunit>",
    "lib/A.php",
    "src/A.php",
  ],
])("%s with %j leaves out %s, and not %s", async (config, text, excluded, measured) => {
  const exclusionsOf = createExclusions(workspaceOf({ [config]: text }));
  expect([await exclusionsOf(excluded), await exclusionsOf(measured)]).toMatchObject([
    { excludedBy: config },
    { excludedBy: null },
  ]);
});

test.each([
  ["that is broken", "pyproject.toml", "[tool.coverage.run\nomit = ['a.py']", "a.py"],
  ["of another language", ".nycrc", json({ include: ["src"] }), "a.py"],
  ["of another package", "web/.nycrc", json({ include: ["src"] }), "api/a.js"],
  [
    "with a root above it",
    "a/jest.config.json",
    json({ rootDir: "..", collectCoverageFrom: ["a/src/**"] }),
    "a/src/b.js",
  ],
  ["with a pattern that never ends", ".simplecov", `SimpleCov.add_filter /${"\\w".repeat(60)}`, "a.rb"],
  ["that computes its list", "jest.config.js", "throw 1; module.exports = { collectCoverageFrom: globs() };", "a.js"],
])("a configuration %s leaves nothing out", async (_, config, text, path) => {
  expect((await createExclusions(workspaceOf({ [config]: text }))(path)).excludedBy).toBeNull();
});

test.each([
  ["pyproject.toml", "[tool.coverage.report]\nfail_under = 90", { fail_under: 90 }],
  [".coveragerc", "[report]\nfail_under = 90.5", { fail_under: 90.5 }],
  ["pytest.ini", "[pytest]\naddopts = --cov-fail-under=80", { "--cov-fail-under": 80 }],
  [
    "jest.config.json",
    json({ coverageThreshold: { global: { lines: 70 } } }),
    { "coverageThreshold.global.lines": 70 },
  ],
  ["vitest.config.js", "export default { coverage: { thresholds: { lines: 70 } } };", { "thresholds.lines": 70 }],
  [
    ".simplecov",
    "SimpleCov.minimum_coverage line: 90, branch: 80",
    { "minimum_coverage line": 90, "minimum_coverage branch": 80 },
  ],
])("the floors of %s are read", async (config, text, floors) => {
  expect((await configurationsIn(config, text))[0].floors).toEqual(floors);
});
