import { expect, test } from "vitest";
import { renderBadge } from "../../../src/report/badge.js";
import { compared, result } from "../../support/results.js";

const badge = (project, label = null) => renderBadge(result({ project, label }));

test("the badge states project coverage, never rounded up", () => {
  expect(badge(compared(11_999, 12_000, null), "api")).toContain("<title>api coverage: 99.99%</title>");
});

test("without coverage the badge says n/a", () => {
  expect(badge(null)).toContain("<title>coverage: n/a</title>");
});

test("the colour changes at 60% and 80%", () => {
  const colour = (percent: number) => badge(compared(percent, 100, null)).match(/<rect x=.* fill="(.*)"/)?.[1];
  const changes = Array.from({ length: 100 }, (_, i) => i + 1).filter((p) => colour(p) !== colour(p - 1));
  expect(changes).toEqual([60, 80]);
});
