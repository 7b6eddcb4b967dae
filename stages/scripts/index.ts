export { runScript } from "./run-script.ts";
export { scriptSection } from "./script-section.ts";
