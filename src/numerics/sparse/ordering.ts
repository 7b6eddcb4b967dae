/** For each variable, the others that it shares a term with. */
export type Neighbours = readonly (readonly number[])[];

/**
 * An order of elimination that keeps the Cholesky factor sparse: approximate minimum degree on the quotient graph
 * (Amestoy, Davis and Duff 1996), without supervariables. An eliminated variable becomes an element, which stands for
 * the clique of its neighbours. Variables with very many neighbours would make it quadratic, and are simply put last.
 */
export function fillReducingOrder(neighbours: Neighbours): Int32Array {
  const n = neighbours.length;
  const degree = Int32Array.from(neighbours, ({ length }) => length);
  const crowded = Math.max(Math.sqrt(n), 10 * degree.slice().sort()[n >> 1]!, 16);
  const order: number[] = [];
  const hubs: number[] = [];
  const gone = new Uint8Array(n);
  for (let i = 0; i < n; i++) {
    if (degree[i]! > 0 && degree[i]! <= crowded) continue;
    gone[i] = 1;
    (degree[i] === 0 ? order : hubs).push(i);
  }

  const variables: number[][] = new Array(n);
  const elements: number[][] = new Array(n);
  const members: (number[] | undefined)[] = new Array(n);
  // By degree. An entry is stale if its variable has since gone or changed degree.
  const queues: number[][] = [];
  let least = 0;
  const enqueue = (i: number, size: number): void => {
    degree[i] = size;
    queues[size] ??= [];
    queues[size].push(i);
    least = Math.min(least, size);
  };
  for (let i = n - 1; i >= 0; i--) {
    if (gone[i]) continue;
    variables[i] = neighbours[i]!.filter((j) => !gone[j]);
    elements[i] = [];
    enqueue(i, variables[i]!.length);
  }

  const seenBy = new Int32Array(n).fill(-1);
  const countedBy = new Int32Array(n).fill(-1);
  /** For each element that touches the pivot's clique, how many of its members lie outside that clique. */
  const outside = new Int32Array(n);
  for (let left = n - order.length - hubs.length; left > 0; ) {
    while (!queues[least]?.length) least++;
    const pivot = queues[least]!.pop()!;
    if (gone[pivot] || degree[pivot] !== least) continue;
    gone[pivot] = 1;
    seenBy[pivot] = pivot;
    order.push(pivot);
    left--;

    const clique: number[] = [];
    for (const list of [variables[pivot]!, ...elements[pivot]!.map((e) => members[e] ?? [])]) {
      for (const i of list) {
        if (seenBy[i] !== pivot) clique.push(i);
        seenBy[i] = pivot;
      }
    }
    if (clique.length === left) return Int32Array.from(order.concat(clique, hubs));
    for (const e of elements[pivot]!) members[e] = undefined;
    members[pivot] = clique;

    for (const i of clique) {
      for (const e of elements[i]!) {
        if (countedBy[e] !== pivot) outside[e] = members[e]?.length ?? 0;
        countedBy[e] = pivot;
        outside[e]!--;
      }
    }
    for (const i of clique) {
      variables[i] = variables[i]!.filter((j) => seenBy[j] !== pivot);
      for (const e of elements[i]!) if (outside[e]! <= 0) members[e] = undefined;
      elements[i] = elements[i]!.filter((e) => members[e]);
      const size = elements[i]!.reduce((sum, e) => sum + outside[e]!, variables[i]!.length + clique.length - 1);
      elements[i]!.push(pivot);
      enqueue(i, Math.min(size, left - 1));
    }
  }
  return Int32Array.from(order.concat(hubs));
}
