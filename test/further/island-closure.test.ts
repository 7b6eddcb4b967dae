// Chick condition at Dassen and Robben, 2008-2018: data of Sherley et al. (2018) and Sydeman et al. (2021).
import { expect, test } from "vitest";
import { externalFile } from "../support/further.ts";
import { Study } from "../support/study.ts";
import { expectWithin, only, readCsv } from "../support/tables.ts";

const external = (context, name) => readCsv(externalFile(context, `island-closure-chick-condition/${name}`));

function analyse(rows, withinYear) {
  const lines = rows.map((row) => [
    "chick_condition",
    row.Year,
    row.Month,
    row.Island,
    row.Closure,
    row.Condition ?? row.Mean,
  ]);
  const study = Study.with({
    "raw-data/closure-responses.csv": ["response,year,month,colony,closed,value", ...lines].join("\n"),
    "pipeline.config.ts": `import { closureEffects, defineStudy, readClosureResponses } from "demersus";
const responses = readClosureResponses({ file: "closure-responses.csv" });
export default defineStudy({ seed: 1, stages: [closureEffects({ responses }, { withinYear: "${withinYear}" })] });`,
  });
  study.run();
  return { effects: study.table("closure-effects/effects.csv"), sds: study.table("closure-effects/variances.csv") };
}

test.for([
  ["colony", "Island"],
  ["month", "Month"],
])("with random years and %s within year, the 11,008 chicks give lme4's fit", ([withinYear, factor], context) => {
  const { effects, sds } = analyse(external(context, "chick_condition.csv"), withinYear);
  const lme4 = external(context, "reference_reml.csv").filter(({ model }) => model.endsWith(`/${factor})`));
  for (const colony of ["DI", "RI"]) {
    const [ours, theirs] = [only(effects, { colony, converged: true }), only(lme4, { term: `Island${colony}:CloseC` })];
    for (const column of ["estimate", "se"]) expectWithin(ours[column], theirs[column], 1e-5, `${colony} ${column}`);
  }
  const terms = { year: "sd:Year", [`year:${withinYear}`]: `sd:${factor}:Year`, residual: "sd:Residual" };
  for (const [component, term] of Object.entries(terms))
    expectWithin(only(sds, { component, rows: 11008 }).sd, only(lme4, { term }).estimate, 1e-4, component);
  expectWithin(sds[0].reml_criterion, only(lme4, { term: "REML_criterion" }).estimate, 1e-4);
});

// Expected values: nlme 3.1-162, lme(Mean ~ Island/Closure, random = ~1 | Year).
test("the annual means are fitted with random years alone", (context) => {
  const { effects, sds } = analyse(external(context, "chick_condition_annual.csv"), "colony");
  expect(sds.map(({ component }) => component)).toEqual(["year", "residual"]);
  for (const [colony, estimate] of [
    ["DI", 0.018378],
    ["RI", 0.082664],
  ]) {
    expectWithin(only(effects, { colony }).estimate, estimate, 1e-5);
    expectWithin(only(effects, { colony }).se, 0.038482, 1e-5);
  }
});
