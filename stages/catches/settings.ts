import { z } from "zod";
import { distinctList, name, positive, word, year, yearSpan } from "../settings.ts";

const response = z.strictObject({
  table: name.describe("The name of the input table that holds the response."),
  measure: word.optional().describe("Which of the table's measures it is, if the table has several."),
  transform: z
    .enum(["log", "minus-log", "logit"])
    .describe("How the response is transformed, so that a higher value is better for penguins."),
});

export const region = z.strictObject({
  colonies: distinctList(name, String).min(1).describe("The colonies that are fitted together."),
  species: distinctList(word, String).min(1).describe("The fish species whose catches are tried."),
  surveys: distinctList(
    z.strictObject({ survey: word, region: word, lag: z.int().min(0) }),
    (it) => it.survey,
  ).describe("The surveys that measure the region's biomass, each with its area and its lag in years."),
});

const analysisCase = z.strictObject({
  response: name.describe("The name of one of the responses."),
  region: name.describe("The name of one of the regions."),
  lastYear: year.optional().describe("The last year that is fitted."),
  without: z
    .array(z.strictObject({ colony: name, year }))
    .default([])
    .describe("The colonies and years that are left out."),
  withholdModelA: z.boolean().default(false).describe("Whether the model with an effect for each year is left out."),
});

const analysis = z.strictObject({
  name,
  radiiNmi: distinctList(positive, String)
    .min(1)
    .describe("The distances from a colony, in nautical miles, within which catches are summed."),
  cases: distinctList(analysisCase, (it) => [it.response, it.region]).describe(
    "The pairs of a response and a region that are fitted.",
  ),
});

const growth = z.strictObject({
  analysis: name,
  reproductionResponses: z.array(name),
  survivalResponse: name,
  colonies: distinctList(
    z.strictObject({ colony: name, growthRate: positive, survivalYears: yearSpan }),
    (it) => it.colony,
  ),
});

const tally = z.strictObject({ analysis: name, name, region: name, responses: z.array(name).min(1) });

export const glmSettings = z
  .strictObject({
    responses: z
      .record(name, response)
      .describe("The penguin responses, by name, each with its table and its transformation."),
    regions: z.record(name, region).describe("The regions, by name, each with its colonies, fish species and surveys."),
    analyses: distinctList(analysis, (it) => it.name).describe(
      "The sets of regressions, each with its distances and its pairs of a response and a region.",
    ),
    growth: growth
      .optional()
      .describe("How the fitted effects are turned into changes in each colony's growth rate, in percent a year."),
    tallies: distinctList(tally, (it) => [it.analysis, it.name, it.region])
      .default([])
      .describe("The sets of responses over which positive and negative effects are counted."),
  })
  .superRefine(({ responses, regions, analyses, growth, tallies }, context) => {
    // A mistyped name would otherwise leave fits out of a tally without a word.
    const check = (given: string, known: string[], ...path: (string | number)[]): void => {
      if (!known.includes(given))
        context.addIssue({ code: "custom", path, message: `"${given}" is not one of ${known.join(", ")}` });
    };
    const names = analyses.map((it) => it.name);
    const fitted = (analysis: string, region?: string): string[] =>
      (analyses.find((it) => it.name === analysis)?.cases ?? []).flatMap((it) =>
        (region ?? it.region) === it.region ? it.response : [],
      );
    for (const [a, { cases }] of analyses.entries()) {
      for (const [c, it] of cases.entries()) {
        check(it.response, Object.keys(responses), "analyses", a, "cases", c, "response");
        check(it.region, Object.keys(regions), "analyses", a, "cases", c, "region");
        for (const { colony } of it.without)
          check(colony, regions[it.region]?.colonies ?? [], "analyses", a, "cases", c, "without");
      }
    }
    for (const [t, it] of tallies.entries()) {
      check(it.analysis, names, "tallies", t, "analysis");
      for (const given of it.responses) check(given, fitted(it.analysis, it.region), "tallies", t, "responses");
    }
    if (growth === undefined) return;
    check(growth.analysis, names, "growth", "analysis");
    for (const given of [...growth.reproductionResponses, growth.survivalResponse])
      check(given, fitted(growth.analysis), "growth");
  });
