export { interimOmp13 } from "./omp-13.ts";
export { projections } from "./projections.ts";
export { sardineFutures } from "./sardine-futures.ts";
