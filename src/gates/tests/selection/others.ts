// Which tests pytest, RSpec, PHPUnit, Maven and Gradle are told to run.
import { parse as parseToml } from "smol-toml";
import { record } from "../../../coverage/settings/javascript.js";
import { readIniSection } from "../../../coverage/settings/python.js";
import { glob, type Pattern, someStrings } from "../../../coverage/settings/tool.js";
import { filtersIn, type Selector, valuesOfFlags } from "./selector.js";

const atTop = (path: string): Pattern => glob(`./${path.replace(/^\.(?:\/|$)/, "")}`);
const capturesOf = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, found = ""]) => found.trim());

/** Each setting as one line, as an INI file has it. */
function pytestSettings(text: string, name: string): Map<string, string> {
  if (!name.endsWith(".toml")) return new Map(readIniSection(text, ["pytest", "tool:pytest"]));
  const data = record.parse(parseToml(text));
  const table = record.parse(record.parse(data.tool).pytest ?? data.pytest);
  const asLine = (value: unknown): string =>
    typeof value === "string"
      ? value
      : someStrings
          .parse(value)
          .map((item) => (/^[^-].* /.test(item) ? `"${item}"` : item))
          .join(" ");
  return new Map(Object.entries(record.parse(table.ini_options ?? table)).map(([key, value]) => [key, asLine(value)]));
}

const pytest: Selector = {
  family: "python",
  files: /^(?:pytest\.(?:ini|toml)|pyproject\.toml|tox\.ini|setup\.cfg)$/,
  async read(text, name) {
    const settings = pytestSettings(text, name);
    if (settings.size === 0) return undefined;
    const listOf = (key: string): string[] => settings.get(key)?.split(/\s+/).filter(Boolean) ?? [];
    const flags = settings.get("addopts") ?? "";
    const names = listOf("python_files").map((pattern) => glob(`**/${pattern}`));
    const otherNames = {
      text: "python_files",
      fits: (path: string) => names.length > 0 && !names.some(({ fits }) => fits(path)),
    };
    return {
      include: listOf("testpaths").map(atTop),
      exclude: [
        ...valuesOfFlags(flags, "--ignore").map(atTop),
        ...[...valuesOfFlags(flags, "--ignore-glob"), ...listOf("norecursedirs")].map((pattern) =>
          glob(`**/${pattern}`),
        ),
        otherNames,
      ],
      filters: filtersIn(flags, "-k|-m|--deselect"),
    };
  },
};

/** It narrows what pytest's configuration selects. A list that is filled under a condition is for one platform. */
export const conftest: Selector = {
  family: "python",
  files: /^conftest\.py$/,
  async read(text) {
    const lists = capturesOf(
      text.replace(/#.*/g, ""),
      /^collect_ignore(?:_glob)?(?: *\+?= *\[|\.(?:append|extend)\()([^\])]*)/gm,
    );
    return {
      include: [],
      exclude: lists.flatMap((list) => capturesOf(list, /["']([^"']+)["']/g)).map(atTop),
      filters: [],
    };
  },
};

const rspec: Selector = {
  family: "ruby",
  files: /^\.rspec$/,
  read: async (text) => ({
    include: valuesOfFlags(text, "--pattern|-P").map(glob),
    exclude: valuesOfFlags(text, "--exclude-pattern")
      .flatMap((list) => list.split(/,(?![^{]*\})/))
      .map(glob),
    filters: filtersIn(text, "--tag|--example"),
  }),
};

const withoutXmlComments = (text: string): string => text.replace(/<!--[\s\S]*?-->/g, "");

const phpUnit: Selector = {
  family: "php",
  files: /^phpunit(?:\.dist)?\.xml(?:\.dist)?$/,
  async read(written) {
    const text = withoutXmlComments(written);
    const suites = capturesOf(text, /<testsuite\s[^>]*>([\s\S]*?)<\/testsuite>/g).map((suite) => ({
      include: capturesOf(suite, /<(?:directory|file)\b[^>]*>([^<]*)/g).map(atTop),
      exclude: capturesOf(suite, /<exclude>([^<]*)/g).map(atTop),
    }));
    const fits = (path: string): boolean =>
      suites.some(
        ({ include, exclude }) => include.some((each) => each.fits(path)) && !exclude.some((each) => each.fits(path)),
      );
    const groups = capturesOf(text, /<groups>[\s\S]*?<exclude>([\s\S]*?)<\/exclude>/g).flatMap((list) =>
      capturesOf(list, /(<group>[^<]*<\/group>)/g),
    );
    return { include: suites.length > 0 ? [{ text: "testsuites", fits }] : [], exclude: [], filters: groups };
  },
};

/** A class is named by its path, with or without an extension. */
const classPattern = (pattern: string): Pattern => glob(`**/${pattern.replace(/\.(?:java|class|kt|\*)$/, "")}{,.*}`);

const surefire: Selector = {
  family: "jvm",
  files: /^pom\.xml$/,
  async read(written) {
    const text = withoutXmlComments(written).replace(/<profiles>[\s\S]*<\/profiles>/, "");
    const [plugin = ""] = capturesOf(text, /maven-surefire-plugin([\s\S]*?)<\/plugin>/g);
    // Failsafe runs what Surefire leaves to it.
    const excluded = text.includes("maven-failsafe-plugin") ? [] : capturesOf(plugin, /<exclude>([^<]*)/g);
    const filters = capturesOf(
      text,
      /(<(?:skipTests|maven\.test\.skip)>true<\/[\w.]+>|<excludedGroups>[^<]+<\/excludedGroups>)/g,
    );
    return { include: [], exclude: excluded.map(classPattern), filters };
  },
};

const gradle: Selector = {
  family: "jvm",
  files: /^build\.gradle(?:\.kts)?$/,
  async read(text) {
    const task = capturesOf(
      text.replace(/^\s*\/\/.*/gm, ""),
      /^(?:tasks\.)?(?:test|named(?:<Test>)?\(["']test["']\)|withType\W+Test\b.*?) *\{([\s\S]*?)^\}/gm,
    ).join("\n");
    const excluded = capturesOf(task, /^\s*exclude[ (]+["']([^"']+)/gm);
    return {
      include: [],
      exclude: excluded.map(classPattern),
      filters: capturesOf(task, /(exclude(?:Tags|TestsMatching)\b.*["']\)?)/g),
    };
  },
};

export const OTHER_SELECTORS = [pytest, rspec, phpUnit, surefire, gradle];
