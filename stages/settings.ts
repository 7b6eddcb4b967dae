// Pieces of settings that several stages share.
import { z } from "zod";

export const year = z.int().min(1800).max(2199);
export const name = z.string().trim().min(1);
/** Surveys, regions of a survey and species are matched in lower case. */
export const word = name.toLowerCase();
export const share = z.number().min(0).max(1);
export const positive = z.number().positive();
export const months = z.array(z.int().min(1).max(12)).min(1);

export const yearSpan = z
  .strictObject({ from: year, to: year })
  .refine(({ from, to }) => from <= to, "from must not be after to");

export const separateSpans = z
  .array(yearSpan)
  .refine(
    (spans) => spans.every((a, i) => spans.slice(0, i).every((b) => a.to < b.from || b.to < a.from)),
    "these spans must not overlap",
  );

/** A list in which no two entries have the same key. */
export function distinctList<S extends z.ZodType>(entry: S, keyOf: (entry: z.output<S>) => unknown): z.ZodArray<S> {
  const distinct = (entries: z.output<S>[]): boolean =>
    new Set(entries.map((it) => JSON.stringify(keyOf(it)))).size === entries.length;
  return z.array(entry).refine(distinct, "two entries of this list are the same, or have the same name");
}

export const surveySeriesName = z.strictObject({ survey: word, region: word, species: word });

/** Years of a projection. */
export const horizon = z.int().min(1).max(199);
