// esbuild puts this in the place of every Math.pow that it bundles.
export { portablePower as "Math.pow" } from "../src/engine/code/portable-power.ts";
