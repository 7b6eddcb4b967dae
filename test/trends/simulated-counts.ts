import { randomStream } from "../../src/numerics/random.ts";

// The benchmark uses this file too, so it has types.
type Count = { year: number; colony: string; pairs: number };
type Design = { drifts: Record<string, number>; years: number } & Partial<Record<"missed" | "sigma" | "error", number>>;

/** Simulated counts: a random walk with drift for each colony, counted with error and with gaps. */
export function simulatedCounts({ drifts, years, missed = 0.25, sigma = 0.2, error = 0.25 }: Design): Count[] {
  const random = randomStream("counts");
  return Object.entries(drifts).flatMap(([colony, drift]) => {
    let x = 6 + 2 * random.uniform();
    return Array.from({ length: years }, (_, t) => {
      x += drift + sigma * random.normal();
      const pairs = Math.max(1, Math.round(Math.exp(x + error * random.normal())));
      return t > 0 && t < years - 1 && random.uniform() < missed ? [] : [{ year: 1990 + t, colony, pairs }];
    }).flat();
  });
}

export const asLong = (rows: Count[], header = "year,colony,pairs") =>
  `${header}\n${rows.map(({ year, colony, pairs }) => `${year},${colony},${pairs}\n`).join("")}`;

export function asWide(rows: Count[]): string {
  const colonies = [...new Set(rows.map(({ colony }) => colony))];
  const [first, last] = [Math.min, Math.max].map((end) => end(...rows.map(({ year }) => year))) as [number, number];
  const cell = (year: number, colony: string) =>
    rows.find((it) => it.year === year && it.colony === colony)?.pairs ?? "NA";
  const lines = Array.from({ length: last - first + 1 }, (_, t) => [
    first + t,
    ...colonies.map((it) => cell(first + t, it)),
  ]);
  return `${[["Year", ...colonies], ...lines].join("\n")}\n`;
}
