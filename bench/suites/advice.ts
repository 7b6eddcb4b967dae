import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { prepareStudy, timeRun } from "../ours.ts";

const DRAWS = [20_000, 200_000];

/** OMP-13 and no fishing for 20 years from the posterior, written with the shipped config's own names. */
const pairedProjection = (draws: number): string => `projections(
  { fits: {}, posteriors: { posterior: papers.results.posteriors.posterior }, futures: sardineFutures(
    { indices }, { ...stock, distributions: [westerly], rules: [omp13], years: 20, draws: ${draws} }, { name: "futures-${draws}" }) },
  { horizon: 20 }, { name: "paired-${draws}" })`;

/** CPU times of the whole command, with the sardine futures. */
export default function advice(scratch: string): string[] {
  const study = join(scratch, "study");
  prepareStudy(study);
  const config = join(study, "pipeline.config.ts");
  const added = readFileSync(config, "utf8").replace("papers.onRequest", `[${DRAWS.map(pairedProjection)}]`);
  writeFileSync(config, `import { projections } from "demersus";\n${added}`);
  timeRun(study, "fit-mode");
  const [posterior, few, many] = ["fit-posterior", ...DRAWS.map((draws) => `paired-${draws}`)].map(
    (stage) => timeRun(study, stage, "--jobs", "1").cpuSeconds,
  ) as [number, number, number];
  const row = (work: string, seconds: number, peer: string, against: number, most: number): string =>
    `| ${work} | ${seconds.toFixed(1)} | ${peer}, ${against.toFixed(1)} | ${(seconds / against).toFixed(2)} | at most ${most}, ${seconds / against <= most ? "met" : "MISSED"} |`;
  return [
    "| work | CPU s | beside | ratio | target |",
    "|---|---|---|---|---|",
    row("20,000 paired 20-year trajectories", few, "the posterior", posterior, 0.1),
    row("200,000 of them", many, "20,000", few, 12),
  ];
}
