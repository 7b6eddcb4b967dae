// The closed population model of Robinson and Butterworth (2010): no immigration, no tags, and both rates driven by fish.
import { add, exp, log, mul, neg, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";
import type { Model } from "../../numerics/model/model.ts";
import { DataError } from "../data-error.ts";
import type { PopulationData } from "../population/data.ts";
import { advanceYear, initialNumbers, type LifeHistory } from "../population/dynamics.ts";
import { normalTerm } from "../population/model.ts";
import { type RateName, rateNames } from "./names.ts";
import {
  adjustedLogistic,
  betaDistributed,
  type DrivenRate,
  type LogisticSettings,
  type RateSeries,
  type RateSettings,
  rateAt,
  uniform,
} from "./rates.ts";

export interface ClosedSettings extends Omit<LifeHistory, "immigrationAge">, Record<RateName, RateSettings> {
  method: { name: "beta" } | ({ name: "logistic" } & LogisticSettings);
  /** σM and σJ: the sds of the logs of the moult counts and of the juvenile proportions. */
  moultSd: number;
  juvenileSd: number;
  /** Uniform priors. */
  lnN0: [number, number];
  lambda: [number, number];
}

/** Sardine drive survival and anchovy reproduction. Each index is 1 at its maximum up to the last fitted year. */
export function fishIndices({ years }: PopulationData, rate: RateName): number[] {
  const fish = rate === "survival" ? "sardine" : "anchovy";
  const indices = years.map(({ year, [fish]: surveyed }) => {
    if (surveyed && surveyed.tonnes > 0) return surveyed.tonnes / (years.at(-1)![fish]?.scaleSoFar ?? 1);
    throw new DataError(
      `The closed model needs the log of the ${fish} biomass of ${year}, which is ${surveyed ? "zero" : "missing"}. ` +
        `Name the series in the setting ${fish} of modelData and complete survey-strata.csv, or fit other years.`,
    );
  });
  if (new Set(indices).size > 1) return indices;
  throw new DataError(
    `The ${fish} biomass is the same in every year, so it cannot explain ${rate}. Check the surveys.`,
  );
}

/** High survival, lest the colony die out before the oil spills that it must supply. */
const startingLogits = { survival: 1.5, reproduction: 0 };

function drivenRate(data: PopulationData, settings: ClosedSettings, name: RateName, slope: number): DrivenRate {
  const logIndices = fishIndices(data, name).map(Math.log);
  return {
    ...settings[name],
    name,
    drivers: data.years.map(({ year }, i) => ({ year, logIndex: logIndices[i]! })),
    lowest: Math.min(...logIndices),
    highest: Math.max(...logIndices),
    start: { logit: startingLogits[name], slope },
  };
}

/** What a fit reports of a rate. `change` is the rise of its curve from the lowest index to the highest. */
function describeRate(rate: DrivenRate, { mu, eta, values }: RateSeries): [string, Scalar][] {
  const { name, drivers } = rate;
  const expectedAt = (logIndex: number): Scalar => rateAt(add(mul(mu, logIndex), eta), rate);
  return [
    [`mu_${name}`, mu],
    [`eta_${name}`, eta],
    [`change_${name}`, sub(expectedAt(rate.highest), expectedAt(rate.lowest))],
    ...drivers.flatMap(({ year, logIndex }, i): [string, Scalar][] => [
      [`${name}_${year}`, values[i]!],
      [`expected_${name}_${year}`, expectedAt(logIndex)],
    ]),
  ];
}

/** Its derived quantities are all that a fit or a posterior reports. It starts with survival on a curve of this μ. */
export function closedModel(data: PopulationData, settings: ClosedSettings, startingSlope = 1): Model {
  const { years } = data;
  const { method } = settings;
  const life = { ...settings, immigrationAge: 1 };
  const rates = rateNames.map((name) => drivenRate(data, settings, name, name === "survival" ? startingSlope : 0));
  const parts = rates.map((rate) => (method.name === "beta" ? betaDistributed(rate) : adjustedLogistic(rate, method)));
  return {
    parameters: [
      uniform("ln_n0", settings.lnN0, Math.log(years[0]!.females / 2)),
      uniform("lambda", settings.lambda, 0.2),
      ...parts.flatMap((part) => part.parameters),
    ],
    evaluate(value) {
      const series = parts.map((part) => part.evaluate(value));
      const [survival, reproduction] = series as [RateSeries, RateSeries];
      let numbers = initialNumbers(value("ln_n0"), value("lambda"), life);
      const states = years.map((observed, i) => {
        const annual = { mortality: neg(log(survival.values[i]!)), reproduction: reproduction.values[i]! };
        const outcome = advanceYear(numbers, { ...annual, spills: observed.spills }, life);
        numbers = outcome.next;
        // Unlike the thesis, the paper takes the year's oiled birds from the next year's count and not from this one.
        const oiling = add(outcome.logSurvival, annual.mortality);
        return { observed, ...outcome, moulters: mul(outcome.moulters, exp(mul(-life.moultMonth / 12, oiling))) };
      });
      const misfit = (observed: number | null, modelled: Scalar, sd: number): Scalar =>
        observed === null ? 0 : normalTerm(sub(Math.log(observed), log(modelled)), sd);
      const components = {
        moult: sum(states.map(({ observed, moulters }) => misfit(observed.females, moulters, settings.moultSd))),
        juvenile: sum(
          states.map((it) => misfit(it.observed.juvenileProportion, it.juvenileProportion, settings.juvenileSd)),
        ),
        survival: survival.penalty,
        reproduction: reproduction.penalty,
      };
      const derived = [
        ...["ln_n0", "lambda"].map((name) => [name, value(name)]),
        ...rates.flatMap((rate, i) => describeRate(rate, series[i]!)),
        ...states.flatMap(({ observed: { year }, moulters, juvenileProportion }) => [
          [`moulters_${year}`, moulters],
          [`juvenile_proportion_${year}`, juvenileProportion],
        ]),
      ];
      return { components, derived: Object.fromEntries(derived) };
    },
  };
}
