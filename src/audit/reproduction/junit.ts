import { groupBy } from "../../numerics/group-by.ts";
import type { Failure, JudgedCell } from "./drift.ts";

export interface TestCase {
  suite: string;
  group: string;
  name: string;
  outcome?: { type: "failure" | "error" | "skipped"; message: string };
}

function named({ paper, source, quantity }: Pick<Failure, "paper" | "source" | "quantity">): TestCase {
  // CI systems read each dot of a class name as a level.
  return { suite: paper, group: `${paper}.${(source ?? "baseline").replaceAll(".", "_")}`, name: quantity };
}

/** A known disagreement is skipped, so that it does not count as a success. */
export function casesOf(cells: readonly JudgedCell[], failures: readonly Failure[]): TestCase[] {
  const keyOf = (it: JudgedCell | Failure): string => JSON.stringify([it.paper, it.source, it.quantity]);
  const failed = new Set(failures.map(keyOf));
  return [
    ...failures.map((it): TestCase => ({ ...named(it), outcome: { type: "failure", message: it.reason } })),
    ...cells
      .filter((cell) => !failed.has(keyOf(cell)))
      .map(
        ({ status, ...cell }): TestCase =>
          status === "exact" || status === "near"
            ? named(cell)
            : { ...named(cell), outcome: { type: "skipped", message: status } },
      ),
  ];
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
