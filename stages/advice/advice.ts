import { z } from "zod";
import { headlinesOf } from "../../src/ecology/advice/headlines.ts";
import { testSpread } from "../../src/ecology/advice/spread-test.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { chosenRule } from "../../src/ecology/projections/futures.ts";
import { mainProjections, type Projection } from "../../src/ecology/projections/projection.ts";
import { onlyRule } from "../../src/ecology/projections/scenario.ts";
import { startFrom } from "../../src/ecology/projections/start.ts";
import { combineOrigins, type Origin } from "../../src/engine/origin.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { projectionInputs } from "../projections/projections.ts";
import { distinctList, name } from "../settings.ts";

const settings = z.strictObject({
  own: z
    .array(name)
    .min(1)
    .default(["posterior", "mode"])
    .describe("The fits that the advice may rest on, best first. The first that has projections is used."),
  beside: distinctList(name, String).default([]).describe("Other fits whose numbers are shown beside the advice."),
  rule: name.optional().describe("The harvest rule to use; by default the first."),
});

/** The study's own fit comes first. */
function advisedFits(projections: readonly Projection[], { own, beside }: z.output<typeof settings>): string[] {
  const projected = [...new Set(projections.map(({ fit }) => fit))];
  const chosen = own.find((fit) => projected.includes(fit));
  const lacking = chosen === undefined ? own.join('" or "') : beside.find((fit) => !projected.includes(fit));
  if (lacking === undefined) return [...new Set([chosen!, ...beside])];
  throw new DataError(
    `The advice needs "${lacking}" among the fits projected, which are ${projected.join(", ")}. ` +
      "Project it, or change the settings own and beside.",
  );
}

/** It takes the inputs of its projections too: each branch projects one fit with both forms of the spread of mortality. */
export const advice = defineBranchingStage({
  name: "advice",
  about: "Gives the headline numbers of the thesis's model, from its projections.",
  inputs: { projections: kinds.projections, ...projectionInputs },
  settings,
  output: kinds.advice,
  split({ inputs: { projections, fits, posteriors, futures }, settings }) {
    const { horizon, seed } = projections[0]!;
    const items = advisedFits(projections, settings).map((key) => {
      const fit = fits[key] ?? posteriors?.[key];
      if (!fit) throw new DataError(`"${key}" is not among its fits or posteriors. Connect those of the projections.`);
      return { key, item: { start: startFrom(fit, futures.series), mode: fits[key] ?? null } };
    });
    return { shared: { futures: onlyRule(futures, chosenRule(futures, settings.rule)), horizon, seed }, items };
  },
  branch: ({ shared, item }) => testSpread(item, shared.futures, shared),
  gather({ inputs, settings, branches, warn }) {
    const main = mainProjections(inputs.projections);
    const rule = chosenRule({ scenarios: main }, settings.rule);
    const headlines = branches.flatMap(({ key: fit, value: spread }, i) => {
      if (spread.fault) warn(`The test of the spread of mortality in "${fit}" is unreliable: ${spread.fault}.`);
      return main
        .filter((it) => it.fit === fit && it.rule === rule)
        .flatMap((fished) => headlinesOf(fished, main, spread, i === 0 ? "" : `${fit}_`));
    });
    const table = toCsv(headlines, {
      quantity: (row) => row.quantity,
      estimate: (row) => row.estimate,
      lower: (row) => row.lower,
      upper: (row) => row.upper,
      origin: (row) => row.basis.origin,
      mcse: (row) => row.mcse,
      interval: (row) => row.interval,
      label: (row) => row.label,
      fit: (row) => row.basis.fit,
      rule: (row) => row.basis.rule,
      distribution: (row) => row.basis.distribution,
      horizon: (row) => row.basis.horizon,
      sardine_source: (row) => row.basis.sardineSource,
      converged: (row) => row.basis.converged,
      caveats: (row) => row.caveats.join(" | "),
    });
    return {
      value: { own: branches[0]!.key, headlines },
      files: { "headlines.csv": table },
      summary: `from "${branches[0]!.key}", under ${rule}`,
      origin: combineOrigins(headlines.map(({ basis }) => basis.origin as Origin)),
    };
  },
});
