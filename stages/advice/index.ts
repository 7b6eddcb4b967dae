export { advice } from "./advice.ts";
export { sensitivities } from "./sensitivities.ts";
export { sensitivityFits } from "./sensitivity-fits.ts";
