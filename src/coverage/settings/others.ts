// The settings of SimpleCov and PHPUnit.
import { posix } from "node:path";
import { XMLParser } from "fast-xml-parser";
import * as z from "zod";
import { glob, type Pattern, regex, type Tool } from "./tool.js";

/** A string, a list of words, or a regular expression. */
const RUBY_LITERAL =
  /"(?<double>[^"#]*)"|'(?<single>[^']*)'|%w[[(](?<words>[^\])]*)|%r\{(?<braced>[^}]*)\}|\/(?<slashed>(?:\\.|[^/\\\n])+)\//g;

function filtersIn(call: string): Pattern[] {
  return [...call.matchAll(RUBY_LITERAL)].flatMap(({ groups: { double, single, words, braced, slashed } = {} }) => {
    const source = braced ?? slashed;
    if (source) return regex(source, source.replace("\\A", "^").replace(/\\z/i, "$"), "/");
    const parts = words?.split(/\s+/) ?? [double ?? single ?? ""];
    return parts.filter(Boolean).map((text) => ({ text, fits: (path: string) => `/${path}`.includes(text) }));
  });
}

export const simpleCov: Tool = {
  family: "ruby",
  files: /^(?:\.simplecov|(?:spec|test|rails)_helper\.rb)$/,
  mentions: /SimpleCov/,
  async read(text) {
    const calls = (name: string): string[] =>
      Array.from(text.matchAll(new RegExp(`^[^#\\n]*\\b${name}\\b(?![ (]*(?:do|\\{))(.*)`, "gm")), ([, rest = ""]) =>
        rest.replace(/\s#(?!\{).*/, ""),
      );
    const floors = calls("minimum_coverage").flatMap((call) => [...call.matchAll(/(?:(\w+): *)?([\d.]+)/g)]);
    return {
      include: [],
      exclude: calls("add_filter").flatMap(filtersIn),
      floors: Object.fromEntries(floors.map(([, kind = "line", value]) => [`minimum_coverage ${kind}`, Number(value)])),
    };
  },
};

const withAffixes = z.object({ "#text": z.string(), prefix: z.string().default(""), suffix: z.string().default("") });
/** The `prefix` and `suffix` of a `<directory>` filter the names of the files in it. */
const entry = withAffixes.transform(({ "#text": path, prefix, suffix }) =>
  prefix || suffix ? posix.join(path, "**", `${prefix}*${suffix}`) : path,
);
const entries = z.array(z.union([z.string(), entry])).catch([]);
const places = z.object({ directory: entries, file: entries });
const listed = z.array(places).catch([]);
/** The element is `source` since PHPUnit 10, `coverage` in 9, and `whitelist` before. */
const source = z.array(places.extend({ include: listed, exclude: listed })).catch([]);
const phpunitXml = z.object({
  phpunit: z.array(z.object({ source, coverage: source, filter: z.array(z.object({ whitelist: source })).catch([]) })),
});

export const phpUnit: Tool = {
  family: "php",
  files: /^phpunit(?:\.dist)?\.xml(?:\.dist)?$/,
  mentions: /<(?:source|coverage|whitelist)\b/,
  async read(text) {
    const parser = new XMLParser({
      isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
      ignoreAttributes: (name) => name !== "prefix" && name !== "suffix",
      attributeNamePrefix: "",
      parseTagValue: false,
      processEntities: false,
    });
    const roots = phpunitXml.parse(parser.parse(text)).phpunit;
    const all = roots.flatMap((root) => [
      ...root.source,
      ...root.coverage,
      ...root.filter.flatMap(({ whitelist }) => whitelist),
    ]);
    const patternsOf = ({ directory, file }: z.output<typeof places>): Pattern[] =>
      [...directory, ...file].map((text) => ({
        ...glob(`./${text.replace(/^\.(?:\/|$)/, "")}`),
        text,
      }));
    return {
      include: all.flatMap((each) => [each, ...each.include]).flatMap(patternsOf),
      exclude: all.flatMap(({ exclude }) => exclude).flatMap(patternsOf),
      floors: {},
    };
  },
};
