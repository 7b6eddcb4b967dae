// Whether a computed number agrees with a printed one, and whether that would prove anything.
import type { ComputedCell, Unproven } from "./computed.ts";
import { type Claim, isClaim, type PrintedNumber, printedText } from "./printed.ts";

export type Offered = ComputedCell & { origin: string };

/** Decimal fractions are not exact in binary, so a value on a limit could otherwise fall just outside it. */
const ROUND_OFF = 1e-9;

/** A claim has no digits to match, so one that holds is near. */
export function agreement(value: number, printed: PrintedNumber | Claim): "exact" | "near" | null {
  if (isClaim(printed)) {
    return value > (printed.above ?? -Infinity) && value < (printed.below ?? Infinity) ? "near" : null;
  }
  const distance = Math.abs(value - printed.value);
  if (distance * 10 ** printed.decimals <= printed.slack + 0.5 + ROUND_OFF) return "exact";
  return printed.tolerance !== null && distance <= printed.tolerance + ROUND_OFF ? "near" : null;
}

const whyUnproven: Record<Unproven | "simulated", string> = {
  simulated: "it rests on simulated input",
  "stand-in": "it rests on a stand-in for unpublished data",
  calibrated: "it was calibrated to this number",
  "not-converged": "its fit did not converge",
};

/** Why agreement would prove nothing, as a clause. */
export function unprovenBecause({ computed }: { computed: Offered | null }): string | null {
  const reason = computed?.unproven ?? (computed?.origin === "simulated" ? "simulated" : undefined);
  return reason ? whyUnproven[reason] : null;
}

/** With two digits more than the paper gives. */
export function computedText(value: number, printed: PrintedNumber | Claim): string {
  return String(Number(value.toFixed(isClaim(printed) ? 3 : printed.decimals + 2)));
}

export const against = (value: number, printed: PrintedNumber | Claim): string =>
  `${computedText(value, printed)}, against ${printedText(printed)}`;

/** Zero, or twice the printed number, would be near it too. */
export const isTooLoose = (printed: PrintedNumber | Claim): boolean =>
  !isClaim(printed) && printed.tolerance !== null && printed.tolerance >= Math.abs(printed.value);
