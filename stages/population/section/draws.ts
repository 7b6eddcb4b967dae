// Figures of a posterior's own draws.

import { range } from "../../../src/numerics/summaries.ts";
import { type Block, figure } from "../../../src/report/blocks.ts";
import { amount, dashed, line, unanchored } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { colours } from "../../../src/report/theme.ts";
import { quoted } from "../../report/wording.ts";
import { fitCautions, type NamedPosterior, parameterTitle } from "./fits.ts";

const TRACES = 4;
const DRAWS_IN_A_TRACE = 400;
const BINS = 40;

export const isAnnual = (name: string): boolean => /_\d{4}$|^final_females/.test(name);

export function traceFigure(posteriors: readonly NamedPosterior[]): Block[] {
  const rows = posteriors.flatMap(({ title, value: { summaries, draws, chains, structure } }) =>
    summaries
      .toSorted((a, b) => (a.essBulk || 0) - (b.essBulk || 0))
      .slice(0, TRACES)
      .flatMap(({ name }) => {
        const all = draws[name]!;
        const [length, step] = [all.length / chains.length, Math.ceil(all.length / DRAWS_IN_A_TRACE)];
        const panel = `${title}: ${parameterTitle(name, structure)}`;
        return range(0, Math.floor((all.length - 1) / step)).map((i) => ({
          panel,
          chain: Math.floor((i * step) / length) + 1,
          draw: i * step + 1,
          value: all[i * step]!,
        }));
      }),
  );
  const value = amount("value", null, { ...unanchored, axis: { tickCount: 3 } });
  const trace = line(amount("draw", "Draw, chain after chain", { scale: { nice: false } }), value, undefined, {
    strokeWidth: 0.7,
  });
  const shade = { condition: { test: "datum.chain % 2 === 0", value: colours[4] }, value: colours[0] };
  trace.encoding = { ...trace.encoding, detail: { field: "chain" }, color: shade };
  return figure({
    id: "traces",
    ...plot(rows, [trace], { wrap: ["panel", 2], height: 70, free: ["y"] }),
    cautions: fitCautions(posteriors),
    caption: `The ${TRACES} quantities of each posterior that mixed most slowly, each in its own units, thinned to at most ${DRAWS_IN_A_TRACE} draws. The chains lie end to end, dark and light in turn, and should look alike.`,
    alt: "Traces of the slowest-mixing quantities through each chain.",
    from: ["posteriors"],
  });
}

export function priorFigure(posterior: NamedPosterior): Block[] {
  const { summaries, draws, bounds, structure } = posterior.value;

  const names = summaries.map(({ name }) => name).filter((name) => name in bounds && !isAnnual(name) && name !== "eta");
  const rows = names.flatMap((parameter) => {
    const [lower, upper] = bounds[parameter]!;
    const width = (upper - lower) / BINS;
    if (!Number.isFinite(width)) return [];
    const counts = Array<number>(BINS).fill(0);
    for (const draw of draws[parameter]!) counts[Math.min(BINS - 1, Math.floor((draw - lower) / width))]!++;
    // The last count is repeated, to close the last step.
    return [...counts, counts.at(-1)!].map((count, i) => ({
      parameter,
      parameter_title: parameterTitle(parameter, structure),
      value: lower + i * width,
      posterior_density: count / (draws[parameter]!.length * width),
      prior_density: 1 / (upper - lower),
    }));
  });
  const x = amount("value", null, { scale: { zero: false, nice: false }, axis: { tickCount: 3, grid: false } });
  const density = amount("posterior_density", null, { axis: null });
  const histogram = {
    mark: { type: "area", interpolate: "step-after", color: colours[0], opacity: 0.55 },
    encoding: { x, y: density },
  };
  const layers = [histogram, line(x, { ...density, field: "prior_density" }, undefined, dashed)];
  return figure({
    id: "priors",
    ...plot(rows, layers, {
      wrap: ["parameter_title", 4],
      height: 44,
      free: ["x", "y"],
      heading: "Density, by each parameter's value",
    }),
    cautions: fitCautions([posterior]),
    caption: `Each parameter of ${quoted(posterior.title)} (shaded) across the range of its flat prior (dashed). Where the two are alike the data say little, and where the posterior leans on an end, that bound matters. Annual quantities are left out, and so is η, whose prior follows from theirs.`,
    alt: "Histograms of each parameter's posterior draws against its flat prior.",
    from: [["posteriors", posterior.name]],
  });
}
