import { z } from "zod";
import { headlinesOf } from "../../src/ecology/advice/headlines.ts";
import { testSpread } from "../../src/ecology/advice/spread-test.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { chosenRule } from "../../src/ecology/projections/futures.ts";
import { mainProjections, type Projection } from "../../src/ecology/projections/projection.ts";
import { onlyRule } from "../../src/ecology/projections/scenario.ts";
import { combineOrigins, type Origin } from "../../src/engine/origin.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { projectionInputs } from "../projections/projections.ts";
import { distinctList, name } from "../settings.ts";
import { headlineTable } from "./headline-table.ts";

const settings = z.strictObject({
  own: z
    .array(name)
    .min(1)
    .default(["posterior", "mode"])
    .describe("The fits that the advice may rest on, best first: the first that was projected and converged is used."),
  beside: distinctList(name, String).default([]).describe("The fits whose numbers are shown beside the advice."),
  rule: name.optional().describe("The harvest rule to advise on; by default, the first."),
  leads: z
    .boolean()
    .default(true)
    .describe("Whether these are the study's headlines; if not, they go to comparison.csv under their fits' names."),
});

/** The fit that leads comes first. One that did not converge leads only if none did. */
function advisedFits(projections: readonly Projection[], { own, beside }: z.output<typeof settings>): string[] {
  const projected = [...new Set(projections.map(({ fit }) => fit))];
  const converged = (fit: string): boolean => projections.some((it) => it.fit === fit && it.converged);
  const chosen = [...own, ...beside].find(converged) ?? own.find((fit) => projected.includes(fit));
  const absent = (fit: string): boolean => !projected.includes(fit);
  const lacking = own.every(absent) ? own.join('" or "') : beside.find(absent);
  if (lacking === undefined) return [...new Set([chosen!, ...beside])];
  throw new DataError(
    `The advice needs "${lacking}" among the fits projected, which are ${projected.join(", ")}. ` +
      "Project it, or change the settings own and beside.",
  );
}

/** It takes the inputs of its projections too: a mode is fitted again with the other spread of mortality. */
export const advice = defineBranchingStage({
  name: "advice",
  about: "Gives the headline numbers of the thesis's model, each with its caveats.",
  inputs: { projections: kinds.projections, ...projectionInputs },
  settings,
  output: kinds.advice,
  split({ inputs: { projections, fits, posteriors, futures }, settings }) {
    const { horizon, seed } = projections[0]!;
    const items = advisedFits(projections, settings).map((key) => {
      const fit = fits[key] ?? posteriors?.[key];
      if (!fit) throw new DataError(`"${key}" is not among its fits or posteriors. Connect those of the projections.`);
      return { key, item: { used: fit.structure.mortalitySpread, mode: fits[key] ?? null } };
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
        .flatMap((fished) => headlinesOf(fished, main, { spread, prefix: i === 0 && settings.leads ? "" : `${fit}_` }));
    });
    const own = branches[0]!.key;
    const passedOver = settings.own.find((fit) => main.some((it) => it.fit === fit));
    if (passedOver !== own) warn(`"${passedOver}" did not converge, so these numbers are from "${own}".`);
    return {
      value: { own, headlines },
      files: settings.leads
        ? { "headlines.csv": headlineTable(headlines, own) }
        : ({ "comparison.csv": headlineTable(headlines, null) } as Record<string, string>),
      summary: `from "${own}", under ${rule}`,
      origin: combineOrigins(headlines.map(({ basis }) => basis.origin as Origin)),
    };
  },
});
