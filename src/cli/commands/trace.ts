import { traceResult } from "../../audit/trace.ts";
import { hostFor } from "../audit/host.ts";
import { traceLines } from "../audit/trace-lines.ts";
import type { CommonOptions } from "../open-study.ts";
import { print } from "../terminal.ts";

export async function trace(given: string, options: CommonOptions & { release?: string }): Promise<void> {
  const result = await traceResult(given, options.release, hostFor(options));
  print(options, result, () => traceLines(result));
}
