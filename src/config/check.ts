import type { z } from "zod";
import { nearestIndex } from "../base/arrays.js";
import { badInput, suggest } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { type Entries, nest, showValue } from "./entries.js";
import { refuseTooManyTracers } from "./keys.js";
import { type CheckedSettings, SCHEMA } from "./schema.js";

const KINDS: Readonly<Record<string, string>> = {
  number: "a finite number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list, as [1, 2]",
};

function bound(word: string, limit: number | bigint, inclusive: boolean | undefined): string {
  return inclusive
    ? `is out of range. The nearest valid value is ${limit}.`
    : `is out of range. It must be ${word} than ${limit}.`;
}

function complaint(issue: z.core.$ZodIssue, value: unknown): string {
  switch (issue.code) {
    case "invalid_type":
      if (issue.expected === "int") return `is not a whole number. The nearest is ${Math.round(Number(value))}.`;
      return `is not ${KINDS[issue.expected] ?? issue.expected}.`;
    case "too_small":
      return typeof value === "number" ? bound("more", issue.minimum, issue.inclusive) : "is empty.";
    case "too_big":
      return typeof value === "number"
        ? bound("less", issue.maximum, issue.inclusive)
        : `is longer than ${issue.maximum}.`;
    case "not_multiple_of":
      return `is not even. The nearest valid value is ${Math.max(2, Number(value) + 1)}.`;
    case "invalid_value": {
      const numbers = issue.values.filter((valid) => typeof valid === "number");
      if (numbers.length === 0) return `is unknown. ${suggest(String(value), issue.values.map(String))}`;
      return `is not one of ${numbers.join(", ")}. The nearest is ${numbers[nearestIndex(numbers, Number(value))]}.`;
    }
    case "invalid_union":
      return "is not a path, or a list of paths.";
    default:
      return `is not valid: ${issue.message}.`;
  }
}

/** Checks each setting on its own, and fills in the schema's defaults. */
export function checkEntries(entries: Entries): CheckedSettings {
  refuseTooManyTracers(entries.keys());
  const result = SCHEMA.safeParse(nest([...entries].map(([key, { value }]) => [key, value])), { reportInput: true });
  if (result.success) return result.data;
  // Of two bounds on one number, the later is the schema's own and the earlier the type's.
  const issue = result.error.issues.findLast(
    ({ path }) => String(path) === String(result.error.issues[0].path),
  ) as z.core.$ZodIssue;
  const key = issue.path.filter((part) => typeof part === "string").join(".");
  const entry =
    entries.get(key) ?? badInput(`${key} is missing, and its section needs it. Add it, or give --${key}=VALUE.`);
  return badInput(`${entry.where}: ${clipped(String(showValue(issue.input)))} ${complaint(issue, issue.input)}`);
}
