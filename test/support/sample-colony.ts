// Simulates the sample rows of the colony template. It uses none of the product's model code.
import { randomStream } from "../../src/numerics/random.ts";

const logistic = (x) => 1 / (1 + Math.exp(-x));
const UNCOUNTED = [1994, 2003, 2020];
const UNSURVEYED = [1997, 2018];

/** Females of ages 1 to 5, whose survival falls from 0.87 to 0.69 as prey become scarce. */
export function simulateColony({ colony = "Simulated Island", seed = "sample colony", from = 1992, to = 2024 } = {}) {
  const random = randomStream(seed);
  let females = [900, 740, 610, 500, 2250];
  let [prey, drift] = [Math.log(0.5), 0];
  const truth = [];
  for (let year = from; year <= to; year++) {
    const usual = Math.log(year < from + 14 ? 0.5 : 0.22);
    prey = usual + 0.5 * (prey - usual) + 0.35 * random.normal();
    drift = 0.5 * drift + 0.08 * random.normal();
    const mortality = 0.04 + (0.1 + 0.23 * logistic((0.3 - Math.exp(prey)) / 0.08)) * Math.exp(0.2 * random.normal());
    const [survival, mature] = [Math.exp(-mortality), females[3] + females[4]];
    const pairs = 0.75 * mature * Math.exp(drift - mortality / 3);
    const counted = Math.round(pairs * Math.exp(0.07 * random.normal()));
    truth.push({ year, pairs, counted, survival, females, index: Math.round(1e6 * Math.exp(prey)) });
    const young = 0.9 * logistic(0.3 * random.normal()) * Math.exp(-mortality / 3) * mature;
    females = [young, ...[...females.slice(0, 3), mature].map((number) => number * survival)];
  }
  const lines = (header, left, line) =>
    `${[header, ...truth.filter(({ year }) => !left.includes(year)).map(line)].join("\n")}\n`;
  const files = {
    "nest-counts.csv": lines("year,colony,pairs", UNCOUNTED, (it) => `${it.year},${colony},${it.counted}`),
    "prey-index.csv": lines("year,index", UNSURVEYED, (it) => `${it.year},${it.index}`),
  };
  return { truth, files };
}
