import type { Laying, Quarters, Vitals } from "./parameters.ts";

/** Eggs for each pair that could breed. */
export interface EggYear {
  laid: number;
  taken: number;
}

/** What people do to a year's eggs. */
export interface Removal {
  /** Eggs asked for from each pair, and their shares by quarter. */
  eggs: number;
  shares: Quarters;
  /** A share of each quarter's eggs that is asked for besides. */
  culled: number;
  /** A share of each quarter's eggs that is lost and leads to no further laying. */
  abandoned: number;
}

export const EVENLY: Quarters = [0.25, 0.25, 0.25, 0.25];

export const harvestOf = (eggs: number, shares: Quarters): Removal => ({ eggs, shares, culled: 0, abandoned: 0 });
export const UNDISTURBED = harvestOf(0, EVENLY);

/**
 * A year's laying. A lost or taken clutch may be replaced in the next quarter, and a brood, lost or fledged, in the one
 * after; nothing carries into the next year. `byQuarter` receives each quarter's eggs.
 */
export function layEggs(vitals: Vitals, laying: Laying, removal: Removal = UNDISTURBED, byQuarter?: number[]): EggYear {
  const { clutchLoss, broodLoss } = vitals;
  const success = 1 - clutchLoss - broodLoss;
  const afterBrood =
    broodLoss * vitals.relayAfterBroodLoss +
    (laying.floorSuccess ? Math.max(success, 0) : success) * vitals.relayAfterSuccess;
  let laid = 0;
  let taken = 0;
  let dueNow = 0;
  let dueNext = 0;
  for (let quarter = 0; quarter < 4; quarter++) {
    const first = vitals.breedingProportion * vitals.clutchSize * laying.firstClutches[quarter]!;
    const eggs = (1 - removal.abandoned) * (first + dueNow);
    const asked = removal.eggs * removal.shares[quarter]! + removal.culled * eggs;
    const removed = laying.capRemovals ? Math.min(asked, Math.max(eggs, 0)) : asked;
    dueNow = dueNext + (removed + (eggs - removed) * clutchLoss) * vitals.relayAfterClutchLoss;
    dueNext = (eggs - removed) * afterBrood;
    laid += eggs;
    taken += removed;
    byQuarter?.push(eggs);
  }
  return { laid, taken };
}

export function fledglingsPerPair(vitals: Vitals, { laid, taken }: EggYear): number {
  return Math.max(laid - taken, 0) * vitals.eggSurvival * vitals.chickSurvival;
}
