// Finds and reads `.testwarden.yml`.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import * as z from "zod";
import type { Git } from "../git/git.js";
import { readBytes } from "../git/workspace.js";
import { InputError, messageOf } from "../model/errors.js";
import { decodeText } from "../util/encoding.js";
import { pathInside } from "../util/paths.js";
import { parseOptions } from "./parse.js";
import type { Options } from "./schema.js";

const CONFIG_NAMES = [".testwarden.yml", ".testwarden.yaml"];

const MAX_CONFIG_BYTES = 1024 * 1024;

export interface ConfigFile {
  /** Repository-relative; null if there is none, or it lies outside the repository. */
  path: string | null;
  options: Partial<Options>;
}

/** The named file, or else the nearest one from `cwd` up to the repository's root. */
export async function loadConfigFile(root: string, cwd: string, named: string | null): Promise<ConfigFile> {
  const file = named === null ? namesUpwards(root, cwd).find(existsSync) : resolve(cwd, named.replaceAll("\\", "/"));
  if (file === undefined) return { path: null, options: {} };
  const name = `\`${pathInside(root, file) ?? named}\``;
  if (!existsSync(file)) throw unusable(`${name} does not exist`, "Correct `config-file`, or leave it unset.");
  const target = realpathSync.native(file);
  const path = pathInside(root, target);
  // A pull request could otherwise have any file of the runner quoted in an error.
  if (path === null && pathInside(root, file) !== null)
    throw unusable(`${name} links to a file outside the repository`, "Name that file in `config-file` instead.");
  const bytes = readBytes(target, MAX_CONFIG_BYTES + 1);
  if (!bytes || bytes.length > MAX_CONFIG_BYTES)
    throw unusable(`${name} is not a readable file of at most 1 MB`, "Check its path and permissions.");
  return { path, options: parseOptions(await parseMapping(decodeText(bytes), name), "file", ` in ${name}`) };
}

/** The config file that a commit has for this folder. Null if it is unusable. */
export async function loadConfigAt(
  git: Git,
  commit: string,
  cwd: string,
  named: string | null,
): Promise<ConfigFile | null> {
  const candidates = named === null ? namesUpwards(git.root, cwd) : [resolve(cwd, named.replaceAll("\\", "/"))];
  for (const file of candidates) {
    const path = pathInside(git.root, file);
    if (path === null) return loadConfigFile(git.root, cwd, named);
    const answer = await git.bytes(["cat-file", "--batch", "--follow-symlinks"], { input: `${commit}:${path}\n` });
    const start = answer.indexOf("\n");
    if (!/^\w+ blob \d+$/.test(answer.toString("latin1", 0, start))) continue;
    try {
      return {
        path,
        options: parseOptions(await parseMapping(decodeText(answer.subarray(start + 1, -1)), path), "file"),
      };
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  }
  return { path: null, options: {} };
}

function namesUpwards(root: string, folder: string): string[] {
  const above = pathInside(root, folder) ? namesUpwards(root, dirname(folder)) : [];
  return [...CONFIG_NAMES.map((name) => join(folder, name)), ...above];
}

async function parseMapping(text: string, name: string): Promise<Record<string, unknown>> {
  const { default: yaml } = await import("yaml");
  let document: unknown;
  try {
    // The parser takes a lone CR for no line break, so that one comment would swallow the whole file.
    const parsed = yaml.parseDocument(text.replaceAll("\r", "\n"), { merge: true });
    // An unquoted `!glob` is a tag, of which YAML only warns while it drops the text.
    const [fault] = [...parsed.errors, ...parsed.warnings];
    if (fault) throw fault;
    document = parsed.toJS();
  } catch (error) {
    const cause = messageOf(error).replace(/:?\n[\s\S]*/, "");
    throw unusable(
      `${name} is not valid YAML: ${cause}`,
      "Correct it. A glob that starts with `*` or `!` needs quotes.",
    );
  }
  const mapping = z.record(z.string(), z.unknown()).safeParse(document ?? {});
  if (mapping.success) return mapping.data;
  throw unusable(`${name} does not hold options`, "Write one `name: value` per line.");
}

function unusable(problem: string, remedy: string): InputError {
  return new InputError("bad-config", `The config file ${problem}.`, remedy);
}
