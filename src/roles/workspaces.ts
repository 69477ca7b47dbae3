// The packages of a monorepo, and which of them depend on which, as their manifests declare it.
import { posix } from "node:path";
import { minimatch } from "minimatch";
import { parse as parseToml } from "smol-toml";
import yaml from "yaml";
import * as z from "zod";
import type { Workspace } from "../git/workspace.js";
import { groupBy, highest } from "../util/collections.js";
import { fileNameOf, inFolder, isWithin, sharedDepth } from "../util/paths.js";
import { compareText, parseJson } from "../util/text.js";

export type Ecosystem = "npm" | "python" | "go" | "cargo";

export interface Package {
  /** "" at the top of the repository. */
  folder: string;
  ecosystem: Ecosystem;
  /** The name by which other packages ask for it. */
  name: string | null;
  /** The folder of the workspace that lists it as a member. Null for a package that stands alone, and for the top of a workspace. */
  workspace: string | null;
  /** The packages that it names as dependencies of any kind, those for development included. */
  dependencies: Package[];
}

interface Manifest {
  name: string | undefined;
  requires: string[];
  /** For the top of a workspace, globs for its members' folders. One that starts with `!` excludes. */
  members: string[];
  /** It lists members and is no package itself, as a `go.work` without a `go.mod`. */
  isOnlyList?: boolean;
}

/** The text of a file in the package's folder; null if there is none. */
type Read = (name: string) => string | null;

/** A manifest that cannot be parsed still marks a package, of which nothing more is known. */
const READERS: { ecosystem: Ecosystem; files: string[]; read(read: Read): Manifest | null }[] = [
  { ecosystem: "npm", files: ["package.json"], read: readNpm },
  { ecosystem: "python", files: ["pyproject.toml", "setup.py"], read: readPython },
  { ecosystem: "go", files: ["go.mod", "go.work"], read: readGo },
  { ecosystem: "cargo", files: ["Cargo.toml"], read: readCargo },
];

const parseYaml = (source: string): unknown => yaml.parse(source, { logLevel: "error" });

const PARSERS = new Map<string, (source: string) => unknown>([
  ["package.json", parseJson],
  ["pnpm-workspace.yaml", parseYaml],
  ["pyproject.toml", parseToml],
  ["Cargo.toml", parseToml],
]);

const INSTALLED = /(?:^|\/)(?:node_modules|site-packages|vendor)\//;

/** Every package of the repository, by folder. A folder with the manifests of two ecosystems is two packages. */
export function findPackages(files: Pick<Workspace, "paths" | "read">): Package[] {
  return READERS.flatMap(({ ecosystem, files: names, read }) => {
    const paths = files.paths.filter((path) => names.includes(fileNameOf(path).name) && !INSTALLED.test(path));
    const manifests = [...new Set(paths.map((path) => fileNameOf(path).folder))].flatMap((folder) => {
      const manifest = read((name) => readManifest(files, inFolder(folder, name)));
      return manifest ? { ...manifest, folder } : [];
    });
    return linkPackages(ecosystem, manifests);
  }).sort((a, b) => compareText(a.folder, b.folder));
}

/** The manifests that cannot be parsed, so that `findPackages` knows neither their members nor their dependencies. */
export function findBrokenManifests(files: Pick<Workspace, "paths" | "read">): string[] {
  return files.paths.filter((path) => {
    const parse = PARSERS.get(fileNameOf(path).name);
    const source = parse && !INSTALLED.test(path) ? readManifest(files, path) : null;
    return parse && source !== null && parseOrNothing(parse, source) === undefined;
  });
}

/** The parsers take a lone CR for no line break. */
const readManifest = (files: Pick<Workspace, "read">, path: string): string | null =>
  files.read(path)?.replace(/\r\n?/g, "\n") ?? null;

/** The innermost package that holds a path. Pass one ecosystem's packages to ask within that ecosystem. */
export function packageAt(packages: readonly Package[], path: string): Package | undefined {
  const around = packages.filter(({ folder }) => isWithin(folder, path));
  return highest(around, ({ folder }) => folder.length)[0];
}

/** Some packages and all that depend on them, directly or not, in the order of `packages`. */
export function withDependents(packages: readonly Package[], changed: readonly Package[]): Package[] {
  const reached = new Set(changed);
  // A set's iterator also visits what is added on the way.
  for (const used of reached) for (const user of packages) if (user.dependencies.includes(used)) reached.add(user);
  return packages.filter((each) => reached.has(each));
}

/** Some packages and all that they depend on, each after its dependencies, as far as a cycle allows. */
export function withDependencies(packages: readonly Package[]): Package[] {
  const [seen, ordered] = [new Set<Package>(), [] as Package[]];
  const visit = (each: Package): void => {
    if (seen.has(each)) return;
    seen.add(each);
    for (const dependency of each.dependencies) visit(dependency);
    ordered.push(each);
  };
  for (const each of packages) visit(each);
  return ordered;
}

function linkPackages(ecosystem: Ecosystem, manifests: readonly (Manifest & { folder: string })[]): Package[] {
  const tops = manifests.filter(({ members }) => members.length > 0).sort((a, b) => b.folder.length - a.folder.length);
  const entries = manifests
    .filter(({ isOnlyList }) => !isOnlyList)
    .map(({ folder, name = null, requires }) => {
      const workspace = tops.find((top) => listsMember(top, folder))?.folder ?? null;
      const found: Package = { folder, ecosystem, name, workspace, dependencies: [] };
      return { found, requires };
    });
  const byName = groupBy(
    entries.map(({ found }) => found),
    ({ name }) => name,
  );
  for (const { found, requires } of entries)
    found.dependencies = [...new Set(requires)].flatMap((name) =>
      // A fixture or a template may have the name of a real package.
      highest(
        byName.get(name)?.filter((other) => other !== found) ?? [],
        ({ workspace }) => Number(workspace === (found.workspace ?? found.folder)),
        ({ folder }) => sharedDepth(`${folder}/`, `${found.folder}/`),
      ),
    );
  return entries.map(({ found }) => found);
}

function listsMember(top: Manifest & { folder: string }, folder: string): boolean {
  if (folder === top.folder) return false;
  const fits = (glob: string, path: string): boolean => {
    const pattern = posix.join(top.folder.replace(/[^\w/]/g, "\\$&"), glob.replaceAll("\\", "/")).replace(/\/$/, "");
    return minimatch(path.normalize("NFC"), pattern.normalize("NFC"), { nonegate: true, nocomment: true });
  };
  // `!**/test/**` excludes the folder `test` itself, which only its manifest's path shows.
  const excludes = (glob: string): boolean => fits(glob, folder) || (glob.endsWith("**") && fits(glob, `${folder}/x`));
  return (
    top.members.some((glob) => !glob.startsWith("!") && fits(glob, folder)) &&
    !top.members.some((glob) => glob.startsWith("!") && excludes(glob.slice(1)))
  );
}

const text = z.string().optional().catch(undefined);
const texts = z
  .array(z.unknown())
  .catch([])
  .transform((items) => items.filter((item) => typeof item === "string"));
const tableOf = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value).catch({});
/** An object that may be missing or be of another type. Each of its fields must have a fallback. */
const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((value) => (typeof value === "object" && value && !Array.isArray(value) ? value : {}), z.object(shape));
const memberList = section({ members: texts, exclude: texts }).transform(({ members, exclude }) => [
  ...members,
  ...exclude.map((glob) => `!${glob}`),
]);

function parseOrNothing(parse: (source: string) => unknown, source: string | null): unknown {
  try {
    return source === null ? undefined : parse(source);
  } catch {
    return undefined;
  }
}

const npmSchema = section({
  name: text,
  scripts: tableOf(text),
  workspaces: z.preprocess(
    (value) => (Array.isArray(value) ? { packages: value } : value),
    section({ packages: texts }),
  ),
  dependencies: tableOf(text),
  devDependencies: tableOf(text),
  peerDependencies: tableOf(text),
  optionalDependencies: tableOf(text),
});

function readNpm(read: Read): Manifest | null {
  const json = parseJson(read("package.json") ?? "");
  const { name, scripts, workspaces, ...kinds } = npmSchema.parse(json);
  const pnpm = section({ packages: texts }).parse(parseOrNothing(parseYaml, read("pnpm-workspace.yaml")));
  const members = pnpm.packages.length > 0 ? pnpm.packages : workspaces.packages;
  // `"core": "workspace:@shop/core@*"` asks for `@shop/core` under another name.
  const requires = Object.values(kinds)
    .flatMap((kind) => Object.entries(kind))
    .map(([alias, range = ""]) => /^workspace:(@?[^@]+)@/.exec(range)?.[1] ?? alias);
  // A file with no more than `"type": "module"` tells Node how to load a folder, and is no package.
  const isMarker = json !== undefined && !name && members.length + requires.length + Object.keys(scripts).length === 0;
  return isMarker ? null : { name, requires, members };
}

const poetryGroup = section({ dependencies: tableOf(z.unknown()) });
const pythonSchema = section({
  project: section({ name: text, dependencies: texts, "optional-dependencies": tableOf(texts) }),
  "dependency-groups": tableOf(texts),
  tool: section({
    uv: section({ workspace: memberList, "dev-dependencies": texts }),
    poetry: section({
      name: text,
      dependencies: tableOf(z.unknown()),
      "dev-dependencies": tableOf(z.unknown()),
      group: tableOf(poetryGroup),
    }),
  }),
});

function readPython(read: Read): Manifest | null {
  // Beside `__init__.py`, `setup.py` is a module like any other.
  if (read("pyproject.toml") === null && read("__init__.py") !== null) return null;
  const { project, tool, ...rest } = pythonSchema.parse(parseOrNothing(parseToml, read("pyproject.toml")));
  const { poetry, uv } = tool;
  const [script, config] = [read("setup.py") ?? "", read("setup.cfg") ?? ""];
  const name = project.name ?? poetry.name ?? /\bname\s*=\s*["']?([\w.-]+)/.exec(`${config}\n${script}`)?.[1];
  const poetryTables = [poetry, ...Object.values(poetry.group)].map(({ dependencies }) => dependencies);
  const requirements = [
    ...project.dependencies,
    ...Object.values(project["optional-dependencies"]).flat(),
    ...Object.values(rest["dependency-groups"]).flat(),
    ...uv["dev-dependencies"],
    ...[...poetryTables, poetry["dev-dependencies"]].flatMap(Object.keys),
    // A script cannot be run here. Whatever it quotes may be a requirement, and counts only if it names a package.
    ...(script.match(/(?<=["'])\w[^"'\n]*/g) ?? []),
    ...(config.match(/(?<=^[ \t]+|requires\s*=\s*)\w.*/gm) ?? []),
    ...(read("requirements.txt")?.split("\n") ?? []),
  ];
  return { name: name && pythonName(name), requires: requirements.map(pythonName), members: uv.workspace };
}

/** `Shop_Core[fast]>=1` asks for `shop-core`. */
const pythonName = (requirement: string): string =>
  (/^[\w.-]*/.exec(requirement.trim())?.[0] ?? "").toLowerCase().replace(/[-_.]+/g, "-");

function readGo(read: Read): Manifest {
  const module = read("go.mod") ?? "";
  return {
    name: goDirective(module, "module")[0],
    requires: goDirective(module, "require"),
    members: goDirective(read("go.work") ?? "", "use"),
    isOnlyList: read("go.mod") === null,
  };
}

/** The first word of each entry, as in `require a v1` or in a block `require ( … )`. */
function goDirective(source: string, keyword: string): string[] {
  const directive = new RegExp(`^\\s*${keyword}\\b[ \\t]*(?:\\(([^)]*)\\)|(.+))`, "gm");
  return Array.from(source.replace(/\/\/.*/g, "").matchAll(directive), ([, block, line]) => block ?? line ?? "")
    .flatMap((entries) => entries.split("\n"))
    .flatMap((entry) => /^\s*(?:"([^"]+)"|(\S+))/.exec(entry)?.slice(1).join("") ?? []);
}

const crates = tableOf(section({ package: text }));
const cargoKinds = { dependencies: crates, "dev-dependencies": crates, "build-dependencies": crates };
const cargoSchema = section({
  package: section({ name: text }),
  workspace: memberList,
  target: tableOf(section(cargoKinds)),
  ...cargoKinds,
});

function readCargo(read: Read): Manifest {
  const {
    package: own,
    workspace,
    target,
    ...kinds
  } = cargoSchema.parse(parseOrNothing(parseToml, read("Cargo.toml")));
  const requires = [kinds, ...Object.values(target)]
    .flatMap((each) => Object.values(each))
    .flatMap((kind) => Object.entries(kind))
    .map(([alias, crate]) => crate.package ?? alias);
  return { name: own.name, requires, members: workspace };
}
