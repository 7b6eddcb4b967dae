export { BASELINE_NAME } from "../../audit/reproduction/names.ts";
