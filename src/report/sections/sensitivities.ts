import { BASE_CASE } from "../../ecology/advice/sensitivity.ts";
import type { Assessment } from "../assessment.ts";
import { list, paragraph, type Section } from "../blocks.ts";
import { fixed, inWords, NOT_CONVERGED, simulatedCaution } from "../wording.ts";

export function sensitivitySection({ sensitivities }: Assessment): Section {
  const section = { id: "sensitivities", title: "Sensitivities" };
  const base = sensitivities?.value.find(({ name }) => name === BASE_CASE);
  if (!sensitivities || !base) return { ...section, blocks: [] };
  const cases = sensitivities.value;
  const faulty = cases.filter(({ fault }) => fault);
  const drawnFaulty = faulty.filter(({ outcomes }) => outcomes.length > 0).map(({ name }) => name);
  const cautions = [
    ...simulatedCaution(sensitivities),
    ...(drawnFaulty.length > 0 ? [`${NOT_CONVERGED}: ${inWords(drawnFaulty)}`] : []),
  ];
  const measures = { fished: "Change with fishing", toNoFishing: "Fishing to no-fishing ratio" } as const;
  const rows = cases.flatMap(({ name, outcomes }) =>
    outcomes.flatMap((outcome) =>
      (["fished", "toNoFishing"] as const)
        .map((which) => ({
          case: name,
          sardine: outcome.distribution,
          measure: measures[which],
          value: outcome[which].ratio,
        }))
        .filter(({ value }) => Number.isFinite(value)),
    ),
  );
  const x = { field: "value", type: "quantitative", title: "Ratio", scale: { zero: false, padding: 10 } };
  const sardine = { field: "sardine", title: "Sardine as in" };
  const layer = [
    {
      transform: [{ filter: { field: "case", equal: BASE_CASE } }],
      mark: { type: "rule", opacity: 0.5 },
      encoding: { x, color: sardine },
    },
    {
      mark: { type: "point", filled: true, opacity: 1, size: 55 },
      encoding: {
        x,
        y: { field: "case", title: null, sort: cases.map(({ name }) => name) },
        color: sardine,
        shape: sardine,
      },
    },
  ];
  const spec = {
    facet: { column: { field: "measure" } },
    spec: { width: 270, height: { step: 16 }, layer },
    resolve: { scale: { x: "independent" as const } },
  };
  const undefinedRatios = cases.filter(({ outcomes }) => outcomes.some((it) => Number.isNaN(it.toNoFishing.ratio)));
  const blocks = [
    paragraph(
      `The mode is fitted again under each assumption, and projected for ${base.horizon} years under ${base.outcomes[0]!.rule}.`,
    ),
    {
      type: "figure" as const,
      chart: { id: "sensitivities", rows, spec, cautions },
      caption: "Median adults at the end over the start, and relative to no fishing. The lines mark the base case.",
      alt: "The projected change in penguins and the fishing to no-fishing ratio under each alternative assumption.",
    },
    {
      type: "table" as const,
      caption:
        "The change with fishing, then the fishing to no-fishing ratio. A positive gain in log-likelihood is a better fit; " +
        "it is left out where another ĉ rescales the likelihood.",
      columns: ["Case", ...base.outcomes.map(({ distribution }) => `Sardine as in ${distribution}`), "Gain"],
      rows: cases.map(({ name, outcomes, improvement, comparable }) => [
        name,
        ...base.outcomes.map(
          (_, i) =>
            `${fixed(outcomes[i]?.fished.ratio ?? null, 2)}, ${fixed(outcomes[i]?.toNoFishing.ratio ?? null, 2)}`,
        ),
        fixed(comparable ? improvement : null, 2),
      ]),
      textColumns: 1,
      cautions,
    },
    ...list([
      ...faulty.map(({ name, fault }) => `Do not rely on “${name}”: ${fault}.`),
      ...undefinedRatios.map(({ name }) => `“${name}” lacks a ratio where the median colony dies out without fishing.`),
    ]),
  ];
  return { ...section, blocks };
}
