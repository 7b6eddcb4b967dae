// The four papers beside the assessment, and all that `demersus reproduce` compares with them.
import { biomassIndices, readMoultCurves, readPrinted, reproduction, strataUpTo } from "demersus";
import type { Assessment } from "./assessment.ts";
import { cells2007, linkedColonies } from "./plaganyi2007.config.ts";
import { closedModelsOf } from "./robinson2010.config.ts";
import { thesisModel } from "./robinson2013.config.ts";
import { chapter2, chapter3, chapter5, tagFits } from "./robinson2013-cells.config.ts";
import { cells1999, eggResults } from "./shannon1999.config.ts";
import { named } from "./shorthand.ts";
import { standInsOf } from "./stand-ins.config.ts";

const papers = [
  { paper: "robinson2013", title: "Robinson (2013)" },
  { paper: "robinson2010", title: "Robinson and Butterworth (2010)" },
  { paper: "plaganyi2007", title: "Plagányi and Butterworth (2007)" },
  { paper: "shannon1999", title: "Shannon and Crawford (1999)" },
];

const read = (file: string, settings = {}) => readPrinted({ file: `published/${file}.csv` }, settings);
const printed = {
  // Its regressions were run on more digits than it prints, so their last digit may differ by one.
  "robinson2013/chapter-3": read("robinson2013-chapter-3", { lastDigitSlack: 1 }),
  "robinson2013/other-chapters": read("robinson2013-other-chapters"),
  robinson2010: read("robinson2010"),
  plaganyi2007: read("plaganyi2007"),
  shannon1999: read("shannon1999"),
};

export function papersBeside(assessment: Assessment) {
  const thesis = { ...assessment, ...thesisModel(assessment) };
  const curves = readMoultCurves({ file: "moult-curves.csv" });
  const strata = strataUpTo({ strata: thesis.strata }, { lastYear: 2012 }, named("thesis-strata"));
  const indices = biomassIndices({ strata }, { regions: thesis.regions }, named("thesis-indices"));
  const { closedModels, findings } = closedModelsOf(thesis, indices);
  const computed = {
    ...chapter2(thesis, curves),
    ...chapter3(thesis, indices),
    ...chapter5(thesis, indices),
    robinson2010: findings,
    plaganyi2007: cells2007,
    shannon1999: cells1999,
  };
  const comparison = reproduction({ printed, computed: { ...computed, ...tagFits(thesis, indices) } }, { papers });
  // The same statuses for the report, without waiting for fits that cannot earn one.
  const scorecard = reproduction({ printed, computed }, { papers, writeFiles: false }, named("scorecard"));
  return {
    thesis,
    results: {
      ...thesis.results,
      closedModels,
      metapopulation: linkedColonies,
      ...eggResults,
      reproduction: scorecard,
    },
    onRequest: [comparison, thesis.selfTest, ...standInsOf(thesis, curves)],
  };
}
