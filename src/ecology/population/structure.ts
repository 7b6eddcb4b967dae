import type { YearSpan } from "../years.ts";
import type { LifeHistory } from "./dynamics.ts";
import type { MortalityForm } from "./mortality.ts";

/** All that is assumed, not estimated. */
export interface ModelStructure extends LifeHistory, MortalityForm {
  /** Hmax. */
  mostReproduction: number;
  /** σH: the sd of H/Hmax between years. */
  reproductionSd: number;
  /** What moves the mean of H/Hmax from year to year. */
  reproductionDriver: "none" | "anchovy";
  /** Re-sighting is not estimated, but set to match each year's number of sightings (Table 4.4). */
  forcedTagFit: boolean;
  /** σJ: the sd of the log juvenile proportion. */
  juvenileSd: number;
  /** Added in quadrature to each moult count's CV. */
  extraMoultCv: number;
  /** ĉ. */
  tagOverdispersion: number;
  /** A soft floor under δ, which would otherwise turn the curve into a step. */
  deltaFloor: { at: number; width: number };
  /** The weight of the penalties that keep each set of random effects centred. */
  centringWeight: number;
  /** Each span has its own level of immigration. Other years have none. */
  immigrationYears: YearSpan[];
  /** Each span of release years has its own transient rate, numbered from 2. All other years share rate 1. */
  transienceYears: YearSpan[];
}
