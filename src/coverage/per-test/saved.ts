// The test map as `insights --save-map` keeps it. Every later release must read it.
import * as z from "zod";
import type { Workspace } from "../../git/workspace.js";
import { InputError } from "../../model/errors.js";
import { ascending } from "../../model/ranges.js";
import { hashText } from "../../util/hash.js";
import { withChunks } from "../input/chunks.js";
import { readJson, shaped } from "../input/json.js";
import { malformed } from "../model/faults.js";
import { explained } from "../read.js";
import type { TestMap } from "./map.js";

const FORMAT = "testwarden-test-map";

/** `lines` holds indexes into the list `tests`, which comes first in the file. */
const fileSchema = z.object({
  digest: z.string(),
  lines: z.record(z.string().regex(/^\d+$/), z.array(z.int().min(0))),
});

const digestOf = (workspace: Workspace, path: string): string => hashText(workspace.read(path) ?? "");

export function serializeMap({ ids, files, outdated }: TestMap, workspace: Workspace): string {
  const entries = [...files].map(([path, lines]) => {
    const digest = outdated.has(path) ? "" : digestOf(workspace, path);
    const file = { digest, lines: Object.fromEntries([...lines].map(([line, tests]) => [line, ascending(tests)])) };
    return `${JSON.stringify(path)}:${JSON.stringify(file)}`;
  });
  return `{"format":"${FORMAT}","version":1,\n"tests":${JSON.stringify(ids)},\n"files":{\n${entries.join(",\n")}\n}}\n`;
}

export async function readSavedMap(
  { location, path: name }: { location: string; path: string },
  workspace: Workspace,
  map: TestMap,
  isWanted: (path: string) => boolean,
): Promise<void> {
  const unknown = new InputError(
    "test-map-unknown",
    `\`${name}\` is not a test map that this release can read.`,
    "Write one with `testwarden insights --save-map`.",
  );
  const top = new Map<string, unknown>();
  let ids: string[] = [];
  const addFile = (path: string, { digest, lines }: z.output<typeof fileSchema>): void => {
    const add = map.adder(path);
    if (digest !== digestOf(workspace, path)) map.outdated.add(path);
    for (const [line, tests] of Object.entries(lines))
      for (const number of tests) {
        if (number >= ids.length) throw malformed(`\`${path}\` names a test that is not listed`);
        add(Number(line), ids[number] as string);
      }
  };
  const isOurs = (): boolean => top.get("format") === FORMAT && top.get("version") === 1;
  try {
    await withChunks(location, (_, chunks) =>
      readJson(chunks, {
        enters: (keys) => keys.length === 1 && keys[0] === "files",
        skips: ([, path]) => path !== undefined && !(isOurs() && isWanted(path)),
        take([key = "", path], value) {
          if (path !== undefined) addFile(path, shaped(fileSchema, value, path));
          else if (key === "tests" && isOurs()) ids = shaped(z.array(z.string()), value, key);
          else top.set(key, value);
        },
      }),
    );
  } catch (error) {
    throw explained(error, name, "test map");
  }
  if (!isOurs()) throw unknown;
}
