// Builds all the variants of some files into one text each, behind numbered switches.
import { languageOf } from "../languages/registry.js";
import type { ServedSources } from "../runners/protocol.js";
import type { Node } from "../syntax/node.js";
import { withTrees } from "../syntax/parser.js";
import { fileNameOf } from "../util/paths.js";
import { goDialect, pseudoFileOf } from "./go.js";
import { javascriptDialect } from "./javascript.js";
import { pythonDialect } from "./python.js";
import type { Dialect, Site, SourceFile, Wrapper } from "./site.js";
import { PROBE_FOLDER } from "./site.js";

const DIALECTS: Record<string, Dialect> = {
  javascript: javascriptDialect,
  typescript: javascriptDialect,
  tsx: javascriptDialect,
  python: pythonDialect,
  go: goDialect,
};

export interface SourceSites {
  path: string;
  text: string;
  sites: readonly Site[];
}

interface Switch {
  id: number;
  site: Site;
  wrapper: Wrapper;
  line: number;
  endLine: number;
}

interface InstrumentedFile {
  source: SourceFile;
  dialect: Dialect;
  loadId: number;
  frame: Wrapper[];
  switches: Switch[];
}

export interface Build {
  /** The texts to write, by path. */
  written: ReadonlyMap<string, string>;
  served: ServedSources;
}

export class Instrumented {
  private readonly files = new Map<string, InstrumentedFile>();
  private readonly ids = new Map<Site, number>();
  private readonly builds = new Map<string, Build>();
  private count = 0;

  static async build(sources: readonly SourceSites[], read: SourceFile["read"]): Promise<Instrumented> {
    const instrumented = new Instrumented();
    for (const { path, text, sites } of sources) {
      const { id = "", syntax } = languageOf(path) ?? {};
      const dialect = DIALECTS[id];
      if (dialect && syntax) await instrumented.add({ path, text, syntax, read }, dialect, sites);
    }
    return instrumented;
  }

  /** Undefined for a site that has no switch. */
  switchAt(site: Site): number | undefined {
    return this.ids.get(site);
  }

  /** Every switch of a file, and one that is hit whenever it is loaded. */
  switchesIn(path: string): number[] {
    const file = this.files.get(path);
    return file ? [file.loadId, ...file.switches.map(({ id }) => id)] : [];
  }

  /** The same object, until switches are dropped. */
  buildFor(probeFolder: string): Build {
    const known = this.builds.get(probeFolder);
    if (known) return known;
    const build = { written: new Map<string, string>(), served: {} as ServedSources };
    for (const [path, file] of this.files) {
      const { text, lines } = compose(file);
      if (file.dialect.isServed) build.served[path] = { text, lines };
      else
        build.written.set(
          path,
          text.replace(PROBE_FOLDER, () => JSON.stringify(probeFolder).slice(1, -1)),
        );
      for (const companion of file.dialect.companions?.(file.source) ?? []) build.written.set(...companion);
    }
    this.builds.set(probeFolder, build);
    return build;
  }

  /** Drops the switches that a compiler's errors point at, and says whether there were any. */
  dropBlamed(output: readonly string[]): boolean {
    const before = this.ids.size;
    for (const [path, file] of this.files) {
      const blamed = new Set(output.flatMap((message) => blamedBy(message, path, file.switches)));
      for (const { site } of blamed) this.ids.delete(site);
      file.switches = file.switches.filter((each) => !blamed.has(each));
    }
    this.builds.clear();
    return this.ids.size < before;
  }

  private async add(source: SourceFile, dialect: Dialect, sites: readonly Site[]): Promise<void> {
    const { syntax, text } = source;
    const file: InstrumentedFile = { source, dialect, loadId: ++this.count, frame: [], switches: [] };
    const addSwitch = (site: Site, root: Node, otherRoot?: Node): void => {
      const id = ++this.count;
      const otherBody =
        site.kind === "body" ? otherRoot && nodeAt(otherRoot, site.start, site.start + site.code.length) : undefined;
      const wrapper = otherRoot?.hasError
        ? null
        : dialect.wrap(site, id, nodeAt(root, site.start, site.end), source, otherBody);
      if (wrapper)
        file.switches.push({
          id,
          site,
          wrapper,
          line: root.source.lineAt(site.start),
          endLine: root.source.lineAt(site.end),
        });
    };
    const hadError = await withTrees(syntax, [text], ([root]) => {
      file.frame = dialect.frame(root, file.loadId, source);
      for (const site of sites) if (site.kind !== "body") addSwitch(site, root);
      return root.hasError;
    });
    for (const site of sites)
      if (site.kind === "body")
        await withTrees(syntax, [text, text.slice(0, site.start) + site.code + text.slice(site.end)], (roots) =>
          addSwitch(site, ...roots),
        );

    // Where the grammar cannot follow the file itself, only a run can tell.
    const parses = async (): Promise<boolean> =>
      hadError === true || (await withTrees(syntax, [compose(file).text], ([root]) => !root.hasError)) === true;
    if (!(await parses())) {
      file.switches = file.switches.filter(({ site }) => site.kind !== "body");
      if (!(await parses())) return;
    }
    this.files.set(source.path, file);
    for (const { site, id } of file.switches) this.ids.set(site, id);
  }
}

function nodeAt(root: Node, start: number, end: number): Node {
  let node = root.at(start);
  while (node.parent?.parent && node.parent.start === start && node.parent.end <= end) node = node.parent;
  return node;
}

/** An operator's switch is the one that needs types, so it goes first. */
function blamedBy(message: string, path: string, switches: readonly Switch[]): Switch[] {
  const [, name = "", line] = /([\w.-]+)[:(](\d+)[:,]/.exec(message) ?? [];
  if (name !== fileNameOf(path).name) return switches.filter(({ id }) => pseudoFileOf(id) === name);
  const there = switches.filter((each) => each.line <= Number(line) && Number(line) <= each.endLine);
  const tiers = [/operator/, /truth|value|skip|mark|expression/, /./];
  return tiers.map((kinds) => there.filter(({ site }) => kinds.test(site.kind))).find(({ length }) => length > 0) ?? [];
}

/** The text with every wrapper in place, and for each of its lines the line of the file that it stands for. */
function compose({ source, frame, switches }: InstrumentedFile): { text: string; lines: number[] } {
  // Of two at one place, the outer opens first. A whole body is outermost, and a swapped operator innermost.
  const depthOf = ({ site, wrapper }: Switch): number =>
    wrapper.middle ? 3 : (({ return: 0, body: 0, mark: 1 } as Record<string, number>)[site.kind] ?? 2);
  const wrappers = switches
    .toSorted((a, b) => a.wrapper.start - b.wrapper.start || b.wrapper.end - a.wrapper.end || depthOf(a) - depthOf(b))
    .map(({ wrapper }) => wrapper);
  const insertions = [
    ...wrappers.map(({ end, after }) => ({ start: end, end, text: after })).reverse(),
    ...frame.map(({ start, before }) => ({ start, end: start, text: before })),
    ...wrappers.map(({ start, before }) => ({ start, end: start, text: before })),
    ...[...frame, ...wrappers].flatMap(({ middle }) => middle ?? []),
  ].sort((a, b) => a.start - b.start);

  const parts: string[] = [];
  const lines = [1];
  let [position, line] = [0, 1];
  const append = (text: string, isOriginal: boolean): void => {
    parts.push(text);
    for (const _ of text.matchAll(/\n/g)) lines.push(isOriginal ? ++line : line);
  };
  for (const { start, end, text } of insertions) {
    append(source.text.slice(position, start), true);
    append(text, false);
    position = Math.max(position, end);
  }
  append(source.text.slice(position), true);
  return { text: parts.join(""), lines };
}
