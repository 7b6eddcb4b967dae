import { execFileSync } from "node:child_process";

export interface PeerTimes {
  gradientMicroseconds: number;
  compileSeconds: number;
  modeSeconds: number;
  laplaceSeconds: number;
  stanCompileSeconds: number;
  samplingSeconds: number;
  leastEss: number;
}

/** Compiles and runs the model in TMB and Stan. Times are CPU times, as R reports them. */
export function timePeers(rawData: string, output: string): PeerTimes {
  const args = ["bench/peers/integrated.R", rawData, `${rawData}/tag-records.csv`, output, "tmb", "stan"];
  const printed = execFileSync("Rscript", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
  const after = (label: string): number => {
    const found = new RegExp(`^${label} ([\\d.]+)`, "m").exec(printed);
    if (found) return Number(found[1]);
    throw new Error(`The peers did not print "${label}":\n${printed}`);
  };
  return {
    gradientMicroseconds: after("TMB gradient:"),
    compileSeconds: after("TMB compile:"),
    modeSeconds: after("TMB mode:"),
    laplaceSeconds: after("TMB Laplace:"),
    stanCompileSeconds: after("Stan compile:"),
    samplingSeconds: after("stan:"),
    leastEss: after("stan: least bulk ESS"),
  };
}
