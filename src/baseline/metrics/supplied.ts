// The values that a user supplies, from `metric` and from files.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import * as z from "zod";
import { expand } from "../../coverage/locate/named.js";
import { readBytes } from "../../git/workspace.js";
import { InputError } from "../../model/errors.js";
import type { Quantity } from "../../model/quantity.js";
import { parseQuantity, unitNamed } from "../../model/quantity.js";
import type { Options } from "../../options/schema.js";
import { countEach, once } from "../../util/collections.js";
import { decodeText } from "../../util/encoding.js";
import { parseJsonc } from "../../util/jsonc.js";
import { clip } from "../../util/text.js";

export interface Supplied extends Quantity {
  /** A unit that we cannot convert, such as `ns/op`. */
  label?: string;
}

type Entry = { name: string; value?: unknown; unit?: string | undefined };

const MAX_FILE_BYTES = 1024 * 1024;
const MAX_METRICS = 200;
const NAME = /^[^\p{C}`=]{1,100}$/u;

/** Built on demand, since most runs read no such file. */
const fileSchema = once(() => {
  const measured = { value: z.unknown(), unit: z.string().optional() };
  const set = z.object({ key: z.string(), metrics: z.array(z.object({ key: z.string(), ...measured })) });
  const octocov = z.union([set.transform((only) => [only]), z.array(set).min(1)]).transform((sets): Entry[] => {
    const uses = countEach(sets.flatMap(({ metrics }) => metrics.map(({ key }) => key)));
    return sets.flatMap((own) =>
      own.metrics.map(({ key, ...rest }) => ({ name: uses.get(key) === 1 ? key : `${own.key}.${key}`, ...rest })),
    );
  });
  const sizeLimit = z.array(
    z
      .object({ name: z.string(), size: z.number() })
      .transform(({ name, size }) => ({ name, value: size, unit: "bytes" })),
  );
  const plain = z
    .record(z.string(), z.union([z.object(measured), z.unknown().transform((value) => ({ value }))]))
    .transform((values) => Object.entries(values).map(([name, rest]) => ({ name, ...rest })));
  return z.union([octocov, sizeLimit, z.array(z.object({ name: z.string(), ...measured })), plain]);
});

/** By name. A value in `metric` beats one from a file. */
export async function readSupplied(
  cwd: string,
  { metric, metricsFile }: Pick<Options, "metric" | "metricsFile">,
): Promise<Map<string, Supplied>> {
  const supplied = new Map<string, Supplied>();
  const add = (entries: readonly Entry[], where: string): void => {
    for (const entry of entries) supplied.set(entry.name, suppliedOf(entry, where));
    if (supplied.size > MAX_METRICS) throw badMetric(`${where} gives over ${MAX_METRICS} metrics.`, "Leave some out.");
  };
  for (const pattern of metricsFile) {
    const files = await expand(cwd, pattern, async () => []);
    for (const file of files.length > 0 ? files : [resolve(cwd, pattern)])
      add(readEntries(file, pattern), `\`${pattern}\``);
  }
  add(metric.map(entryOf), "`metric`");
  return supplied;
}

function readEntries(file: string, name: string): Entry[] {
  const bytes = existsSync(file) ? readBytes(realpathSync(file), MAX_FILE_BYTES + 1) : null;
  const text = bytes && bytes.length <= MAX_FILE_BYTES ? decodeText(bytes).trim() : "";
  const entries = /^[[{]|^\/[/*]/.test(text) ? entriesOfJson(text) : entriesOfLines(text);
  if (entries?.length) return entries;
  throw new InputError(
    "bad-metrics-file",
    `\`${name}\` is missing, empty, over 1 MB or of no known form.`,
    "Write `name=value` lines, a JSON object of values, or the JSON of size-limit or octocov there first.",
  );
}

function entriesOfJson(text: string): Entry[] | undefined {
  const errors: Parameters<typeof parseJsonc>[1] = [];
  const data = parseJsonc(text, errors);
  return errors.length === 0 ? fileSchema().safeParse(data).data : undefined;
}

/** A `#` starts a comment at the start of a line, or after the value. A name may hold one, as `C# files` does. */
function entriesOfLines(text: string): Entry[] {
  const lines = text.split(/[\r\n]/).filter((line) => !/^\s*(?:#|$)/.test(line));
  return lines.map((line) => entryOf(line.replace(/(=[^#]*)#.*/, "$1")));
}

function entryOf(line: string): Entry {
  const [name = "", value] = line.split(/=(.*)/s);
  return { name: name.trim(), value: value?.trim().replace(/^(["'])(.*)\1$/, "$2") };
}

function suppliedOf({ name, value, unit = "" }: Entry, where: string): Supplied {
  if (!NAME.test(name) || value === undefined)
    throw badMetric(`\`${clip(name, 60)}\` in ${where} is not a metric with a value.`, "Write it as `name=value`.");
  const parsed =
    typeof value === "string" || typeof value === "number" ? parseQuantity(value) : { fault: "it is not a number" };
  if ("fault" in parsed)
    throw badMetric(
      `\`${name}\` in ${where} cannot be \`${clip(typeof value === "string" ? value : JSON.stringify(value), 60)}\`: ${parsed.fault}.`,
      "Write it like `1200`, `1.2 MB`, `85%` or `1m30s`.",
    );
  const known = parsed.dimension ? undefined : unitNamed(unit);
  return known
    ? { amount: parsed.amount * known.amount, dimension: known.dimension }
    : { ...parsed, label: clip(unit.trim(), 20) || undefined };
}

export const badMetric = (problem: string, remedy: string): InputError => new InputError("bad-metric", problem, remedy);
