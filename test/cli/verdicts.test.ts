import { expect, test } from "vitest";
import { passes, verdictReport } from "../../src/cli/atmosphere/verify.js";
import { withKnownMiss } from "../../validation/known-misses.js";

const FORCING = { name: "column", quantity: "forcing, W/m²", source: "", expected: 3.85, tolerance: 0.85 };

test.each([
  ["a known miss at its value", { measured: 4.762 }, true, /known miss\n\n0 passed, 1 known to miss, 0 failed/],
  ["one that has grown", { measured: 4.8 }, false, /MOVED from 4\.76/],
  ["one that is mended, and must leave the list", { measured: 4 }, false, /MOVED/],
  ["one that is no number", { measured: Number.NaN }, false, /1 failed/],
  ["the same value in another check", { measured: 4.762, name: "climate T21" }, false, /MISS\n\n0 passed, 1 failed/],
  ["a value within its range", { measured: 4, name: "climate T21" }, true, /ok\n\n1 passed, 0 failed/],
])("npm run validate judges %s", (_, own, isPassed, report) => {
  const verdict = withKnownMiss({ ...FORCING, ...own });
  expect(passes(verdict)).toBe(isPassed);
  expect(verdictReport([verdict])).toMatch(report);
});
