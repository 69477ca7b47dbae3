// The reports under fixtures/reports, which real tools wrote.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const top = fileURLToPath(new URL("../../fixtures/reports", import.meta.url));

export const FIXTURES = readdirSync(top)
  .filter((name) => name !== "README.md")
  .map((name) => {
    const expected = JSON.parse(readFileSync(join(top, name, "expected.json"), "utf8"));
    const reports: Record<string, Buffer> = Object.fromEntries(
      expected.reports.map((path) => [path, readFileSync(join(top, name, path))]),
    );
    return { ...expected, name, reports };
  });
