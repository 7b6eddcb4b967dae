import type { Advice } from "../../src/ecology/advice/headlines.ts";
import type { Sensitivity, SensitivityFit } from "../../src/ecology/advice/sensitivity.ts";
import { kind } from "../../src/engine/stage.ts";

export const sensitivityFits = kind<SensitivityFit[]>("fits under other assumptions");
export const sensitivities = kind<Sensitivity[]>("sensitivities");
export const advice = kind<Advice>("advice");
