import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openContext } from "../../../src/pipeline/context.js";
import { createRepo, hostAt, Repo, tempFolder } from "../../support/repo.js";

const CONFIG = "coverage-threshold: 90%\nlabel: café\nexclude-patterns:\n  - a/**\n";

test("flags beat the config file, which beats the defaults", async () => {
  const { root } = createRepo({ ".testwarden.yml": CONFIG });
  const project = await openContext({ label: "given" }, "cli", hostAt(root));
  expect(project.options).toMatchObject({ label: "given", coverageThreshold: 90, failOn: "fail" });
  expect([project.configPath, [...project.given]]).toEqual([".testwarden.yml", ["label"]]);
});

test.each([
  ["a byte order mark and CRLF", Buffer.from(`\ufeff${CONFIG.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${CONFIG}`, "utf16le")],
  ["Latin-1", Buffer.from(CONFIG, "latin1")],
])("a config file saved with %s reads as a clean one", async (_, bytes) => {
  const { options } = await openContext({}, "cli", hostAt(createRepo({ ".testwarden.yml": bytes }).root));
  expect(options).toMatchObject({ coverageThreshold: 90, label: "café", excludePatterns: ["a/**"] });
});

test("the nearest config file counts, and only `working-directory` narrows what is judged", async () => {
  const { root } = createRepo({
    ".testwarden.yml": "label: top",
    "a/.testwarden.yaml": "label: a",
    "a/b/x": "",
    "c/x": "",
  });
  expect(await openContext({ "working-directory": "a\\b" }, "cli", hostAt(root))).toMatchObject({
    scope: "a/b",
    options: { label: "a" },
  });
  expect(await openContext({}, "cli", hostAt(join(root, "c")))).toMatchObject({ scope: "", options: { label: "top" } });
});

test("an empty config file sets nothing", async () => {
  const { options } = await openContext({}, "cli", hostAt(createRepo({ ".testwarden.yml": "# later\n" }).root));
  expect(options.coverageThreshold).toBe(80);
});

test.each([
  ["exclude-patterns: [a", /not valid YAML: .*line 1/],
  ["exclude-patterns:\n  - *.js", /needs quotes/],
  ["exclude-patterns:\n  - !src/keep.js", /needs quotes/],
  ["label: a\nlabel: b", /not valid YAML/],
  ["- a", /does not hold options/],
  ["fail_on: never", /`fail_on` in `.testwarden.yml` is not an option. Did you mean `fail-on`/],
  [`# ${"x".repeat(1 << 20)}`, /at most 1 MB/],
])("config file %# is refused with its cause", async (text, message) => {
  await expect(openContext({}, "cli", hostAt(createRepo({ ".testwarden.yml": text }).root))).rejects.toThrow(message);
});

test.skipIf(process.platform === "win32")("a config file outside the repository is read only when named", async () => {
  const outside = join(new Repo(tempFolder()).write({ "c.yml": "label: outside" }).root, "c.yml");
  const { root } = createRepo();
  symlinkSync(outside, join(root, ".testwarden.yml"));
  await expect(openContext({}, "cli", hostAt(root))).rejects.toThrow("links to a file outside the repository");
  expect(await openContext({ "config-file": outside }, "cli", hostAt(root))).toMatchObject({
    configPath: null,
    options: { label: "outside" },
  });
});

test("Test-Guard's input names work", async () => {
  const given = { "exclude-patterns": "a", "extra-exclude-patterns": "b", "ai-base-url": "http://127.0.0.1:1/v1" };
  const { options } = await openContext(given, "action", hostAt(createRepo().root));
  expect(options).toMatchObject({ excludePatterns: ["a", "b"], aiEndpoint: "http://127.0.0.1:1/v1" });
});

test("a missing folder, config file or repository is named", async () => {
  const { root } = createRepo();
  await expect(openContext({ "working-directory": "nope" }, "cli", hostAt(root))).rejects.toMatchObject({
    id: "no-working-directory",
  });
  await expect(openContext({ "config-file": "nope.yml" }, "cli", hostAt(root))).rejects.toThrow(
    "`nope.yml` does not exist",
  );
  await expect(openContext({}, "cli", hostAt(tempFolder()))).rejects.toMatchObject({ id: "no-repository" });
});
