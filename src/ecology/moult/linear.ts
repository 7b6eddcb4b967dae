import { range, total } from "../../numerics/summaries.ts";
import type { Visit } from "./curve.ts";

/** The sum of daily counts interpolated between visits, and held flat before the first and after the last. */
export function interpolatedBirdDays(visits: readonly Visit[], length: number): number {
  return total(
    range(1, length).map((day) => {
      const before = visits.findLast((visit) => visit.day <= day) ?? visits[0]!;
      const after = visits.find((visit) => visit.day >= day) ?? before;
      if (after === before) return before.count;
      return before.count + ((after.count - before.count) * (day - before.day)) / (after.day - before.day);
    }),
  );
}
