// The orders in which a bridge makes its changes.
import { type Order, ordersOf, setsNeeded } from "../../numerics/attribution.ts";

/** Beyond this many studies, the files of new years are added in one order only, and not in its reverse as well. */
const MOST_STUDIES = 16;

export interface Orders {
  /** The changes that are shown as one step, by number. Most steps have one. */
  blocks: number[][];
  /** Of the blocks, and of the changes. */
  outer: Order[];
  inner: Order[];
  /** Whether the blocks are taken in every order. */
  exact: boolean;
}

/** The changes that are `together` always follow each other (Owen 1977), so their shares add up to that of their block. */
export function ordersFor(together: readonly boolean[], sampled: number): Orders {
  const numbers = [...together.keys()];
  const joint = numbers.filter((i) => together[i]);
  const blocks = [...(joint.length > 0 ? [joint] : []), ...numbers.filter((i) => !together[i]).map((i) => [i])];
  const { orders: outer, exact } = ordersOf(blocks.length, sampled);
  const forward = outer.map((order) => order.flatMap((block) => blocks[block]!));
  const both = [...forward, ...outer.map((order) => order.flatMap((block) => blocks[block]!.toReversed()))];
  return { blocks, outer, exact, inner: joint.length > 1 && setsNeeded(both).length <= MOST_STUDIES ? both : forward };
}
