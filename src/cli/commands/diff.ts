import { diffStudies } from "../../audit/diff/diff.ts";
import { diffLines } from "../audit/diff-lines.ts";
import { hostFor } from "../audit/host.ts";
import type { CommonOptions } from "../open-study.ts";
import { print } from "../terminal.ts";

export async function diff(
  from: string,
  to: string | undefined,
  options: CommonOptions & { all?: boolean },
): Promise<void> {
  const result = await diffStudies(from, to, hostFor(options));
  print(options, result, () => diffLines(result, options));
}
