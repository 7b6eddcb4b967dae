import { z } from "zod";
import { distinctList, name, positive, share, year, yearSpan } from "../settings.ts";

/** It becomes part of the names of parameters and columns. */
export const identifier = z.string().regex(/^[a-z][a-z0-9_]*$/, "use lower-case letters, digits and underscores");

const identifiers = distinctList(identifier, (it) => it).min(1);
const values = z.record(z.string(), z.number());

const spill = z.strictObject({
  year,
  femalesKilled: z.number().min(0),
  youngSurviving: share.default(1).describe("The share of birds aged one that survive the spill."),
});

const area = z
  .strictObject({
    name: identifier,
    firstYear: year,
    founders: positive.optional(),
    moulters: identifier.optional(),
    breeders: identifier.optional(),
    juvenileShare: identifier.optional(),
    chicksPerPair: identifier,
    prey: identifier.optional(),
    survivalFallsIn: year.optional(),
    spills: distinctList(spill, (it) => it.year)
      .default([])
      .describe("Oil spills, each with its year and the females killed."),
  })
  .refine((it) => it.spills.every((oil) => oil.year >= it.firstYear), "a spill is before this area's firstYear");

const movement = z
  .strictObject({ name: identifier, from: identifier, to: identifiers, years: yearSpan.optional() })
  .refine(({ from, to }) => !to.includes(from), "birds cannot move to the area that they leave");

const modelCase = z
  .strictObject({
    name,
    figure: name.optional(),
    areas: identifiers.optional(),
    lastYear: year.optional(),
    fixed: values.default({}).describe("Parameters to hold, with their values."),
    start: values.default({}).describe("Starting values, by parameter."),
    printed: values.optional(),
    fledging: z
      .enum(["observed", "maximum", "prey"])
      .default("observed")
      .describe("Where chicks per pair come from: the observations, their maximum, or a curve of prey."),
    fledgingSd: positive.optional(),
    fitFledging: z
      .strictObject({
        area: identifier,
        without: z.array(year).default([]).describe("Years of chicks per pair to leave out of the fit."),
      })
      .optional(),
    breeding: z
      .enum(["all", "threshold", "median", "linear"])
      .default("all")
      .describe("Whether all birds breed, or fewer do when last year's prey was scarce."),
    maturityFromPrey: z.strictObject({ ages: z.array(z.int().min(2)).min(1), most: share }).optional(),
    survivalSd: positive.optional(),
  })
  .refine((it) => !it.fitFledging || it.fledging === "prey", 'fitFledging needs fledging: "prey"');

export const metapopulationSettings = z
  .strictObject({
    maturity: z.array(share).min(3).describe("The share of birds that are mature at each age."),
    capacityFactor: z.number().gt(1).describe("An area's capacity, as a multiple of its first number of adults."),
    areas: distinctList(area, (it) => it.name)
      .min(1)
      .describe("The colonies or groups of colonies, each with the names of its series."),
    movements: distinctList(movement, (it) => it.name)
      .default([])
      .describe("The routes by which young birds move between areas."),
    projectionYears: z.int().min(0).max(100).default(0).describe("The years to project after the last fitted year."),
    cases: distinctList(modelCase, (it) => it.name)
      .min(1)
      .describe("The fits to make, each with its own areas and assumptions."),
    trend: yearSpan
      .safeExtend({ area: identifier, contrast: z.array(name).default([]).describe("The cases to compare.") })
      .optional()
      .describe(
        "An area and a span of years over which each case's rise in moulting birds is compared with the counts.",
      ),
  })
  .superRefine(({ maturity, areas, movements, cases, trend }, context) => {
    const known = areas.map((it) => it.name);
    const refuse = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: "custom", path, message });
    const check = (path: (string | number)[], used: (string | undefined)[], among = known): void => {
      const stray = used.find((it) => it !== undefined && !among.includes(it));
      if (stray) refuse(path, `there is no area "${stray}" here. Use one of: ${among.join(", ")}`);
    };
    for (const [i, { from, to }] of movements.entries()) check(["movements", i], [from, ...to]);
    for (const [i, it] of cases.entries()) {
      check(["cases", i, "areas"], it.areas ?? []);
      check(["cases", i, "fitFledging"], [it.fitFledging?.area], it.areas);
      if (it.maturityFromPrey?.ages.some((age) => age > maturity.length + 1)) {
        refuse(["cases", i, "maturityFromPrey"], `the oldest age is ${maturity.length + 1}`);
      }
    }
    check(["trend"], [trend?.area]);
    const stray = trend?.contrast.find((it) => !cases.some((chosen) => chosen.name === it));
    if (stray) refuse(["trend", "contrast"], `there is no case "${stray}"`);
  });
