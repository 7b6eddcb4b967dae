export { interimOmp13 } from "./omp-13.ts";
export { populationForecast } from "./population-forecast.ts";
export { populationProjections } from "./population-projections.ts";
export { projections } from "./projections.ts";
export { readSardineTrajectories } from "./read-sardine-trajectories.ts";
export { sardineCalibration } from "./sardine-calibration.ts";
export { sardineFutures } from "./sardine-futures.ts";
export { westernThreshold } from "./western-threshold.ts";
