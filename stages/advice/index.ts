export { advice } from "./advice.ts";
export { populationAdvice } from "./population-advice.ts";
export { populationRefits } from "./population-refits.ts";
export { sensitivities } from "./sensitivities.ts";
export { sensitivityFits } from "./sensitivity-fits.ts";
