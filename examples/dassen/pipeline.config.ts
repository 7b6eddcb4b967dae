// A study of another colony and other years. All its data are simulated: see docs/another-colony.md.
import * as d from "demersus";

const colony = "Dassen";
const sardine = { survey: "november", region: "west", species: "sardine" };

// The field team's sheet has its own headers, and no column for the island.
const counts = d.readMoultCounts(
  { file: "moult-counts.csv" },
  { columns: { adults: "Adult moulters", juveniles: "Juvenile moulters" }, fill: { colony } },
);
const totals = d.moultTotals({ counts });
const series = d.moultSeries({ counted: totals }, { colony });
const histories = d.tagHistories({ records: d.readTagRecords({ file: "tag-records.csv" }) }, { colony });
const indices = d.biomassIndices(
  { strata: d.readSurveyStrata({ file: "survey-strata.csv" }) },
  {
    regions: [
      { survey: "november", region: "west", strata: ["A-C"] },
      { survey: "november", region: "total", strata: ["A-E"] },
    ],
  },
);

// The model's structure defaults to Robben Island's. Here tag-survival gives ĉ near 1, so the tags get full weight.
const mode = d.fitMode(
  { data: d.modelData({ series, indices, histories }, { sardine }) },
  { structure: { tagOverdispersion: 1 } },
);

const futures = d.sardineFutures(
  { indices },
  {
    western: sardine,
    wholeRegion: "total",
    distributions: [{ from: 2001, to: 2024 }],
    rules: [{ name: "omp-13", tac: d.interimOmp13 }],
    draws: 5000,
  },
);
const fits = { mode };
const projections = d.projections({ fits, futures });
const advice = d.advice({ projections, fits, futures });

export default d.defineStudy({
  seed: 2024,
  stages: [
    d.tagSurvival({ histories }),
    d.report(
      { totals, series, histories, indices, fits, futures, projections, advice },
      { title: "Dassen Island (simulated data)" },
    ),
  ],
});
