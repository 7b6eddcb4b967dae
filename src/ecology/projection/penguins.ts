// Penguin projections (Robinson 2013, section 5.3): no oiling, no immigration, and the mean fitted reproduction.

import { compileFunction } from "../../numerics/autodiff/compile.ts";
import { mul, type Scalar } from "../../numerics/autodiff/scalar.ts";
import { estimatesOf } from "../../numerics/model/fit.ts";
import { randomStream } from "../../numerics/random.ts";
import { mean } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { advanceYear } from "../population/dynamics.ts";
import type { PopulationFit } from "../population/fit.ts";
import { effectSd, naturalMortality, sardineMortality } from "../population/mortality.ts";
import type { ModelStructure } from "../population/structure.ts";
import type { SeriesName } from "../surveys/indices.ts";

/** What a projection needs of a fit. */
export interface ProjectionStart {
  year: number;
  numbers: number[];
  reproduction: number;
  parameters: Record<string, number>;
  structure: ModelStructure;
  /** The fit's own scale, which a later record survey does not move. */
  indexScale: number;
}

export function startFrom(fit: PopulationFit, futures: SeriesName): ProjectionStart {
  const { annual, finalNumbers, structure, data } = fit;
  const [fitted, projected] = [data.sardine, futures].map((it) => `${it.survey} ${it.region} ${it.species}`);
  if (fitted !== projected) {
    throw new DataError(
      `A fit to ${fitted} cannot be projected with futures of ${projected}. Name one series in both.`,
    );
  }
  return {
    year: annual.at(-1)!.year + 1,
    numbers: finalNumbers,
    reproduction: mean(annual.map((year) => year.reproduction)),
    parameters: estimatesOf(fit),
    structure,
    indexScale: data.indexScale,
  };
}

/**
 * The adult females that a moult count would show, for each year and draw of the sardine paths. Projections that
 * share a seed share their random numbers, which pairs them.
 */
export function projectPenguins(
  start: ProjectionStart,
  westernTonnes: readonly Float64Array[],
  seed: string,
): Float64Array[] {
  const { structure, reproduction } = start;
  const years = westernTonnes.length;
  const value = (name: string): number => start.parameters[name]!;
  const kernel = compileFunction(2 * years, (inputs) => {
    let numbers: Scalar[] = start.numbers;
    return westernTonnes.map((_, i) => {
      const f = sardineMortality(inputs[i]!, value, structure);
      const mortality = naturalMortality(
        f,
        mul(effectSd(f, value("sigma_tilde"), structure), inputs[years + i]!),
        structure,
      );
      const { moulters, next } = advanceYear(numbers, { mortality, reproduction }, structure);
      numbers = next;
      return moulters;
    });
  });

  const streams = westernTonnes.map((_, i) => randomStream(seed, start.year + i));
  const moulters = westernTonnes.map((path) => new Float64Array(path.length));
  for (let draw = 0; draw < moulters[0]!.length; draw++) {
    for (let i = 0; i < years; i++) {
      kernel.inputs[i] = westernTonnes[i]![draw]! / start.indexScale;
      kernel.inputs[years + i] = streams[i]!.normal();
    }
    kernel.run();
    for (let i = 0; i < years; i++) moulters[i]![draw] = kernel.outputs[i]!;
  }
  return moulters;
}
