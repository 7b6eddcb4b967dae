import { groupBy } from "../../ecology/group-by.ts";
import { type CheckedCell, failureOf } from "../../ecology/reproduction/drift.ts";

export interface TestCase {
  suite: string;
  group: string;
  name: string;
  outcome?: { type: "failure" | "error" | "skipped"; message: string };
}

/** A known disagreement is skipped, so that it does not count as a success. */
export function caseOf(cell: CheckedCell): TestCase {
  const { paper, source, quantity, status } = cell;
  const failure = failureOf(cell);
  const named = { suite: paper, group: `${paper}.${source.replaceAll(".", "_")}`, name: quantity };
  if (failure) return { ...named, outcome: { type: "failure", message: failure } };
  return status === "exact" || status === "near" ? named : { ...named, outcome: { type: "skipped", message: status } };
}

/** XML cannot hold most control characters, even as references. */
function attributes(values: Record<string, string | number>): string {
  const escaped = (text: string): string =>
    text.replace(/[&<>"\n]/g, (char) => `&#${char.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");
}

function counts(cases: readonly TestCase[]): Record<string, number> {
  const count = (type: string): number => cases.filter(({ outcome }) => outcome?.type === type).length;
  return { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped") };
}

export function junitXml(cases: readonly TestCase[]): string {
  const suites = groupBy(cases, ({ suite }) => suite).flatMap((suite) => [
    `  <testsuite${attributes({ name: suite[0]!.suite, ...counts(suite) })}>`,
    ...suite.map(({ group, name, outcome }) => {
      const start = `    <testcase${attributes({ classname: group, name })}`;
      return outcome
        ? `${start}><${outcome.type}${attributes({ message: outcome.message })}/></testcase>`
        : `${start}/>`;
    }),
    "  </testsuite>",
  ]);
  const root = `<testsuites${attributes({ name: "demersus reproduce", ...counts(cases) })}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', root, ...suites, "</testsuites>", ""].join("\n");
}
