import type { MissingInput } from "../../src/engine/stage.ts";
import type { Section } from "../../src/report/blocks.ts";

/** The value of a section's stage. */
export interface WrittenSection extends Section {
  /** The stage's default name. Under another, its figures' ids start with that name, so that it can be used twice. */
  usualName: string;
  /** The names of its inputs. */
  inputs: string[];
  /** The inputs that it was written without, because their stages failed. */
  missing: MissingInput[];
}
