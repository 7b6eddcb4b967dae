import { execFileSync } from "node:child_process";

export interface PeerTimes {
  gradientMicroseconds: number;
  compileSeconds: number;
  modeSeconds: number;
  laplaceSeconds: number;
  stanCompileSeconds: number;
  samplingSeconds: number;
  leastEss: number;
  /** Whichever of Stan's metrics gave more effective draws a second. */
  metric: string;
  /** What Stan's default run takes: the diagonal metric, and 1,000 transitions after warm-up. */
  usualSamplingSeconds: number;
}

/**
 * Compiles and runs the model in TMB and Stan. Times are CPU times, as R reports them. Stan warms up for 1,000
 * transitions and keeps 1,000 draws, `thin` transitions apart, so that warm-up is the same share of its run as of ours.
 */
export function timePeers(rawData: string, output: string, thin: number): PeerTimes {
  const run = (program: string, metric = ""): ((label: string) => number) => {
    const args = ["bench/peers/integrated.R", rawData, `${rawData}/tag-records.csv`, output, program];
    const env = { ...process.env, DRAWS: "1000", THIN: String(thin), METRIC: metric };
    const printed = execFileSync("Rscript", args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1e8, env });
    return (label) => {
      const found = new RegExp(`^${label} ([\\d.]+)`, "m").exec(printed);
      if (found) return Number(found[1]);
      throw new Error(`The peers did not print "${label}":\n${printed}`);
    };
  };
  const tmb = run("tmb");
  const stan = ["diag_e", "dense_e"].map((metric) => ({ metric, after: run("stan", metric) }));
  const [best] = stan
    .map(({ metric, after }) => ({ metric, samplingSeconds: after("stan:"), leastEss: after("stan: least bulk ESS") }))
    .sort((a, b) => b.leastEss / b.samplingSeconds - a.leastEss / a.samplingSeconds);
  return {
    gradientMicroseconds: tmb("TMB gradient:"),
    compileSeconds: tmb("TMB compile:"),
    modeSeconds: tmb("TMB mode:"),
    laplaceSeconds: tmb("TMB Laplace:"),
    stanCompileSeconds: stan[0]!.after("Stan compile:"),
    usualSamplingSeconds: stan[0]!.after("stan: without thinning"),
    ...best!,
  };
}
