import { type VerifyOptions, verifyRelease } from "../../audit/verify/verify.ts";
import { printFaults } from "../audit/faults.ts";
import { hostFor } from "../audit/host.ts";
import { verifyLines } from "../audit/verify-lines.ts";
import type { CommonOptions } from "../open-study.ts";
import { exitStatus, print } from "../terminal.ts";

export async function verify(what: string, options: CommonOptions & VerifyOptions & { jobs?: number }): Promise<void> {
  const { manifest, ...result } = await verifyRelease(what, options, hostFor(options));
  printFaults(result.faults);
  print(options, result, () => verifyLines({ manifest, ...result }));
  if (!result.verified) process.exitCode = exitStatus.failed;
}
