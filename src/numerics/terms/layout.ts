import type { Neighbours } from "../sparse/ordering.ts";
import { Pattern } from "../sparse/pattern.ts";

/** Collects which random effects share a term. */
export class Links {
  readonly #lists: number[][];

  constructor(size: number) {
    this.#lists = new Array(size).fill(NONE);
  }

  add(a: number, b: number): void {
    if (a === b || this.#lists[a]!.at(-1) === b) return;
    this.#extend(a, b);
    this.#extend(b, a);
  }

  /** Each neighbour once. */
  get neighbours(): Neighbours {
    const seenBy = new Int32Array(this.#lists.length).fill(-1);
    const isNew = (i: number, j: number): boolean => {
      const seen = seenBy[j] === i;
      seenBy[j] = i;
      return !seen;
    };
    return this.#lists.map((list, i) => (list === NONE ? list : list.filter((j) => isNew(i, j))));
  }

  #extend(i: number, j: number): void {
    if (this.#lists[i] === NONE) this.#lists[i] = [j];
    else this.#lists[i]!.push(j);
  }
}

const NONE: number[] = [];

/** The parameters that are integrated out (inner) and the rest (outer), as positions in x. */
export class Roles {
  readonly inner: number[] = [];
  readonly outer: number[] = [];
  /** For each position in x, its place among its own kind. */
  readonly rank: Int32Array;

  constructor(readonly isInner: Uint8Array) {
    this.rank = new Int32Array(isInner.length);
    for (let i = 0; i < isInner.length; i++) this.rank[i] = (isInner[i] ? this.inner : this.outer).push(i) - 1;
  }
}

/**
 * Where second derivatives are added up: first the sparse block of the inner parameters, then a whole row for each outer
 * one. What is kept is an S such that the Hessian is S + Sᵀ. A term can then put each pair of its parameters in once,
 * either way round, and it stays right in a row where the two are the same parameter.
 */
export class HessianLayout {
  readonly pattern: Pattern;
  readonly innerSize: number;
  readonly size: number;

  constructor(
    readonly roles: Roles,
    links: Links,
  ) {
    this.pattern = new Pattern(links.neighbours);
    this.innerSize = this.pattern.rows.length;
    this.size = this.innerSize + roles.outer.length * roles.rank.length;
  }

  /** For two positions in x. */
  entry(i: number, j: number): number {
    const { isInner, rank } = this.roles;
    if (isInner[i] && isInner[j]) return this.pattern.entry(rank[i]!, rank[j]!);
    return isInner[i] ? this.rowOf(j) + i : this.rowOf(i) + j;
  }

  rowOf(outer: number): number {
    return this.innerSize + this.roles.rank[outer]! * this.roles.rank.length;
  }
}
