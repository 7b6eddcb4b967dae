// One fit of a Poisson model, in a process of its own: node poisson.cjs rows|effects|walk|crossed SIZE terms|loops
// It prints the same record as peers/poisson.R, which makes the same data. Making the data is not timed.
import { fitModel, type ModelDefinition, math, type Scalar } from "../src/numerics/public.ts";

const { add, at, div, exp, mul, square, sub, sum, sumOver } = math;
const [kind, size, style] = [process.argv[2], Number(process.argv[3]), process.argv[4]];
const column = (length: number, cell: (i: number) => number): Float64Array =>
  new Float64Array(length).map((_, i) => cell(i));
const poisson = (y: Scalar, eta: Scalar): Scalar => sub(exp(eta), mul(y, eta));
const jitter = (i: number): number => (i * 0.618034) % 1;

function regression(): ModelDefinition {
  const x = column(size, (i) => Math.sin(i + 1));
  const y = column(size, (i) => Math.floor(Math.exp(1 + 0.5 * x[i]!) + jitter(i) * 2));
  return {
    parameters: ["a", "b"].map((name) => ({ name, start: 0, lower: -10, upper: 10 })),
    evaluate(value) {
      const term = (row: { x: Scalar; y: Scalar }): Scalar => poisson(row.y, add(value("a"), mul(value("b"), row.x)));
      const counts =
        style === "loops" ? sumOver({ x, y }, term) : sum(Array.from(x, (_, i) => term({ x: x[i]!, y: y[i]! })));
      return { components: { counts } };
    },
  };
}

/** Three counts for each effect. The effects are independent, a random walk, or crossed with a hundred others. */
function mixed(): ModelDefinition {
  const others = kind === "crossed" ? 100 : 0;
  const group = column(3 * size, (i) => Math.floor(i / 3));
  const other = column(others && 3 * size, (i) => size + Math.floor(others * ((i * i * 0.414214) % 1)));
  const y = column(3 * size, (i) => {
    const effect = 0.9 * Math.sin(group[i]! / (kind === "walk" ? 20 : 1) + 1) + (others && 0.5 * Math.cos(other[i]!));
    return Math.floor(Math.exp(1.5 + effect) + jitter(i) * 4);
  });
  const each = column(size + others, (g) => g);
  const fixed = [
    { name: "mu", start: 0, lower: -10, upper: 10 },
    { name: "logSd", start: 0, lower: -5, upper: 5 },
  ];
  const prior = (u: Scalar, logSd: Scalar): Scalar => add(logSd, mul(0.5, square(div(u, exp(logSd)))));
  if (style === "terms") {
    return {
      parameters: [...fixed, ...Array.from(each, (g) => ({ name: `u${g}`, start: 0, random: true }))],
      evaluate: (value) => ({
        components: {
          counts: sum(Array.from(group, (g, i) => poisson(y[i]!, add(value("mu"), value(`u${g}`))))),
          effects: sum(Array.from(each, (g) => prior(value(`u${g}`), value("logSd")))),
        },
      }),
    };
  }
  return {
    parameters: [...fixed, { name: "u", length: each.length, start: 0, random: true }],
    evaluate(value, vector) {
      const [mu, logSd, u] = [value("mu"), value("logSd"), vector("u")];
      const counts = others
        ? sumOver({ y, group, other }, (row) => poisson(row.y, add(mu, at(u, row.group), at(u, row.other))))
        : sumOver({ y, group }, (row) => poisson(row.y, add(mu, at(u, row.group))));
      if (kind !== "walk")
        return { components: { counts, effects: sumOver({ g: each }, ({ g }) => prior(at(u, g), logSd)) } };
      const steps = sumOver({ g: each.subarray(1) }, ({ g }) => prior(sub(at(u, g), at(u, sub(g, 1))), logSd));
      return { components: { counts, effects: add(prior(u[0]!, logSd), steps) } };
    },
  };
}

const model = kind === "rows" ? regression() : mixed();
const before = process.cpuUsage();
const { parameters, verdict } = fitModel(model);
const { user, system } = process.cpuUsage(before);
if (!verdict.converged) throw new Error(verdict.reason);
// The two ordinary parameters, and the first effect.
const shown = parameters.slice(0, 3);
const [estimates, errors] = [shown.map(({ estimate }) => estimate), shown.map(({ se }) => se)];
console.log(
  JSON.stringify({
    estimates,
    errors,
    seconds: (user + system) / 1e6,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
