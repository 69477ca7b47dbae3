// Packs sources, each with its tests, into one request under a token budget.
import type { JudgedFile } from "../../gates/file/judge.js";
import { languageOf } from "../../languages/registry.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { type Excerpt, excerptOf } from "./excerpt.js";
import { type CandidateTest, INSTRUCTIONS, sourceHeading, testHeading } from "./prompt.js";

export interface Question {
  file: JudgedFile;
  /** The model sees all of the change, and all of every test that could vouch for it. */
  isWhole: boolean;
}

export interface Batch {
  questions: Question[];
  evidence: string;
}

interface FilePrompt extends Question {
  sections: string[];
}

/** On the low side for code, so that no tokenizer is needed. */
const BYTES_PER_TOKEN = 3;
const MAX_FILES = 8;
const MAX_TESTS_PER_FILE = 6;
/** Less than this shows too little of a test to be worth sending. */
const MIN_TEST_BYTES = 400;
const SEPARATOR = "\n\n";

export const tokensIn = (evidence: string): number => Math.ceil(bytesOf([INSTRUCTIONS, evidence]) / BYTES_PER_TOKEN);

/** As many of `files` as fit, from the first on, and at least that one. A test that several share is sent once. */
export function nextBatch(files: readonly JudgedFile[], tests: readonly ChangedTest[], maxTokens: number): Batch {
  const room = maxTokens * BYTES_PER_TOKEN - bytesOf([INSTRUCTIONS]);
  const questions: Question[] = [];
  let sections: string[] = [];
  for (const file of files.slice(0, MAX_FILES)) {
    const prompt = filePromptOf(file, candidatesOf(file, tests), room);
    const joined = [...new Set([...sections, ...prompt.sections])];
    if (questions.length > 0 && bytesOf(joined) > room) break;
    sections = joined;
    questions.push({ file, isWhole: prompt.isWhole });
  }
  return { questions, evidence: sections.join(SEPARATOR) };
}

/** The changed tests that could vouch for a file, likeliest first. */
function candidatesOf(file: JudgedFile, tests: readonly ChangedTest[]): CandidateTest[] {
  const changed = tests.filter((test) => test.analysis.changedInSubstance);
  const related = file.tests.flatMap(({ path, linked }): CandidateTest[] => {
    const test = changed.find(({ change }) => change.path === path);
    return test ? [{ test, link: linked ? "linked" : "candidate" }] : [];
  });
  if (file.gate === "tests-changed") return related;
  // With no linked test, the question is whether any of the others reaches the file indirectly.
  const isForeign = ({ change }: ChangedTest): number =>
    Number(languageOf(change.path) !== languageOf(file.change.path));
  const others = changed.filter((test) => !related.some((candidate) => candidate.test === test));
  others.sort((a, b) => isForeign(a) - isForeign(b));
  return [...related, ...others.map((test): CandidateTest => ({ test, link: "unrelated" }))];
}

/** The source may fill what its tests leave of `room`, and at least half. The tests then take the rest in turn. */
function filePromptOf(file: JudgedFile, allCandidates: readonly CandidateTest[], room: number): FilePrompt {
  const candidates = allCandidates.slice(0, MAX_TESTS_PER_FILE);
  const headingBytes = bytesOf([sourceHeading(file, candidates), ""]);
  const wanted = bytesOf(candidates.map(({ test }) => testSection(test, room).text));
  const source = excerptOf(file.change, file.analysis.functions, Math.max(room / 2, room - wanted) - headingBytes);

  let left = room - headingBytes - bytesOf([source.text]);
  let isWhole = source.isWhole;
  const sections: string[] = [];
  for (const { test } of candidates) {
    const section = testSection(test, left);
    if (!section.isWhole && left < MIN_TEST_BYTES) break;
    sections.push(section.text);
    left -= bytesOf([section.text]);
    isWhole &&= section.isWhole;
  }
  const heading = sourceHeading(file, candidates.slice(0, sections.length));
  return {
    file,
    isWhole: isWhole && sections.length === allCandidates.length,
    sections: [`${heading}\n${source.text}`, ...sections],
  };
}

function testSection(test: ChangedTest, maxBytes: number): Excerpt {
  const heading = testHeading(test);
  const { text, isWhole } = excerptOf(test.change, [], maxBytes - bytesOf([heading, ""]));
  return { text: `${heading}\n${text}`, isWhole };
}

function bytesOf(sections: readonly string[]): number {
  return sections.reduce((sum, section) => sum + Buffer.byteLength(section) + SEPARATOR.length, 0);
}
