import { kind } from "../../src/engine/stage.ts";
import type { WrittenSection } from "./written-section.ts";

/** For a stage whose only results are its files. */
export const filesOnly = kind<null>("files only");
export const section = kind<WrittenSection>("a section of a report");
