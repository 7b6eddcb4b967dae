import { randomStream } from "../../src/numerics/random.ts";

/** Simulated counts: a random walk with drift for each colony, counted with error and with gaps. */
export function simulatedCounts({ drifts, years, seed = "counts", missed = 0.25, sigma = 0.2, error = 0.25 }) {
  const random = randomStream(seed);
  return Object.entries(drifts).flatMap(([colony, drift]) => {
    let x = 6 + 2 * random.uniform();
    return Array.from({ length: years }, (_, t) => {
      x += drift + sigma * random.normal();
      const pairs = Math.max(1, Math.round(Math.exp(x + error * random.normal())));
      return t > 0 && t < years - 1 && random.uniform() < missed ? [] : [{ year: 1990 + t, colony, pairs }];
    }).flat();
  });
}

export const asLong = (rows, header = "year,colony,pairs") =>
  `${header}\n${rows.map(({ year, colony, pairs }) => `${year},${colony},${pairs}\n`).join("")}`;

export function asWide(rows) {
  const colonies = [...new Set(rows.map(({ colony }) => colony))];
  const [first, last] = [Math.min, Math.max].map((end) => end(...rows.map(({ year }) => year)));
  const cell = (year, colony) => rows.find((it) => it.year === year && it.colony === colony)?.pairs ?? "NA";
  const lines = Array.from({ length: last - first + 1 }, (_, t) => [
    first + t,
    ...colonies.map((it) => cell(first + t, it)),
  ]);
  return `${[["Year", ...colonies], ...lines].join("\n")}\n`;
}
