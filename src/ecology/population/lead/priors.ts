// Every parameter is normal on the scale of its logarithm or its logit, so none has bounds.
import { exp, logistic, type Scalar } from "../../../numerics/autodiff/scalar.ts";

export interface Prior {
  scale: "ln" | "logit";
  median: number;
  /** On that scale. */
  sd: number;
}

const ln = (median: number, sd: number, meaning: string) => ({ scale: "ln" as const, median, sd, meaning });
const logit = (median: number, sd: number, meaning: string) => ({ scale: "logit" as const, median, sd, meaning });

/** The medians of `n_start` and `immigration` are multiples of the first count, in females. */
export const usualPriors = {
  n_start: ln(1, 1, "females in the first year"),
  lambda: ln(0.2, 0.7, "fall in numbers with age, in the first year"),
  // Equal, so that prey are not presumed to help.
  alpha: ln(0.2, 1, "mortality when prey are plentiful"),
  beta: ln(0.2, 1, "mortality when prey are scarce"),
  // The seabirds' "one third" rule (Cury et al. 2011).
  gamma: ln(1 / 3, 0.75, "prey level at which mortality turns"),
  delta: ln(0.1, 0.75, "width of that turn"),
  sigma_m: ln(0.3, 0.5, "spread of mortality between years"),
  eta: logit(0.5, 1, "breeding success, as a share of the most possible"),
  sigma_h: ln(0.4, 0.5, "spread of breeding success between years"),
  sigma_add: ln(0.05, 0.75, "extra error of a moult count"),
  sigma_survival: ln(0.3, 0.5, "extra error of published survival"),
  // Some adults skip a season (Leith et al. 2022).
  share: ln(0.75, 0.3, "share of mature females counted as pairs"),
  sigma_share: ln(0.2, 0.5, "spread of that share between years"),
  rho_share: logit(0.5, 1.5, "persistence of that share"),
  sigma_count: ln(0.1, 0.5, "error of a count of pairs"),
  prey_median: ln(0.3, 1, "usual prey level"),
  sigma_prey: ln(0.7, 0.5, "spread of the prey between years"),
  rho_prey: logit(0.5, 1.5, "persistence of the prey"),
  immigration: ln(0.05, 1.5, "immigrant females a year"),
  transient: logit(0.2, 2, "share of newly tagged birds that leave"),
  resighting: logit(0.5, 1.5, "chance of seeing a tagged bird"),
};

export type PriorName = keyof typeof usualPriors;
export type Priors = Record<PriorName, Prior>;
export type PriorChanges = Partial<Record<PriorName, { median?: number; sd?: number }>>;

export const priorNames = Object.keys(usualPriors) as PriorName[];

export function priorsFor(firstCount: number, changes: PriorChanges): Priors {
  const priors = priorNames.map((name) => {
    const { scale, median, sd } = usualPriors[name];
    const usual = name === "n_start" || name === "immigration" ? median * firstCount : median;
    return [name, { scale, median: changes[name]?.median ?? usual, sd: changes[name]?.sd ?? sd }];
  });
  return Object.fromEntries(priors);
}

export const toScale = (scale: Prior["scale"], value: number): number =>
  Math.log(scale === "ln" ? value : value / (1 - value));

export const fromScale = (scale: Prior["scale"], value: Scalar): Scalar => (scale === "ln" ? exp : logistic)(value);

/** A prior's mean, on its own scale. */
export const centreOf = ({ scale, median }: Prior): number => toScale(scale, median);
