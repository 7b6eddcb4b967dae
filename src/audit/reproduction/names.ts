export const REPRODUCTION_STAGE = "reproduction";
/** Beside the config, and meant for version control. */
export const BASELINE_NAME = "reproduction-baseline.csv";
