// Results as JUnit's XML, which CI servers read.

import { element } from "../plot/svg.js";

export interface TestCase {
  readonly suite: string;
  readonly name: string;
  readonly failure?: string;
}

function counts(cases: readonly TestCase[]): Record<string, number> {
  return { tests: cases.length, failures: cases.filter(({ failure }) => failure !== undefined).length, errors: 0 };
}

export function junitReport(name: string, cases: readonly TestCase[]): string {
  const suites = [...new Set(cases.map(({ suite }) => suite))].map((suite) => {
    const own = cases.filter((each) => each.suite === suite);
    const lines = own.map(({ name, failure }) =>
      element("testcase", { classname: suite, name }, failure && element("failure", { message: failure })),
    );
    return element("testsuite", { name: suite, ...counts(own) }, `\n${lines.join("\n")}\n`);
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", { name, ...counts(cases) }, `\n${suites.join("\n")}\n`)}\n`;
}
