// The licences of the packages whose code is in the bundle.
import { readdirSync, readFileSync } from "node:fs";

export function licencesOf(builds) {
  const outputs = builds.flatMap(({ metafile }) => Object.values(metafile.outputs));
  const bundled = outputs.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(bundled.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const entries = new Set([...folders].map(entryOf));
  return `The bundle holds code of these packages. The grammars' licences are in grammars/.\n\n${[...entries].sort().join("\n")}`;
}

function entryOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.sort().map((file) => readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n").trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const text =
    texts.join("\n\n") || `The package holds no licence text. Its author: ${author?.name ?? author ?? "not given"}.`;
  return `${"=".repeat(80)}\n${name} ${version} (${license})\n\n${text}\n`;
}
