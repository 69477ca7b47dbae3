import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const read = (path: string) => readFileSync(path, "utf8");
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, found]) => found);
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("the messages page lists every id in the source, and no other", () => {
  const inSource = readdirSync("src", { recursive: true })
    .filter((path) => path.endsWith(".ts") && !/^(?:languages|runners.known)/.test(path))
    .flatMap((path) => matches(read(join("src", path)), /(?:new InputError\(\s*|\bid: )"([a-z-]+)"/g));
  const listed = matches(read("docs/messages.md"), /^\| (`[^|]+)\|/gm).flatMap((cell) => matches(cell, /`(.+?)`/g));
  expect(listed.toSorted()).toEqual([...new Set(inSource)].sort());
});

test.each(pages)("every link in %s leads to a file, and to a heading if it names one", (page) => {
  const anchorsOf = (file: string) =>
    matches(read(file), /^#+ (.+)$/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = matches(read(page), /\]\((?!https?:)([^)\s]+)\)/g).filter((link) => {
    const [path, anchor] = link.split("#");
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
