import { type BridgeOptions, bridgeStudies } from "../../audit/bridge/bridge.ts";
import { bridgeLines } from "../audit/bridge-lines.ts";
import { hostFor } from "../audit/host.ts";
import type { CommonOptions } from "../open-study.ts";
import { print } from "../terminal.ts";

export async function bridge(
  from: string,
  to: string | undefined,
  options: CommonOptions & BridgeOptions & { jobs?: number },
): Promise<void> {
  const result = await bridgeStudies(from, to, options, hostFor(options));
  print(options, result, () => bridgeLines(result, options));
}
