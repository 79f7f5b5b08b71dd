// Results as JUnit's XML, which CI servers read.

import { sum } from "../base/arrays.js";
import { element, escapeText } from "../plot/svg.js";

export interface TestCase {
  readonly suite: string;
  readonly name: string;
  readonly failure?: string;
  readonly seconds: number;
}

function totals(cases: readonly TestCase[]): Record<string, number | string> {
  return {
    tests: cases.length,
    failures: cases.filter(({ failure }) => failure !== undefined).length,
    errors: 0,
    time: sum(cases.map(({ seconds }) => seconds)).toFixed(3),
  };
}

/** Some servers show a failure's message, and others only its text. */
function testCase({ suite, name, failure, seconds }: TestCase): string {
  const content = failure && element("failure", { message: failure }, escapeText(failure));
  return element("testcase", { classname: suite, name, time: seconds.toFixed(3) }, content);
}

export function junitReport(name: string, cases: readonly TestCase[]): string {
  const suites = [...new Set(cases.map(({ suite }) => suite))].map((suite) => {
    const own = cases.filter((each) => each.suite === suite);
    return element("testsuite", { name: suite, ...totals(own) }, `\n${own.map(testCase).join("\n")}\n`);
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", { name, ...totals(cases) }, `\n${suites.join("\n")}\n`)}\n`;
}
