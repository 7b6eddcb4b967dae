import { from, op } from "arquero";
import type { CatchRegression } from "./regressions.ts";

export interface TallyGroup {
  analysis: string;
  name: string;
  region: string;
  responses: string[];
}

export interface Tally {
  analysis: string;
  response: string;
  region: string;
  /** `all` pools the species. */
  species: string;
  quantity: keyof typeof counted;
  positive: number;
  negative: number;
}

const isFishing = (term: string): boolean => term.startsWith("lambda_");

const counted = {
  mu: (term: string): boolean => term === "mu",
  lambda: isFishing,
  lambda_p15: (term: string, p: number): boolean => isFishing(term) && p < 0.15,
  lambda_p05: (term: string, p: number): boolean => isFishing(term) && p < 0.05,
};

/** The signs of the estimates, pooled over models, colonies and radii (Robinson 2013, Tables 3.2 and 3.10). */
export function tallySigns(fits: readonly CatchRegression[], groups: readonly TallyGroup[]): Tally[] {
  const votes = groups.flatMap(({ analysis, name, region, responses }) =>
    fits
      .filter((fit) => fit.analysis === analysis && fit.region === region && responses.includes(fit.response))
      .flatMap((fit) =>
        fit.estimable && !fit.withheld ? fit.coefficients.map((it) => ({ ...it, of: fit.species })) : [],
      )
      .flatMap(({ term, estimate, p, of }) =>
        [of, "all"].flatMap((species) =>
          Object.entries(counted).map(([quantity, counts]) => {
            const sign = counts(term, p) ? Math.sign(estimate) : 0;
            const signs = { positive: Number(sign > 0), negative: Number(sign < 0) };
            return { analysis, response: name, region, species, quantity, ...signs };
          }),
        ),
      ),
  );
  if (votes.length === 0) return [];
  return from(votes)
    .groupby("analysis", "response", "region", "species", "quantity")
    .rollup({ positive: op.sum("positive"), negative: op.sum("negative") })
    .objects() as Tally[];
}
