// The regressions on local catches of Robinson (2013, chapter 3). Tables are that thesis's.
import type { glms } from "demersus";
import { type Settings, years } from "./shorthand.ts";

const [west, east] = ["Western Cape", "Eastern Cape"];
const mayRecruits = { survey: "may", region: "west-of-infanta", lag: 0 };
const reproduction = ["fledging_success", "breeders_per_moulter", "active_nest_ratio"];
const foraging = ["path_length", "trip_duration"];

const westernCape = {
  colonies: ["Dassen", "Robben"],
  species: ["sardine", "anchovy"],
  surveys: [{ survey: "november", region: "west", lag: 1 }, mayRecruits],
};

export const regressionPlan: Settings<typeof glms> = {
  responses: {
    fledging_success: { table: "fledging", transform: "log" },
    breeders_per_moulter: { table: "breeders", transform: "log" },
    active_nest_ratio: { table: "nests", transform: "logit" },
    adult_survival: { table: "survival", transform: "logit" },
    path_length: { table: "foraging", measure: "path_length_km", transform: "minus-log" },
    trip_duration: { table: "foraging", measure: "trip_duration_h", transform: "minus-log" },
  },
  // Model A gives each year its own effect. Models B use last November's biomass, or this May's.
  regions: {
    [west]: westernCape,
    [east]: {
      colonies: ["St Croix", "Bird"],
      species: ["sardine"],
      surveys: [{ survey: "november", region: "east", lag: 1 }, mayRecruits],
    },
  },
  analyses: [
    {
      name: "2010",
      radiiNmi: [15],
      cases: [
        { response: "fledging_success", region: west, lastYear: 2009, without: [{ colony: "Dassen", year: 2008 }] },
        { response: "breeders_per_moulter", region: west },
        { response: "active_nest_ratio", region: west, lastYear: 2009 },
        // The two islands' survivals differ by a constant on the logit scale, so model A fits only rounding noise.
        { response: "adult_survival", region: west, withholdModelA: true },
      ],
    },
    {
      name: "2013",
      radiiNmi: [20, 30],
      cases: [
        { response: "fledging_success", region: west },
        { response: "active_nest_ratio", region: west },
        ...[west, east].flatMap((region) => foraging.map((response) => ({ response, region }))),
      ],
    },
  ],
  // Table 3.3, from each island's rate of decline and its mean survival over those years.
  growth: {
    analysis: "2010",
    reproductionResponses: ["fledging_success", "breeders_per_moulter"],
    survivalResponse: "adult_survival",
    colonies: [
      { colony: "Dassen", growthRate: 0.76, survivalYears: years(2003, 2006) },
      { colony: "Robben", growthRate: 0.712, survivalYears: years(2004, 2006) },
    ],
  },
  // Tables 3.2 and 3.10.
  tallies: [
    { analysis: "2010", name: "reproduction", region: west, responses: reproduction },
    { analysis: "2010", name: "adult_survival", region: west, responses: ["adult_survival"] },
    { analysis: "2010", name: "all", region: west, responses: [...reproduction, "adult_survival"] },
    { analysis: "2013", name: "fledging_success", region: west, responses: ["fledging_success"] },
    { analysis: "2013", name: "active_nest_ratio", region: west, responses: ["active_nest_ratio"] },
    { analysis: "2013", name: "foraging", region: west, responses: foraging },
    { analysis: "2013", name: "foraging", region: east, responses: foraging },
    {
      analysis: "2013",
      name: "all",
      region: west,
      responses: ["fledging_success", "active_nest_ratio", ...foraging],
    },
  ],
};

// Table 3.9: the same regressions on the fitted survival at Robben and the tag estimates at Dassen.
export const survivalPlan = { analysis: "2013", region: { name: west, ...westernCape }, radiiNmi: [20, 30] };
