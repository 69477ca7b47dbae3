// A small project for each way that `init` can go, with the stack that it is and a line that its workflow must hold.
export const node = (test: string, devDependencies = {}, rest = {}) => ({
  "package.json": JSON.stringify({ scripts: { test }, devDependencies, ...rest }),
});
/** An npm workspace whose packages each have one test, and the given test script. */
export const workspace = (test: string, scripts: Record<string, string>, devDependencies = {}) => ({
  ...node(test, devDependencies, { workspaces: ["packages/*"] }),
  ...Object.fromEntries(
    Object.entries(scripts).flatMap(([name, script]) => [
      [`packages/${name}/package.json`, JSON.stringify({ name, scripts: { test: script } })],
      [`packages/${name}/a.test.js`, ""],
    ]),
  ),
});
export const UV_WORKSPACE = {
  "pyproject.toml": '[tool.uv.workspace]\nmembers = ["libs/*"]',
  "libs/a/pyproject.toml": '[project]\nname = "a"',
  "libs/a/tests/test_a.py": "",
  "libs/b/pyproject.toml": '[project]\nname = "b"\ndependencies = ["a"]',
  "libs/b/tests/test_a.py": "",
};
const vitest = { vitest: "4", "@vitest/coverage-istanbul": "4" };
const python = (files: object) => ({ "tests/test_a.py": "", ...files });
const pyproject = '[project]\nname = "a"\n[project.optional-dependencies]\ndocs = []\ntests = []\n[tool.x]\ntest = 1\n';
const gemfile = { Gemfile: "" };
const phpunit = { "phpunit.xml.dist": "<phpunit><source/></phpunit>" };
const coverlet = { "A.sln": "", "t/T.csproj": '<PackageReference Include="coverlet.collector" />' };

type Context = [title: string, files: Record<string, string>, name: string, line: string];

// biome-ignore format: one project a line reads as a table
export const WITH_COVERAGE: Context[] = [
  ["Vitest with a provider", { ...node("vitest run", vitest), "package-lock.json": "" }, "Vitest", "--coverage.provider=istanbul"],
  ["Vitest without one", node("vitest", { vitest: "4" }), "Vitest", 'npm install --no-save "@vitest/coverage-v8@'],
  ["Vitest before another command", node("vitest run && tsc", vitest), "Vitest", "npx vitest run --coverage.enabled"],
  ["Vitest with coverage already on", node("vitest run --coverage", vitest), "Vitest", "npx vitest run --coverage.enabled"],
  ["a pinned pnpm", node("tsc && vitest", vitest, { packageManager: "pnpm@9.1.0+sha512.ab" }), "Vitest", "npm install --global pnpm@9.1.0\n"],
  ["a pnpm workspace", { ...node("vitest"), "pnpm-lock.yaml": "", "pnpm-workspace.yaml": "" }, "Vitest", "pnpm add --save-dev --workspace-root"],
  ["Jest with a flag that we replace", node("jest --coverageDirectory out"), "Jest", "test-command: npx jest --runTestsByPath {tests}"],
  ["Jest with a path as a flag's value", node("jest --testPathIgnorePatterns test/e2e"), "Jest", "--testPathIgnorePatterns test/e2e --runTestsByPath {tests}"],
  ["an extra under a dotted key", python({ "pyproject.toml": '[project]\noptional-dependencies.test = ["pytest"]\n' }), "pytest", '-e ".[test]"'],
  ["Jest under Yarn", { ...node("jest"), "yarn.lock": "" }, "Jest", "npx jest --coverage"],
  ["Jest started by its path", { ...node("node node_modules/jest/bin/jest.js"), ".nvmrc": "22" }, "Jest", "node-version-file: .nvmrc"],
  ["Create React App", node("react-scripts test"), "Jest", "npx react-scripts test --coverage"],
  ["a task runner", node("turbo test", vitest), "Vitest", "test-command: npx vitest run {tests}"],
  ["a chain of scripts", node("", {}, { scripts: { test: "run-s build test:*", build: "tsc", "test:lint": "eslint", "test:spec": "TZ=UTC jest -i" } }), "Jest", "npm run build && TZ=UTC npx jest -i --coverage"],
  ["an npm workspace", workspace("npm test --workspaces", { a: "jest", b: "jest", c: "jest -i" }), "Jest", "test-command: cd {package} && npx jest --runTestsByPath {tests}"],
  ["a uv workspace", UV_WORKSPACE, "pytest", "test-command: cd {package} && uv run --with pytest-cov python -m pytest --no-cov {tests}"],
  ["a Go workspace", { "go.work": "use ./a", "a/go.mod": "go 1.22", "a/a_test.go": "" }, "Go", "test-command: cd {package} && go test {dirs}"],
  ["a Cargo workspace", { "Cargo.toml": '[workspace]\nmembers = ["crates/*"]', "crates/a/Cargo.toml": "" }, "Cargo", "test-command: cd {package} && cargo test\n"],
  ["Bun", node("bun test"), "Bun", "oven-sh/setup-bun"],
  ["Mocha under nyc", node("nyc mocha"), "Mocha", "c8 --reporter=lcovonly npx mocha"],
  ["Node's own runner", node("node --test"), "node:test", "test-command: node --test {tests}"],
  ["pip with an extra", python({ "pyproject.toml": pyproject }), "pytest", 'pip install -e ".[tests]" pytest-cov'],
  ["pip with a group", python({ "pyproject.toml": "[dependency-groups]\ndev = []\n" }), "pytest", "pip install --group dev pytest-cov"],
  ["pip with requirements", python({ "requirements.txt": "", "requirements-dev.txt": "", "requirements-docs.txt": "" }), "pytest", "pip install -r requirements.txt -r requirements-dev.txt pytest-cov"],
  ["uv", python({ "pyproject.toml": pyproject, "uv.lock": "", ".python-version": "3.13" }), "pytest", "uv run --extra tests --with pytest-cov python -m pytest"],
  ["Poetry", python({ "pyproject.toml": "", "poetry.lock": "" }), "pytest", "poetry run python -m pytest"],
  ["Django", { "requirements.txt": "django", "manage.py": "", "shop/tests.py": "" }, "Django", "coverage run manage.py test"],
  ["Go", { "go.mod": "" }, "Go", "-- -coverpkg=./..."],
  ["nested Go modules", { "go.mod": "", "a.go": "", "v2/go.mod": "", "v2/a_test.go": "" }, "Go", "test-command: cd {package} && go test {dirs}"],
  ["CMake", { "CMakeLists.txt": 'option(A_BUILD_TESTS "" OFF)\nenable_testing()' }, "CMake", "-DA_BUILD_TESTS=ON"],
  ["Maven on its own Java", { "pom.xml": "<maven.compiler.release>17</maven.compiler.release>" }, "Maven", 'java-version: "17"'],
  ["Microsoft Testing Platform", { "A.sln": "", "t/T.csproj": '<Project Sdk="MSTest.Sdk/3.9.0">' }, ".NET", "-- --coverage --coverage-output-format cobertura"],
  ["Rust", { "Cargo.toml": "", "crates/a/Cargo.toml": "" }, "Cargo", "cargo llvm-cov --workspace"],
  ["Maven with an enforced Java", { "pom.xml": "<release>11</release><requireJavaVersion>\n<!-- Why -->\n<version>[17,22)</version>" }, "Maven", 'java-version: "17"'],
  ["Maven that passes JaCoCo's agent on", { "pom.xml": "maven-surefire-plugin<argLine>@{argLine} -Xmx1g</argLine>" }, "Maven", "prepare-agent"],
  ["SimpleCov behind a variable", { ...gemfile, "test/spec_a.rb": "", "test/helper.rb": "if ENV.delete('COVERAGE')\n  require 'simplecov'\n" }, "Ruby", "COVERAGE=true bundle exec rake test"],
  ["Maven with its wrapper", { "pom.xml": "", mvnw: "" }, "Maven", "sh mvnw --batch-mode"],
  ["Gradle with Kover", { "build.gradle.kts": 'id("org.jetbrains.kotlinx.kover")' }, "Gradle", "gradle koverXmlReport"],
  ["Gradle with JaCoCo", { "settings.gradle": "", "app/build.gradle": "jacocoTestReport { reports { xml.required = true } }", gradlew: "" }, "Gradle", "sh gradlew test jacocoTestReport"],
  [".NET", coverlet, ".NET", "dotnet test A.sln"],
  [".NET with a pinned SDK", { ...coverlet, "global.json": "" }, ".NET", "global-json-file: global.json"],
  ["RSpec", { ...gemfile, "spec/a_spec.rb": "", "spec/spec_helper.rb": 'require "simplecov"' }, "Ruby", "bundle exec rspec"],
  ["Rails", { ...gemfile, "bin/rails": "", "test/test_helper.rb": 'require "simplecov"' }, "Ruby", "bundle exec rails test"],
  ["PHPUnit", { ...phpunit, "composer.json": "{}" }, "PHP", "vendor/bin/phpunit"],
  ["Pest", { ...phpunit, "composer.json": '{"require-dev":{"pestphp/pest":"3"}}' }, "PHP", "vendor/bin/pest"],
  ["Flutter", { "pubspec.yaml": "flutter:\n  sdk: flutter", "test/a_test.dart": "", "android/build.gradle": "" }, "Flutter", "flutter test --coverage"],
  ["Dart", { "pubspec.yaml": "", "test/a_test.dart": "" }, "Dart", "coverage:test_with_coverage"],
];

export const WITHOUT_COVERAGE: Context[] = [
  ["a runner of its own", node("node run.js"), "JavaScript", "known runner"],
  [
    "Microsoft Testing Platform with a collector",
    { ...coverlet, "global.json": '{"test":{"runner":"Microsoft.Testing.Platform"}}' },
    ".NET",
    "Extensions.CodeCoverage",
  ],
  [
    "Maven that drops JaCoCo's agent",
    { "pom.xml": "maven-surefire-plugin<argLine>-Xmx1g</argLine>" },
    "Maven",
    "@{argLine}",
  ],
  ["plain Gradle", { "build.gradle": "jacocoTestReport {}" }, "Gradle", "xml.required"],
  [".NET without a collector", { "A.sln": "" }, ".NET", "coverlet.collector"],
  ["Ruby without SimpleCov", { ...gemfile, "spec/a_spec.rb": "" }, "Ruby", "SimpleCov"],
  ["PHPUnit without sources", { "composer.json": "{}", "phpunit.xml": "<phpunit/>" }, "PHP", "<source>"],
];

export const MONOREPO = {
  "services/api/go.mod": "",
  "services/api/tools/go.mod": "",
  "web app/package.json": node("jest")["package.json"],
  "web app 2/package.json": node("jest")["package.json"],
  "examples/demo/go.mod": "",
  "${{ odd }}/go.mod": "",
};
