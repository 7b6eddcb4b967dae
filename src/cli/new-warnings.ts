// Which warnings a person has not yet seen, with like ones put together.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Warning {
  stage: string;
  text: string;
}

/** The warnings that `artifacts/` shows for each stage. Read them before a run changes them. */
export function warningsShown(artifacts: string, names: readonly string[]): Map<string, string[]> {
  const shown = (name: string): string[] => {
    try {
      return [...JSON.parse(readFileSync(join(artifacts, name, "about.json"), "utf8")).warnings];
    } catch {
      return [];
    }
  };
  return new Map(names.map((name) => [name, shown(name)]));
}

/** Numbers, dates, seasons and quoted names: what varies between warnings of one kind. */
const PARTICULAR = /"[^"]*"|-?\d+(?:[-/.,:]\d+)*%?/g;

const few = (items: readonly string[]): string =>
  items.length > 6 ? `${items.slice(0, 5).join(", ")} and ${items.length - 5} more` : items.join(", ");

/** One message for each kind of warning. The first of its kind is whole, and the rest are named by what differs. */
export function grouped(warnings: readonly Warning[]): string[] {
  const kinds = new Map<string, Warning[]>();
  for (const warning of warnings) {
    const kind = warning.text.replace(PARTICULAR, "#");
    if (!kinds.has(kind)) kinds.set(kind, []);
    kinds.get(kind)!.push(warning);
  }
  return [...kinds.values()].map((like) => {
    const first = like[0]!;
    const stages = like.filter(({ text }) => text === first.text).map(({ stage }) => stage);
    const particulars = first.text.match(PARTICULAR) ?? [];
    const others = like
      .filter(({ text }) => text !== first.text)
      .map(({ stage, text }) =>
        stage === first.stage ? (text.match(PARTICULAR)?.find((it, i) => it !== particulars[i]) ?? stage) : stage,
      );
    const rest =
      others.length > 0
        ? ` There ${others.length > 1 ? "are" : "is"} ${others.length} more like this (${few([...new Set(others)])}).`
        : "";
    return `${few([...new Set(stages)])}: ${first.text}${rest}`;
  });
}
