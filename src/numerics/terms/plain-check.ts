// The rows that probe.ts tries cannot show every branch, such as one on two columns at once, nor a value that is carried
// from row to row. So the compiled model is also compared, over all its rows, with the model's own code on plain numbers.
import { type RowTracer, withRowTracer } from "../autodiff/rows.ts";
import { asNumber, type Scalar } from "../autodiff/scalar.ts";
import { asNumbers, lookupIn, type Model, type Parameter } from "../model/model.ts";
import { probeValue } from "./probe.ts";

/** Of the way from the start to the probe's values. Further out, a few rows could swamp the rest. */
const DISPLACEMENT = 0.02;
const ROUNDING = 1e-11;

/** Sums with Kahan's compensation, since the rounding of a million like terms would pass for a difference. */
class PlainRows implements RowTracer {
  rows = 0;

  sumOver: RowTracer["sumOver"] = (columns, term) => {
    const [names, lists] = [Object.keys(columns), Object.values(columns)];
    const { length } = lists[0]!;
    let [total, lost] = [0, 0];
    for (let i = 0; i < length; i++) {
      const row: Record<string, Scalar> = {};
      for (let k = 0; k < names.length; k++) row[names[k]!] = lists[k]![i]!;
      const value = asNumber(term(row)) - lost;
      const next = total + value;
      lost = next - total - value;
      total = next;
    }
    this.rows += length;
    return total;
  };

  at = (): never => {
    throw new TypeError("A traced value was kept from one evaluation of the model to the next.");
  };
  columnOf = (): undefined => undefined;
}

/** False if a component is not what the model's own code gives, near the start or, failing that, at it. */
export function agreesWithPlain(
  model: Model,
  free: readonly Parameter[],
  compiled: (x: Float64Array) => Record<string, number>,
): boolean {
  for (const share of [DISPLACEMENT, 0]) {
    const x = new Float64Array(free.map((it, i) => it.start + share * (probeValue(it, i) - it.start)));
    const tracer = new PlainRows();
    let plain: Record<string, number>;
    try {
      const lookup = lookupIn(model, new Map(free.map(({ name }, i) => [name, x[i]!])));
      plain = asNumbers(withRowTracer(tracer, () => model.evaluate(lookup)).components);
    } catch {
      // A density takes a parameter's value for a datum and may refuse it. If the data are at fault, tracing says so.
      if (share === 0) return !Object.values(compiled(x)).every(Number.isFinite);
      continue;
    }
    const found = compiled(x);
    const finite = Object.entries(plain).filter(([, value]) => Number.isFinite(value));
    if (!finite.every(([name, value]) => Math.abs(found[name]! - value) <= ROUNDING * (Math.abs(value) + tracer.rows)))
      return false;
    if (finite.length === Object.keys(plain).length) break;
  }
  return true;
}
