import { kind } from "../../src/engine/stage.ts";

/** For a stage whose only results are its files. */
export const filesOnly = kind<null>("files only");
