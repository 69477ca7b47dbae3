// Maven and Gradle.
import type { Folder, SetupStep, Stack } from "../stack.js";

const JACOCO = "org.jacoco:jacoco-maven-plugin:0.8.15";
const SOURCES = "*.{java,kt,scala,groovy}";

const DECLARED_VERSION =
  /(?:<(?:maven\.compiler\.(?:release|testRelease|source|target)|java\.version|release|source)>|<requireJavaVersion>(?:\s|<!--(?:(?!-->)[\s\S])*-->)*<version>\[?|(?:JavaLanguageVersion\.of|jvmToolchain)\(|(?:JavaVersion\.VERSION|JVM)_|sourceCompatibility\s*=\s*["']?)(?:1[._])?(\d+)/g;

/** JaCoCo passes its Java agent in the property `argLine`. If Surefire sets its own `<argLine>`, the agent is lost. */
const DROPS_AGENT = /maven-surefire-plugin(?:(?!<\/plugin>)[\s\S])*?<argLine>(?![^<]*[@$]\{)/;

/** @param least The oldest Java version that the build tool runs on. */
function javaFor(folder: Folder, build: string, least: number, cache: "maven" | "gradle"): SetupStep {
  const declared = Array.from(build.matchAll(DECLARED_VERSION), ([, version]) => Number(version));
  const file = [".java-version", ".sdkmanrc"].find(folder.has);
  const version: Record<string, string> = file
    ? { "java-version-file": folder.fromRoot(file) }
    : { "java-version": String(declared.length > 0 ? Math.max(least, ...declared) : 21) };
  return { uses: "actions/setup-java@v5", with: { distribution: "temurin", ...version, cache } };
}

export const maven: Stack = (folder) => {
  if (!folder.has("pom.xml")) return null;
  const mvn = `${folder.has("mvnw") ? "sh mvnw" : "mvn"} --batch-mode`;
  const build = folder.textOf(/(?:^|\/)pom\.xml$/);
  if (DROPS_AGENT.test(build))
    return {
      name: "Maven",
      advice: "Start Surefire's `<argLine>` with `@{argLine}`, and give that property an empty default.",
    };
  return {
    name: "Maven",
    // Java 8 has no `--release`.
    setup: [javaFor(folder, build, /[.<]release>/.test(build) ? 11 : 8, "maven")],
    prepare: [],
    sources: SOURCES,
    testSetups: [
      {
        // Named on the command line, the plugin needs no entry in the POM.
        coverageCommand: `${mvn} ${JACOCO}:prepare-agent verify ${JACOCO}:report`,
        report: "**/target/site/jacoco/jacoco.xml",
        results: "**/target/surefire-reports/TEST-*.xml",
        testCommand: `${mvn} test -Dsurefire.failIfNoSpecifiedTests=false -Dtest={classes}`,
      },
    ],
  };
};

export const gradle: Stack = (folder) => {
  if (!folder.paths.some((path) => /^(build|settings)\.gradle(\.kts)?$/.test(path))) return null;
  const build = folder.textOf(/\.gradle(\.kts)?$/);
  const program = folder.has("gradlew") ? "sh gradlew" : "gradle";
  const isOld = /gradle-[1-8]\./.test(folder.read("gradle/wrapper/gradle-wrapper.properties"));
  // In a multi-project build, `--tests` fails in each subproject that lacks the named class, so all tests run there.
  const testCommand = /^\s*include\b/m.test(build) ? `${program} test` : `${program} test --tests {classes}`;
  const recipe = (tasks: string, report: string) => ({
    name: "Gradle",
    setup: [javaFor(folder, build, isOld ? 8 : 17, "gradle")],
    prepare: [],
    sources: SOURCES,
    testSetups: [
      {
        coverageCommand: `${program} ${tasks} --continue`,
        report,
        results: "**/build/test-results/**/TEST-*.xml",
        testCommand,
      },
    ],
  });
  if (/kover/i.test(build)) return recipe("koverXmlReport", "**/build/reports/kover/report.xml");
  // JaCoCo's Gradle plugin writes no XML until it is told to.
  if (build.includes("jacocoTestReport") && /xml\.(required|enabled|isEnabled)(\.set\(|\s*=?\s*)true/.test(build))
    return recipe("test jacocoTestReport", "**/jacocoTestReport.xml");
  return { name: "Gradle", advice: "Apply Kover, or JaCoCo with `xml.required = true`." };
};
