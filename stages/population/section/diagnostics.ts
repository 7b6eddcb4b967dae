import type { Jitter } from "../../../src/ecology/population/diagnostics/jitter.ts";
import type { Profile } from "../../../src/ecology/population/diagnostics/profile.ts";
import type { Diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import type { ResidualSeries } from "../../../src/ecology/population/diagnostics/residuals.ts";
import type { Retrospective } from "../../../src/ecology/population/diagnostics/retrospective.ts";
import type { TagFit } from "../../../src/ecology/population/diagnostics/tag-fit.ts";
import { optional } from "../../../src/engine/stage.ts";
import { type Block, type Chart, figure, list } from "../../../src/report/blocks.ts";
import { amount, bars, guide, line, points, seriesOf, year, yearOf } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { colours, INK } from "../../../src/report/theme.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { type Labelled, labelled } from "../../report/labelled.ts";
import {
  capitalised,
  cautionsOf,
  fixed,
  inWords,
  MOULTERS,
  percent,
  SURVIVAL,
  sentences,
  spaced,
} from "../../report/wording.ts";
import { parameterTitle } from "./fits.ts";

/** The years before the deepest peel that the retrospective shows. */
const LEAD_IN = 6;
/** Half the 95% point of χ² on one degree of freedom. */
const PROFILE_LIMIT = 1.92;

type Diagnostic<T> = Labelled<Diagnosis<T>>;

const diagnosticCautions = ({ simulated, value }: Diagnostic<unknown>): string[] =>
  cautionsOf({ simulated, converged: value.baseConverged });

function retrospectiveBlocks(retrospective: Diagnostic<Retrospective>): Block[] {
  const { base, peels, rho, mase } = retrospective.value.findings;
  const first = Math.min(...peels.map(({ lastYear }) => lastYear), base.at(-1)!.year) - LEAD_IN;
  const rows = [{ annual: base }, ...peels.filter(({ fault }) => !fault)].flatMap(({ annual }) =>
    annual
      .filter((row) => row.year >= first)
      .flatMap(({ year, moulters, survival }) => {
        const row = (quantity: string, value: number) => ({
          quantity,
          last_year: annual.at(-1)!.year,
          year,
          [annual === base ? "all_years" : "peel"]: value,
        });
        return [row(MOULTERS, moulters), row(SURVIVAL, survival)];
      }),
  );
  const peel = amount("peel", null);
  const [peeled, ends] = [
    line(year, peel, undefined, { color: colours[4], strokeWidth: 1.3 }),
    points(year, peel, undefined, { color: colours[1], size: 45 }),
  ];
  peeled.encoding.detail = { field: "last_year" };
  ends.transform!.push({ filter: "datum.year === datum.last_year" });
  const layers = [line(year, amount("all_years", null), undefined, { color: INK, strokeWidth: 4 }), peeled, ends];
  const listed = (values: { name: string; value: number }[]): string =>
    inWords(values.map(({ name, value }) => `${fixed(value, 2)} for ${name}`));
  return [
    ...figure({
      id: "retrospective",
      ...plot(rows, layers, { column: "quantity", height: 180, free: ["y"] }),
      cautions: diagnosticCautions(retrospective),
      caption:
        `The full fit (thick) and the fits with its last years peeled off; a point ends each. From ${rho[0]!.peels} of ${peels.length} peels, Mohn's rho is ` +
        `${listed(rho.map((it) => ({ ...it, name: it.quantity })))}. One year ahead, the forecast error relative to that of ` +
        `repeating last year's count (MASE) is ${listed(mase.map((it) => ({ ...it, name: `the ${it.series} series` })))}.`,
      alt: "Recent numbers and survival as estimated from the full data and from each peel.",
      from: ["retrospective"],
    }),
    ...list(peels.flatMap(({ lastYear, fault }) => (fault ? [`The peel to ${lastYear} is left out: ${fault}.`] : []))),
  ];
}

const endings = {
  same: "returned to the fit",
  lower: "found a better optimum",
  higher: "stopped at a worse optimum",
  "not converged": "did not converge",
};

function jitterFigure(jitter: Diagnostic<Jitter>): Block[] {
  const { runs, baseObjective } = jitter.value.findings;
  const rows = runs.map(({ objective, outcome }, i) => ({
    start: i + 1,
    outcome: endings[outcome],
    change: objective - baseObjective,
  }));
  const counts = Object.values(endings).flatMap((ending) => {
    const count = rows.filter(({ outcome }) => outcome === ending).length;
    return count > 0 ? [`${count} ${ending}`] : [];
  });
  // Rounding noise must not fill the axis.
  const changes = rows.map(({ change }) => change).filter(Number.isFinite);
  const y = amount("change", "Objective less the fit's", {
    scale: { domain: [Math.min(-1, ...changes), Math.max(1, ...changes)] },
  });
  const layers = [guide("y", y, 0), points(yearOf("start", "Jittered start"), y, seriesOf(rows, "outcome"))];
  const local = runs.some(({ outcome }) => outcome === "lower") ? " So the fit is only a local optimum." : "";
  return figure({
    id: "jitter",
    ...plot(rows, layers, { height: 130 }),
    cautions: diagnosticCautions(jitter),
    caption: `Of ${runs.length} jittered starts, ${inWords(counts)}.${local} The objective is a negative log density.`,
    alt: "The objective that each jittered start reached, relative to the fit's.",
    from: ["jitter"],
  });
}

function profileFigure(profiles: Diagnostic<Profile[]>): Block[] {
  const tried = profiles.value.findings.flatMap(({ parameter, points }) =>
    points.map((point) => ({ parameter, ...point })),
  );
  const all = tried
    .filter(({ converged }) => converged)
    .flatMap(({ parameter, value, changes }) =>
      changes.map((it) => ({ parameter, parameter_title: parameterTitle(parameter), value, ...it })),
    );
  const moving = new Set(all.filter(({ change }) => Math.abs(change) > 0.1).map(({ component }) => component));
  const rows: Chart["rows"] = all
    .filter(({ component }) => moving.has(component))
    .map(({ component, change, ...at }) => ({
      ...at,
      ...(component === "total" ? { total: change } : { component: spaced(component), change }),
    }));
  const x = amount("value", "Value held", { scale: { zero: false, nice: false }, axis: { tickCount: 4 } });
  const y = amount("change", "Change in objective");
  const layers = [
    guide("y", y, PROFILE_LIMIT),
    line(x, y, seriesOf(rows, "component")),
    line(x, { ...y, field: "total" }, undefined, { color: INK, strokeWidth: 2.8 }),
  ];
  const failed = tried.filter(({ converged }) => !converged).length;
  return figure({
    id: "profiles",
    ...plot(rows, layers, { wrap: ["parameter_title", 3], height: 135, free: ["x", "y"] }),
    cautions: diagnosticCautions(profiles),
    caption: `Likelihood profiles, split by component. The total (thick) crosses the grey line, at ${PROFILE_LIMIT}, at its 95% limits.${failed > 0 ? ` ${failed} points did not converge, and are not drawn.` : ""}`,
    alt: "The change in each part of the objective as one parameter is held away from its estimate.",
    from: ["profiles"],
  });
}

function residualFigure(residuals: Diagnostic<ResidualSeries[]>): Block[] {
  const rows = residuals.value.findings.flatMap(({ series, years, test }) =>
    years.map((year) => ({ series: `${capitalised(series)} (runs test p = ${fixed(test.p, 2)})`, ...year })),
  );
  const y = amount("standardised", "Standard deviations");
  return figure({
    id: "residuals",
    ...plot(rows, [bars(year, y, { width: 7 }), guide("y", y, 0)], { wrap: ["series", 2], height: 115 }),
    cautions: diagnosticCautions(residuals),
    caption:
      "Standardised residuals of the counts about the fit, and of the fitted rates about their curves. A small p means that like signs cluster.",
    alt: "Residuals by year for moult counts, juvenile proportions, mortality and reproduction.",
    from: ["residuals"],
  });
}

function cohortBlocks(tagFit: Diagnostic<TagFit[]>): Block[] {
  const { findings } = tagFit.value;
  const label = (transients: boolean): string => `${transients ? "with" : "without"} transients`;
  const rows = findings
    .filter(({ fault }) => !fault)
    .flatMap(({ transients, cohorts }) =>
      cohorts.flatMap(({ releaseYear, sightings }) =>
        sightings.map((it) => ({ release_year: releaseYear, model: label(transients), ...it })),
      ),
    );
  const x = { ...year, title: null, axis: { format: "d", tickCount: 3, grid: false } };
  const y = amount("expected", null, { axis: { tickCount: 2, grid: false } });
  const layers = [
    line(x, y, seriesOf(rows, "model"), { strokeWidth: 1.3, point: { size: 8 } }),
    points(x, { ...y, field: "observed" }, undefined, { size: 12 }),
  ];
  return [
    ...figure({
      id: "tag-fit",
      ...plot(rows, layers, {
        wrap: ["release_year", 5],
        height: 56,
        free: ["y"],
        heading: "Birds re-sighted, by year",
      }),
      cautions: diagnosticCautions(tagFit),
      caption:
        "Birds re-sighted in each year (points) and expected (lines), with a panel for each year of first release, on its own scale.",
      alt: "Observed and expected re-sightings of each cohort of banded birds, with and without transients.",
      from: ["tagFit"],
    }),
    ...list(
      findings.flatMap(({ transients, fault }) =>
        fault ? [`The tag fit ${label(transients)} is not drawn: ${fault}.`] : [],
      ),
    ),
  ];
}

function startsInWords({ runs }: Jitter): string {
  const count = (outcome: string): number => runs.filter((run) => run.outcome === outcome).length;
  return `From ${runs.length} other starting points, ${count("same")} returned to the same fit and ${count("lower") || "none"} found a better one.`;
}

function peelsInWords({ rho }: Retrospective): string {
  const numbers = rho.find(({ quantity }) => quantity === "moulters")?.value;
  if (numbers === undefined || !Number.isFinite(numbers)) return "";
  return `Refitted without its last years, the model puts the latest numbers ${percent(Math.abs(numbers))} ${numbers < 0 ? "lower" : "higher"} on average than the full fit does.`;
}

function residualsInWords(residuals: readonly ResidualSeries[]): string {
  const clustered = residuals.filter(({ test }) => test.p !== null && test.p < 0.05).map(({ series }) => series);
  return clustered.length > 0
    ? `The residuals of the ${inWords(clustered)} series run in streaks (p < 0.05).`
    : "No series of residuals runs in streaks (p < 0.05).";
}

export const thesisDiagnosticSection = defineSection({
  name: "section-thesis-diagnostics",
  about: "Writes the report's section on the checks of a fit of the model of Robinson (2013).",
  inputs: {
    residuals: optional(kinds.residuals),
    retrospective: optional(kinds.retrospective),
    jitter: optional(kinds.jitter),
    profiles: optional(kinds.profiles),
    tagFit: optional(kinds.tagFit),
  },
  ownMarks: true,
  write(context) {
    const residuals = labelled(context, "residuals");
    const retrospective = labelled(context, "retrospective");
    const jitter = labelled(context, "jitter");
    const profiles = labelled(context, "profiles");
    const tagFit = labelled(context, "tagFit");
    const text = sentences([
      jitter && startsInWords(jitter.value.findings),
      retrospective && peelsInWords(retrospective.value.findings),
      residuals && residualsInWords(residuals.value.findings),
    ]);
    const cautions = [
      ...new Set([jitter, retrospective, residuals].flatMap((it) => (it ? diagnosticCautions(it) : []))),
    ];
    return {
      title: "Checks of the fit",
      finding: { text, cautions },
      blocks: [
        residuals && residualFigure(residuals),
        retrospective && retrospectiveBlocks(retrospective),
        jitter && jitterFigure(jitter),
        profiles && profileFigure(profiles),
        tagFit && cohortBlocks(tagFit),
      ],
    };
  },
});
