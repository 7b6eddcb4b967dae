import { z } from "zod";
import { distinctList, name, positive, word, year, yearSpan } from "../settings.ts";

const response = z.strictObject({
  table: name,
  measure: word.optional(),
  transform: z.enum(["log", "minus-log", "logit"]),
});

export const region = z.strictObject({
  colonies: distinctList(name, String).min(1),
  species: distinctList(word, String).min(1),
  surveys: distinctList(z.strictObject({ survey: word, region: word, lag: z.int().min(0) }), (it) => it.survey),
});

const analysisCase = z.strictObject({
  response: name,
  region: name,
  lastYear: year.optional(),
  without: z.array(z.strictObject({ colony: name, year })).default([]),
  withholdModelA: z.boolean().default(false),
});

const analysis = z.strictObject({
  name,
  radiiNmi: distinctList(positive, String).min(1),
  cases: distinctList(analysisCase, (it) => [it.response, it.region]),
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
    responses: z.record(name, response),
    regions: z.record(name, region),
    analyses: distinctList(analysis, (it) => it.name),
    growth: growth.optional(),
    tallies: distinctList(tally, (it) => [it.analysis, it.name, it.region]).default([]),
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
