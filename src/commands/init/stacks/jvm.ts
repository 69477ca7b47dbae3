// Maven and Gradle builds.
import type { Stack } from "../stack.js";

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
