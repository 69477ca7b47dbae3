// The stacks that have one usual way to measure coverage.
import type { Stack } from "../stack.js";
import { cacheStep, installing, placeOf } from "../stack.js";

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
    prepare: installing("gcovr"),
    sources: "*.{c,cc,cpp,cxx,h,hh,hpp}",
    testSetups: [
      {
        coverageCommand: [
          `cmake -B build -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=--coverage -DCMAKE_CXX_FLAGS=--coverage${wanted.join("")}`,
          "cmake --build build --parallel 4",
          "ctest --test-dir build --output-on-failure --output-junit junit.xml",
          "gcovr --exclude build/ --gcov-ignore-parse-errors --xml coverage.xml",
        ].join("\n"),
        report: "coverage.xml",
        results: "build/junit.xml",
        testCommand: "cmake --build build --parallel 4 && ctest --test-dir build --output-on-failure",
      },
    ],
  };
};

export const rust: Stack = (folder) => {
  if (!folder.has("Cargo.toml")) return null;
  const hasMembers = folder.packages.some((each) => each.ecosystem === "cargo" && each.workspace === placeOf(folder));
  return {
    name: "Cargo",
    setup: [
      { uses: "Swatinem/rust-cache@v2", with: { workspaces: folder.fromRoot(".") } },
      { uses: "taiki-e/install-action@v2", with: { tool: "cargo-llvm-cov" } },
    ],
    // cargo-llvm-cov builds in a folder of its own, so the revert check would otherwise compile every dependency.
    prepare: ["rustup component add llvm-tools", "cargo test --workspace --no-run"],
    sources: "*.rs",
    testSetups: [
      {
        coverageCommand: "cargo llvm-cov --workspace --lcov --output-path lcov.info",
        report: "lcov.info",
        testCommand: hasMembers ? "cd {package} && cargo test" : "cargo test --workspace",
      },
    ],
  };
};

export const dotnet: Stack = (folder) => {
  const solution = folder.paths.find((path) => /^[\w.-]+\.slnx?$/.test(path));
  if (!solution) return null;
  const [projects, settings] = [folder.textOf(/\.(csproj|props)$/), folder.read("global.json")];
  const version: Record<string, string> = folder.has("global.json")
    ? { "global-json-file": folder.fromRoot("global.json") }
    : { "dotnet-version": "10.x" };
  const recipe = (testCommand: string, flags: string, report: string) => ({
    name: ".NET",
    setup: [{ uses: "actions/setup-dotnet@v6", with: version }, cacheStep("nuget", "~/.nuget/packages", "**/*proj")],
    prepare: [],
    sources: "*.{cs,fs,vb}",
    testSetups: [{ coverageCommand: `${testCommand} ${flags}`, report, testCommand }],
  });
  const isNative = settings.includes("Microsoft.Testing.Platform");
  if (!isNative && !/<TestingPlatformDotnetTestSupport>true|MSTest\.Sdk|"TUnit"/.test(projects))
    return projects.includes("coverlet.collector")
      ? recipe(`dotnet test ${solution}`, '--collect "XPlat Code Coverage"', "**/TestResults/*/coverage.cobertura.xml")
      : { name: ".NET", advice: "Add the `coverlet.collector` package to the test projects." };

  // Microsoft Testing Platform needs its coverage extension in place of a data collector. MSTest's SDK and TUnit include it.
  if (!/Microsoft\.Testing\.Extensions\.CodeCoverage|MSTest\.Sdk|"TUnit"/.test(projects))
    return {
      name: ".NET",
      advice: "Add the `Microsoft.Testing.Extensions.CodeCoverage` package to the test projects.",
    };
  const flags = `${isNative ? "" : "-- "}--coverage --coverage-output-format cobertura`;
  return recipe(`dotnet test ${isNative ? "--solution " : ""}${solution}`, flags, "**/TestResults/*.cobertura.xml");
};

export const ruby: Stack = (folder) => {
  const firstTest = folder.paths.find((path) => /^(spec\/.*_spec|test\/.*(?:test|spec).*)\.rb$/.test(path));
  if (!folder.has("Gemfile") || !firstTest) return null;
  const helpers = folder.textOf(/^(spec|test)\/\w*helper\.rb$/);
  if (!helpers.includes("simplecov")) return { name: "Ruby", advice: "Start SimpleCov at the top of the test helper." };
  const runner = firstTest.startsWith("spec/") ? "rspec" : folder.has("bin/rails") ? "rails test" : "rake test";
  const guard = /^\s*if ENV\W+(?:[a-z]+\W+)?([A-Z_]+)\W*\n\s*require\W+simplecov/m.exec(helpers)?.[1];
  const version = folder.has(".ruby-version") ? "default" : "ruby";
  return {
    name: "Ruby",
    setup: [
      {
        uses: "ruby/setup-ruby@v1",
        with: { "ruby-version": version, "working-directory": folder.fromRoot("."), "bundler-cache": "true" },
      },
    ],
    prepare: ["bundle install"],
    sources: "*.rb",
    testSetups: [
      {
        coverageCommand: `${guard ? `${guard}=true ` : ""}bundle exec ${runner}`,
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
    setup: [
      { uses: "shivammathur/setup-php@v2", with: { "php-version": "latest", coverage: "pcov" } },
      cacheStep("composer", "~/.cache/composer", "**/composer.*"),
    ],
    prepare: ["composer install --no-interaction"],
    sources: "*.php",
    testSetups: [
      {
        coverageCommand: `vendor/bin/${runner} --coverage-clover clover.xml --log-junit junit.xml`,
        report: "clover.xml",
        results: "junit.xml",
        testCommand: `vendor/bin/${runner} --no-coverage`,
      },
    ],
  };
};

export const dart: Stack = (folder) => {
  if (!folder.has("pubspec.yaml") || !folder.paths.some((path) => path.startsWith("test/"))) return null;
  const cache = cacheStep("pub", "~/.pub-cache", "**/pubspec.*");
  const tested = (program: string, coverageCommand: string) => ({
    sources: "*.dart",
    testSetups: [{ coverageCommand, report: "coverage/lcov.info", testCommand: `${program} test {tests}` }],
  });
  if (/sdk:\s*flutter/.test(folder.textOf(/^pubspec\.yaml$/)))
    return {
      name: "Flutter",
      setup: [{ uses: "subosito/flutter-action@v2" }, cache],
      prepare: [],
      ...tested("flutter", "flutter test --coverage"),
    };
  return {
    name: "Dart",
    setup: [{ uses: "dart-lang/setup-dart@v1" }, cache],
    prepare: ["dart pub get", "dart pub global activate coverage"],
    ...tested("dart", "dart pub global run coverage:test_with_coverage"),
  };
};
