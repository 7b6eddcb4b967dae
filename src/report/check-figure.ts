// Mistakes in a figure's description, found where the figure is made. Vega-Lite would draw an empty frame instead.
import { columnsOf, type Row } from "./figure-data.ts";

type Part = Record<string, unknown>;

export function checkFigureId(id: string): void {
  if (typeof id !== "string" || !/^[a-z0-9][a-z0-9_-]*$/.test(id)) {
    throw new Error(`A figure has the id "${id}". Its id names its files: use lower-case letters, digits and hyphens.`);
  }
  if (/^(section|appendix|lineage|table)-|^contents$/.test(id))
    throw new Error(`The page itself uses ids such as "${id}". Give the figure another.`);
}

function partsOf(value: unknown): Part[] {
  if (typeof value !== "object" || value === null) return [];
  return [...(Array.isArray(value) ? [] : [value as Part]), ...Object.values(value).flatMap(partsOf)];
}

export function checkSpec(id: string, spec: Part, rows: readonly Row[]): void {
  if (typeof spec !== "object" || spec === null)
    throw new Error(`The figure "${id}" needs a spec: a Vega-Lite description, or what marks.plot gives.`);
  const parts = partsOf(spec);
  if ("data" in spec || parts.some((part) => "url" in part || "href" in part)) {
    throw new Error(`The figure "${id}" can draw only its own rows. Take data, url and href out of its spec.`);
  }
  // Any transform but a filter makes fields of its own.
  if (parts.some(({ transform }) => Array.isArray(transform) && transform.some(makesUnnamedFields))) return;
  const columns = columnsOf(rows);
  const known = new Set([...columns, ...parts.flatMap((part) => part.as ?? [])]);
  // Layers share one table, which need not have something for each of them.
  const unknown = parts.flatMap(({ encoding }) => {
    const fields = partsOf(encoding).flatMap(({ field }) => (typeof field === "string" ? [field] : []));
    return fields.length > 0 ? [fields.find((field) => !known.has(field.replaceAll("\\", "")))] : [];
  });
  if (unknown.length > 0 && !unknown.includes(undefined)) {
    throw new Error(`The figure "${id}" draws "${unknown[0]}", which its rows lack. They have: ${columns.join(", ")}.`);
  }
}

const makesUnnamedFields = (step: Part): boolean =>
  ["fold", "pivot", "density", "quantile", "lookup", "regression"].some((name) => name in step);
