import { DataError, type Warn } from "../../data-error.ts";
import { listYears } from "../../years.ts";
import { ADULT } from "./encounters.ts";
import type { MultistateHistories } from "./histories.ts";
import type { Extensions } from "./m-array.ts";

const FEWEST_YEARS = 3;

/** Refuses histories from which the model could only return its priors, and warns of parts that are empty. */
export function checkFittable(table: MultistateHistories, extensions: Extensions, warn: Warn): void {
  const { colonies, years, histories, rearingKnown } = table;
  if (years.length < FEWEST_YEARS) {
    throw new DataError(
      `The histories cover only ${listYears(years)}. It takes ${FEWEST_YEARS} years to tell survival from detection.`,
    );
  }
  const seenAgainAt = new Set(histories.flatMap(({ at }) => at.slice(at.findIndex(Boolean) + 1)));
  const unwatched = colonies.filter((_, i) => !seenAgainAt.has(i + 1));
  if (unwatched.length === colonies.length)
    throw new DataError("No bird was seen after the year of its marking. Check the bands, and the setting months.");
  if (unwatched.length > 0)
    warn(`No bird was seen at ${unwatched.join(", ")} after the year of its marking, so survival there is unknown.`);
  if (extensions.transience && !histories.some(({ markingAge }) => markingAge === ADULT))
    throw new DataError("Transience concerns birds that were marked as adults, and there are none. Turn it off.");
  if (!extensions.handRearing) return;
  if (!rearingKnown)
    throw new DataError("handRearing needs a table of hand-reared birds. Connect handReared to the histories.");
  if (new Set(histories.map(({ handReared }) => handReared)).size === 1) {
    throw new DataError(
      `${histories[0]!.handReared ? "Every" : "No"} bird of the histories is hand-reared, so there is nothing to ` +
        "compare. Check that both tables write the bands in the same way.",
    );
  }
}
