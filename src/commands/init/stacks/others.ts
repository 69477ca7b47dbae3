// The stacks that have one usual way to measure coverage.
import type { SetupStep, Stack } from "../stack.js";
import { inSubfolder, packagesIn } from "../stack.js";

const installing = (name: string): string => `sudo apt-get update && sudo apt-get install --yes ${name}`;

export const go: Stack = (folder) => {
  if (!folder.has("go.mod")) return null;
  // `./...` stops at a module of its own.
  const nested = packagesIn(folder, "go.mod").filter((module) =>
    folder.paths.some((path) => path.startsWith(`${module}/`) && path.endsWith("_test.go")),
  );
  const modules = [undefined, ...nested];
  // Without -coverpkg, a test counts only for its own package.
  const command = "gotestsum --junitfile junit.xml -- -coverpkg=./... -coverprofile=coverage.out ./...";
  return {
    name: "Go",
    setup: [{ uses: "actions/setup-go@v6", with: { "go-version-file": folder.fromRoot("go.mod") } }],
    commands: [
      installing("--no-install-recommends gotestsum"),
      ...modules.map((module) => inSubfolder(module, command)),
    ],
    sources: "*.go",
    suites: modules.map((module) => ({
      folder: module,
      report: "coverage.out",
      results: "junit.xml",
      testCommand: "go test {dirs}",
    })),
  };
};

export const cmake: Stack = (folder) => {
  const build = folder.textOf(/(?:^|\/)CMakeLists\.txt$/);
  if (!folder.has("CMakeLists.txt") || !/\b(?:enable_testing\s*\(|include\s*\(\s*CTest)/i.test(build)) return null;
  const switches = Array.from(
    folder.read("CMakeLists.txt").matchAll(/option\s*\(\s*(\w*(?:BUILD_|ENABLE_|WITH_)?TEST(?:S|ING)?)\s/gi),
    ([, name]) => name,
  );
  const wanted = switches
    .filter((name) => !/CUDA|FUZZ|BENCH|EXTRA|DISABLE|SKIP|NO_/i.test(name ?? ""))
    .map((name) => ` -D${name}=ON`);
  return {
    name: "CMake",
    setup: [],
    commands: [
      installing("gcovr"),
      `cmake -B build -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=--coverage -DCMAKE_CXX_FLAGS=--coverage${wanted.join("")}`,
      "cmake --build build --parallel 4",
      "ctest --test-dir build --output-on-failure --output-junit junit.xml",
      "gcovr --exclude build/ --gcov-ignore-parse-errors --xml coverage.xml",
    ],
    sources: "*.{c,cc,cpp,cxx,h,hh,hpp}",
    suites: [
      {
        report: "coverage.xml",
        results: "build/junit.xml",
        testCommand: "cmake --build build --parallel 4 && ctest --test-dir build --output-on-failure",
      },
    ],
  };
};

export const rust: Stack = (folder) => {
  if (!folder.has("Cargo.toml")) return null;
  return {
    name: "Cargo",
    setup: [{ uses: "taiki-e/install-action@v2", with: { tool: "cargo-llvm-cov" } }],
    commands: ["rustup component add llvm-tools", "cargo llvm-cov --workspace --lcov --output-path lcov.info"],
    sources: "*.rs",
    suites: [{ report: "lcov.info", testCommand: "cargo test --workspace" }],
  };
};

export const dotnet: Stack = (folder) => {
  const solution = folder.paths.find((path) => /^[\w.-]+\.slnx?$/.test(path));
  if (!solution) return null;
  const [projects, settings] = [folder.textOf(/\.(csproj|props)$/), folder.read("global.json")];
  const version: SetupStep["with"] = folder.has("global.json")
    ? { "global-json-file": folder.fromRoot("global.json") }
    : { "dotnet-version": "10.x" };
  const recipe = (testCommand: string, flags: string, report: string) => ({
    name: ".NET",
    setup: [{ uses: "actions/setup-dotnet@v5", with: version }],
    commands: [`${testCommand} ${flags}`],
    sources: "*.{cs,fs,vb}",
    suites: [{ report, testCommand }],
  });
  const isNative = settings.includes("Microsoft.Testing.Platform");
  if (!isNative && !/<TestingPlatformDotnetTestSupport>true|MSTest\.Sdk|"TUnit"/.test(projects))
    return projects.includes("coverlet.collector")
      ? recipe(`dotnet test ${solution}`, '--collect "XPlat Code Coverage"', "**/TestResults/*/coverage.cobertura.xml")
      : { name: ".NET", advice: "Add the `coverlet.collector` package to the test projects." };

  // Microsoft Testing Platform runs no collectors. MSTest's SDK and TUnit bring its own extension along.
  if (!/Microsoft\.Testing\.Extensions\.CodeCoverage|MSTest\.Sdk|"TUnit"/.test(projects))
    return {
      name: ".NET",
      advice: "Add the `Microsoft.Testing.Extensions.CodeCoverage` package to the test projects.",
    };
  const flags = `${isNative ? "" : "-- "}--coverage --coverage-output-format cobertura`;
  return recipe(`dotnet test ${isNative ? "--solution " : ""}${solution}`, flags, "**/TestResults/*.cobertura.xml");
};

export const ruby: Stack = (folder) => {
  const suite = folder.paths.find((path) => /^(spec\/.*_spec|test\/.*(?:test|spec).*)\.rb$/.test(path));
  if (!folder.has("Gemfile") || !suite) return null;
  const helpers = folder.textOf(/^(spec|test)\/\w*helper\.rb$/);
  if (!helpers.includes("simplecov")) return { name: "Ruby", advice: "Start SimpleCov at the top of the test helper." };
  const runner = suite.startsWith("spec/") ? "rspec" : folder.has("bin/rails") ? "rails test" : "rake test";
  const guard = /^\s*if ENV\W+(?:[a-z]+\W+)?([A-Z_]+)\W*\n\s*require\W+simplecov/m.exec(helpers)?.[1];
  const version = folder.has(".ruby-version") ? "default" : "ruby";
  return {
    name: "Ruby",
    setup: [
      { uses: "ruby/setup-ruby@v1", with: { "ruby-version": version, "working-directory": folder.fromRoot(".") } },
    ],
    commands: ["bundle install", `${guard ? `${guard}=true ` : ""}bundle exec ${runner}`],
    sources: "*.rb",
    suites: [
      {
        report: "coverage/.resultset.json",
        testCommand: `bundle exec ${runner}${runner.startsWith("rake") ? "" : " {tests}"}`,
      },
    ],
  };
};

export const php: Stack = (folder) => {
  const config = folder.textOf(/^phpunit(\.dist)?\.xml(\.dist)?$/);
  if (!folder.has("composer.json") || !config) return null;
  if (!/<(source|coverage|whitelist)\b/.test(config))
    return { name: "PHP", advice: "Name the source folders under `<source>` in PHPUnit's configuration." };
  const runner = folder.textOf(/^composer\.json$/).includes('"pestphp/pest"') ? "pest" : "phpunit";
  return {
    name: "PHP",
    setup: [{ uses: "shivammathur/setup-php@v2", with: { "php-version": "latest", coverage: "pcov" } }],
    commands: [
      "composer install --no-interaction",
      `vendor/bin/${runner} --coverage-clover clover.xml --log-junit junit.xml`,
    ],
    sources: "*.php",
    suites: [{ report: "clover.xml", results: "junit.xml", testCommand: `vendor/bin/${runner} --no-coverage` }],
  };
};

export const dart: Stack = (folder) => {
  if (!folder.has("pubspec.yaml") || !folder.paths.some((path) => path.startsWith("test/"))) return null;
  const tested = (program: string) => ({
    sources: "*.dart",
    suites: [{ report: "coverage/lcov.info", testCommand: `${program} test {tests}` }],
  });
  if (/sdk:\s*flutter/.test(folder.textOf(/^pubspec\.yaml$/)))
    return {
      name: "Flutter",
      setup: [{ uses: "subosito/flutter-action@v2" }],
      commands: ["flutter test --coverage"],
      ...tested("flutter"),
    };
  return {
    name: "Dart",
    setup: [{ uses: "dart-lang/setup-dart@v1" }],
    commands: ["dart pub get", "dart pub global activate coverage", "dart pub global run coverage:test_with_coverage"],
    ...tested("dart"),
  };
};
