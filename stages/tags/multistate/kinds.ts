import type { Encounters } from "../../../src/ecology/tags/multistate/encounters.ts";
import type { MultistateHistories } from "../../../src/ecology/tags/multistate/histories.ts";
import type { MultistateFit } from "../../../src/ecology/tags/multistate/posterior.ts";
import { kind } from "../../../src/engine/stage.ts";

export const encounters = kind<Encounters>("encounters");
export const handReared = kind<{ band: string[]; handReared: boolean[] }>("hand-reared birds");
export const multistateHistories = kind<MultistateHistories>("histories by age and colony");
export const multistateSurvival = kind<MultistateFit>("survival by age and colony");
