// Remembers outcomes from one check to the next. It is only a cache: one that is missing, corrupt or of another version costs time.
import * as z from "zod";
import { hashText } from "../util/hash.js";
import { fileNameOf } from "../util/paths.js";
import { mentions, parseJson } from "../util/text.js";
import type { Inputs } from "./inputs.js";
import { mostTelling } from "./reach.js";
import type { Answer, Survived, Variant } from "./variant.js";
import { answerSchema, variantKey } from "./variant.js";

const storedSchema = z.object({
  version: z.literal(1),
  shared: z.string(),
  tests: z.record(z.string(), z.string()),
  answers: z.record(z.string(), answerSchema),
  /** By a variant's id. Unlike the rest, these outlast any edit, since they only order the work. */
  killers: z.record(z.string(), z.string()),
  facts: z.record(z.string(), z.object({ files: z.array(z.string()).nullable(), value: z.unknown() })),
});

type Stored = z.output<typeof storedSchema>;

export class OutcomeCache {
  private readonly earlier: Pick<Stored, "answers" | "killers" | "facts">;
  /** The test files that are new, edited or gone since then, and those that name one of them. */
  private readonly changed: ReadonlySet<string>;
  private readonly next: Stored;
  private readonly recalled = new Map<Variant, Answer | Variant>();

  /** @param read Reads a test file. */
  constructor(stored: string | null, inputs: Inputs, read: (path: string) => string | null) {
    const {
      shared,
      tests = {},
      answers = {},
      killers = {},
      facts = {},
    } = storedSchema.safeParse(parseJson(stored ?? "")).data ?? {};
    const holds = shared === inputs.shared;
    this.earlier = holds ? { answers, killers, facts } : { answers: {}, killers, facts: {} };
    const edited = holds
      ? Object.keys({ ...tests, ...inputs.tests }).filter((path) => tests[path] !== inputs.tests[path])
      : [];
    this.changed = withImporters(edited, Object.keys(inputs.tests), read);
    this.next = { version: 1, ...inputs, answers: {}, killers: {}, facts: {} };
  }

  /** The answer, if it still holds. Otherwise the variant, which for a survivor has only the changed tests left to meet. */
  recall(variant: Variant): Answer | Variant {
    const known = this.recalled.get(variant) ?? this.lookUp(variant);
    this.recalled.set(variant, known);
    return known;
  }

  lastKillerOf({ id }: Variant): string | undefined {
    return this.earlier.killers[id];
  }

  /** Returns the answer, together with what is remembered of the tests that did not run again. */
  record(variant: Variant, answer: Answer, isKept: boolean): Answer {
    const earlier = this.earlier.answers[variantKey(variant)];
    const wasNarrowed = earlier?.status === "survived" && answer.status === "survived" && answer !== earlier;
    const whole = wasNarrowed ? this.merge(earlier, answer) : answer;
    if (isKept) this.next.answers[variantKey(variant)] = whole;
    if (whole.status === "killed" && whole.test?.file) this.next.killers[variant.id] = whole.test.file;
    return whole;
  }

  /**
   * Any other result of running tests.
   * @param files The test files that it rests on, or null for all.
   * @param find Gives undefined for what is not to be kept.
   */
  async remember<Schema extends z.ZodType>(
    key: string,
    files: readonly string[] | null,
    schema: Schema,
    find: () => Promise<z.output<Schema> | undefined>,
  ): Promise<z.output<Schema> | undefined> {
    const value = this.recallFact(key, schema) ?? (await find());
    if (value !== undefined) this.next.facts[hashText(key)] = { files: files && [...files], value };
    return value;
  }

  recallFact<Schema extends z.ZodType>(key: string, schema: Schema): z.output<Schema> | undefined {
    const fact = this.earlier.facts[hashText(key)];
    return fact && this.isUntouched(fact.files ?? "all") ? schema.safeParse(fact.value).data : undefined;
  }

  /** What this check did not ask about stays, as long as no test has changed. */
  serialize(): string {
    const { answers, killers, facts } =
      this.changed.size === 0 ? this.earlier : { answers: {}, killers: {}, facts: {} };
    const { next } = this;
    const kept = Object.keys(answers).length > 0 ? killers : {};
    return JSON.stringify({
      ...next,
      answers: { ...answers, ...next.answers },
      killers: { ...kept, ...next.killers },
      facts: { ...facts, ...next.facts },
    });
  }

  private lookUp(variant: Variant): Answer | Variant {
    const answer = this.earlier.answers[variantKey(variant)];
    if (!answer) return variant;
    const restsOn = answer.status === "killed" && answer.test?.file ? [answer.test.file] : "all";
    if (this.isUntouched(restsOn)) return answer;
    if (answer.status !== "survived") return variant;
    const scopes = variant.subject.scopes
      .map(({ harness }) => ({
        harness,
        near: harness.testFiles().filter((path) => this.changed.has(path)),
        related: null,
      }))
      .filter(({ near }) => near.length > 0);
    return scopes.length > 0 ? { ...variant, subject: { ...variant.subject, scopes, isLoaded: "irrelevant" } } : answer;
  }

  private isUntouched(files: readonly string[] | "all"): boolean {
    return files === "all" ? this.changed.size === 0 : !files.some((file) => this.changed.has(file));
  }

  private merge(earlier: Survived, now: Survived): Survived {
    const kept = earlier.hits?.filter(({ file }) => !this.changed.has(file ?? ""));
    return { ...earlier, hits: kept ? mostTelling([...kept, ...(now.hits ?? [])]) : null };
  }
}

/** One test file may import another. */
function withImporters(
  edited: readonly string[],
  all: readonly string[],
  read: (path: string) => string | null,
): Set<string> {
  const changed = new Set(edited);
  const texts = edited.length > 0 ? all.map((path) => ({ path, text: read(path) ?? "" })) : [];
  // A Set's iterator also visits what is added on the way.
  for (const file of changed) {
    const { stem } = fileNameOf(file);
    for (const { path, text } of texts) if (text.includes(stem) && mentions(text, stem)) changed.add(path);
  }
  return changed;
}
