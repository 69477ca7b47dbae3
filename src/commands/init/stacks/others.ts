// The stacks that have one usual way to measure coverage.
import type { SetupStep, Stack } from "../stack.js";

const JAVA = { uses: "actions/setup-java@v5", with: { distribution: "temurin", "java-version": "21" } };
const JACOCO = "org.jacoco:jacoco-maven-plugin:0.8.13";

export const maven: Stack = (folder) => {
  if (!folder.has("pom.xml")) return null;
  const mvn = folder.has("mvnw") ? "sh mvnw" : "mvn";
  // Named on the command line, the plugin needs no entry in the POM.
  const commands = [`${mvn} --batch-mode ${JACOCO}:prepare-agent verify ${JACOCO}:report`];
  return { name: "Maven", setup: [JAVA], commands, report: "**/target/site/jacoco/jacoco.xml" };
};

export const gradle: Stack = (folder) => {
  if (!folder.paths.some((path) => /^(build|settings)\.gradle(\.kts)?$/.test(path))) return null;
  const build = folder.textOf(/\.gradle(\.kts)?$/);
  const recipe = (tasks: string, report: string) => {
    const commands = [`${folder.has("gradlew") ? "sh gradlew" : "gradle"} ${tasks}`];
    return { name: "Gradle", setup: [JAVA], commands, report };
  };
  if (/kover/i.test(build)) return recipe("koverXmlReport", "**/build/reports/kover/report.xml");
  // JaCoCo's Gradle plugin writes no XML until it is told to.
  if (build.includes("jacocoTestReport") && /xml\.(required|enabled|isEnabled)(\.set\(|\s*=?\s*)true/.test(build))
    return recipe("test jacocoTestReport", "**/jacocoTestReport.xml");
  return { name: "Gradle", advice: "Apply Kover, or JaCoCo with `xml.required = true`." };
};

export const go: Stack = (folder) => {
  if (!folder.has("go.mod")) return null;
  return {
    name: "Go",
    setup: [{ uses: "actions/setup-go@v6", with: { "go-version-file": folder.fromRoot("go.mod") } }],
    // Without -coverpkg, a test counts only for its own package.
    commands: ["go test -coverpkg=./... -coverprofile=coverage.out ./..."],
    report: "coverage.out",
  };
};

export const rust: Stack = (folder) => {
  if (!folder.has("Cargo.toml")) return null;
  return {
    name: "Cargo",
    setup: [{ uses: "taiki-e/install-action@v2", with: { tool: "cargo-llvm-cov" } }],
    commands: ["rustup component add llvm-tools", "cargo llvm-cov --workspace --lcov --output-path lcov.info"],
    report: "lcov.info",
  };
};

export const dotnet: Stack = (folder) => {
  const solution = folder.paths.find((path) => /^[\w.-]+\.slnx?$/.test(path));
  if (!solution) return null;
  if (!folder.textOf(/\.(csproj|props)$/).includes("coverlet.collector"))
    return { name: ".NET", advice: "Add the `coverlet.collector` package to the test projects." };
  const version: SetupStep["with"] = folder.has("global.json")
    ? { "global-json-file": folder.fromRoot("global.json") }
    : { "dotnet-version": "10.x" };
  return {
    name: ".NET",
    setup: [{ uses: "actions/setup-dotnet@v5", with: version }],
    commands: [`dotnet test ${solution} --collect "XPlat Code Coverage"`],
    report: "**/TestResults/*/coverage.cobertura.xml",
  };
};

export const ruby: Stack = (folder) => {
  const suite = folder.paths.find((path) => /^(spec\/.*_spec|test\/.*test.*)\.rb$/.test(path));
  if (!folder.has("Gemfile") || !suite) return null;
  if (!folder.textOf(/^(spec|test)\/\w*helper\.rb$/).includes("simplecov"))
    return { name: "Ruby", advice: "Start SimpleCov at the top of the test helper." };
  const minitest = folder.has("bin/rails") ? "rails test" : "rake test";
  const version = folder.has(".ruby-version") ? "default" : "ruby";
  return {
    name: "Ruby",
    setup: [
      { uses: "ruby/setup-ruby@v1", with: { "ruby-version": version, "working-directory": folder.fromRoot(".") } },
    ],
    commands: ["bundle install", `bundle exec ${suite.startsWith("spec/") ? "rspec" : minitest}`],
    report: "coverage/.resultset.json",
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
    commands: ["composer install --no-interaction", `vendor/bin/${runner} --coverage-clover clover.xml`],
    report: "clover.xml",
  };
};

export const dart: Stack = (folder) => {
  if (!folder.has("pubspec.yaml") || !folder.paths.some((path) => path.startsWith("test/"))) return null;
  const report = "coverage/lcov.info";
  if (/sdk:\s*flutter/.test(folder.textOf(/^pubspec\.yaml$/)))
    return {
      name: "Flutter",
      setup: [{ uses: "subosito/flutter-action@v2" }],
      commands: ["flutter test --coverage"],
      report,
    };
  return {
    name: "Dart",
    setup: [{ uses: "dart-lang/setup-dart@v1" }],
    commands: ["dart pub get", "dart pub global activate coverage", "dart pub global run coverage:test_with_coverage"],
    report,
  };
};
