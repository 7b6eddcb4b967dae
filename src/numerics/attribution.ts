// Shares out the effect of several changes made one after another. Over all orders, the mean is Shapley's (1953) value.
import { randomStream } from "./random.ts";
import { mean, range } from "./summaries.ts";

/** Changes by number, in the order in which they are made. */
export type Order = readonly number[];

/** Beyond this there are too many orders to list, however many evaluations are allowed. */
const MOST_EXACT = 7;

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => permutations(items.filter((it) => it !== first)).map((rest) => [first, ...rest]));
}

/** Every order, if that needs no more evaluations than a sample would. Each sampled order comes with its reverse. */
export function ordersOf(changes: number, sampled: number): { orders: Order[]; exact: boolean } {
  const all = range(0, changes - 1);
  const exact = changes <= MOST_EXACT && 2 ** changes <= sampled * Math.max(changes - 1, 0) + 2;
  if (exact) return { orders: permutations(all), exact };
  const random = randomStream("orders", changes);
  const orders = range(1, Math.ceil(sampled / 2)).flatMap(() => {
    const order = all
      .map((change) => ({ change, rank: random.uniform() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ change }) => change);
    return [order, order.toReversed()];
  });
  return { orders, exact };
}

const madeBy = (order: Order, steps: number): number[] => order.slice(0, steps).sort((a, b) => a - b);

/** The sets of changes that these orders pass through, smallest first. */
export function setsNeeded(orders: readonly Order[]): number[][] {
  const sets = orders.flatMap((order) => range(0, order.length).map((steps) => madeBy(order, steps)));
  return [...new Map(sets.map((set) => [String(set), set])).values()].sort((a, b) => a.length - b.length);
}

export interface Share {
  /** The mean over the orders. These add up to the whole effect, since they do in each order. */
  effect: number;
  least: number;
  most: number;
}

export function shares(orders: readonly Order[], outcome: (made: readonly number[]) => number): Share[] {
  return range(0, orders[0]!.length - 1).map((change) => {
    const effects = orders.map((order) => {
      const step = order.indexOf(change);
      return outcome(madeBy(order, step + 1)) - outcome(madeBy(order, step));
    });
    return { effect: mean(effects), least: Math.min(...effects), most: Math.max(...effects) };
  });
}
