/** From most to least direct. */
export const origins = ["observed", "transcribed", "simulated"] as const;

export type Origin = (typeof origins)[number];

/** A result is no more direct than the least direct thing that it rests on. */
export function combineOrigins(sources: readonly Origin[]): Origin {
  return origins.findLast((origin) => sources.includes(origin)) ?? "observed";
}
