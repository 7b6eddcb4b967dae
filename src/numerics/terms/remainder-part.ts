import { compile } from "../autodiff/compile.ts";
import { differentiate } from "../autodiff/differentiate.ts";
import { compileDirectional } from "../autodiff/directional.ts";
import { type Expression, leavesOf, type Scalar } from "../autodiff/graph.ts";
import { dot, sum } from "../autodiff/scalar.ts";
import { once } from "../once.ts";
import { MOST_LINKED, tooLinked } from "../sparse/pattern.ts";
import { Links } from "./layout.ts";
import type { Part, Workspace } from "./part.ts";
import type { Component } from "./separate.ts";

/** Parameters whose columns of the Hessian one product gives, and the entries that it gives. */
interface Colour {
  /** All as places among the remainder's own parameters. */
  columns: number[];
  entries: { row: number; column: number; at: number }[];
}

/**
 * The terms that fit no loop, as one graph. Its Hessian comes from products with vectors. Random effects that share no
 * neighbour go into one product together (Curtis, Powell and Reid 1974), so a sparse one needs few.
 */
export class RemainderPart implements Part {
  readonly #space: Workspace;
  readonly #components: readonly Component[];
  /** The parameters that it involves. Their ids are their positions in x. */
  readonly #x: Expression[];
  readonly #point: Float64Array;

  readonly #values = (): Scalar[] => this.#components.map(({ remainder }) => remainder);
  readonly #slopes = once(() => differentiate(sum(this.#values()), this.#x));
  readonly #valueKernel = once(() => compile(this.#x, this.#values()));
  readonly #gradientKernel = once(() => compile(this.#x, [...this.#values(), ...this.#slopes()]));
  readonly #direction = once(() => this.#x.map(({ graph }) => graph.input()));
  readonly #product = once(() => differentiate(dot(this.#slopes(), this.#direction()), this.#x));
  readonly #productKernel = once(() => compileDirectional(this.#x, this.#direction(), this.#product()));
  /** The slopes of wᵀHv, given v and then w. */
  readonly #formKernel = once(() => {
    const w = this.#x.map(({ graph, id }) => (this.#space.roles.isInner[id] ? graph.input() : 0));
    const directions = [...this.#direction(), ...w.map((entry, k) => entry || this.#x[k]!.graph.input())];
    return compileDirectional(this.#x, directions, differentiate(dot(this.#product(), w), this.#x));
  });
  readonly #neighbours = once(() => this.#findNeighbours());
  readonly #colours = once(() => this.#colour());

  constructor(components: readonly Component[], space: Workspace) {
    this.#space = space;
    this.#components = components;
    this.#x = leavesOf(this.#values());
    this.#point = new Float64Array(this.#x.length);
  }

  value(): void {
    this.#addTotals(this.#valueKernel());
  }

  gradient(): void {
    const kernel = this.#gradientKernel();
    this.#addTotals(kernel);
    this.#addSlopes(kernel.outputs, this.#components.length);
  }

  innerHessian(): void {
    const colours = this.#colours();
    if (colours.length === 0) return;
    const kernel = this.#productKernel();
    kernel.moveTo(this.#at());
    const hessian = this.#space.view("hessian");
    for (const { columns, entries } of colours) {
      const product = kernel.along(this.#ones(columns, 1));
      for (const { row, column, at } of entries) hessian[at]! += row === column ? product[row]! / 2 : product[row]!;
    }
  }

  hessian(): void {
    this.innerHessian();
    const { roles, layout } = this.#space;
    const kernel = this.#productKernel();
    kernel.moveTo(this.#at());
    const hessian = this.#space.view("hessian");
    for (const [k, { id }] of this.#x.entries()) {
      if (roles.isInner[id]) continue;
      const [product, row] = [kernel.along(this.#ones([k], 1)), layout.rowOf(id)];
      for (const [l, other] of this.#x.entries())
        hessian[row + other.id]! += product[l]! / (roles.isInner[other.id] ? 1 : 2);
    }
  }

  determinantSlopes(): void {
    const colours = this.#colours();
    if (colours.length === 0) return;
    const kernel = this.#formKernel();
    kernel.moveTo(this.#at());
    const inverse = this.#space.view("inverse");
    for (const { columns, entries } of colours) {
      const directions = this.#ones(columns, 2);
      for (const { row, column, at } of entries)
        directions[this.#x.length + row] = inverse[at]! / (row === column ? 2 : 1);
      this.#addSlopes(kernel.along(directions), 0);
    }
  }

  link(links: Links): void {
    const rankOf = (k: number): number => this.#space.roles.rank[this.#x[k]!.id]!;
    for (const [k, list] of this.#neighbours().entries())
      for (const l of list) if (l < k) links.add(rankOf(k), rankOf(l));
  }

  /** Two random effects are taken to be linked if one term involves both. */
  #findNeighbours(): Links["neighbours"] {
    const { isInner, inner } = this.#space.roles;
    const links = new Links(this.#x.length);
    if (inner.length === 0) return links.neighbours;
    const places = new Map(this.#x.map((node, k) => [node, k]));
    // A set within one that was linked before adds nothing, and the last term of a recursion involves the most.
    const lastSetOf: (Set<number> | undefined)[] = [];
    const terms = this.#components.flatMap(({ terms }) => terms).sort((a, b) => b.id - a.id);
    const innerCount = this.#x.filter(({ id }) => isInner[id]).length;
    for (const term of terms) {
      const effects = leavesOf([term]).flatMap((node) => (isInner[node.id] ? places.get(node)! : []));
      if (effects.length > MOST_LINKED) throw tooLinked();
      const known = lastSetOf[effects[0]!];
      if (known && effects.every((k) => known.has(k))) continue;
      const set = new Set(effects);
      for (const [a, k] of effects.entries()) {
        if (set.size > (lastSetOf[k]?.size ?? 0)) lastSetOf[k] = set;
        for (let b = 0; b < a; b++) links.add(k, effects[b]!);
      }
      if (effects.length === innerCount) break;
    }
    return links.neighbours;
  }

  #colour(): Colour[] {
    const { roles, layout } = this.#space;
    const neighbours = this.#neighbours();
    const colours: Colour[] = [];
    /** For each row, the colours that already reach it. */
    const reaching = this.#x.map(() => new Set<number>());
    for (const [column, { id }] of this.#x.entries()) {
      if (!roles.isInner[id]) continue;
      const rows = [column, ...neighbours[column]!];
      let free = 0;
      while (rows.some((row) => reaching[row]!.has(free))) free++;
      colours[free] ??= { columns: [], entries: [] };
      const colour = colours[free]!;
      colour.columns.push(column);
      for (const row of rows) {
        reaching[row]!.add(free);
        if (row >= column) colour.entries.push({ row, column, at: layout.entry(this.#x[row]!.id, id) });
      }
    }
    return colours;
  }

  /** A direction with ones in these places, and room for `count` directions in all. */
  #ones(places: readonly number[], count: number): Float64Array {
    const direction = new Float64Array(count * this.#x.length);
    for (const k of places) direction[k] = 1;
    return direction;
  }

  #at(into: Float64Array = this.#point): Float64Array {
    const x = this.#space.view("x");
    for (let k = 0; k < into.length; k++) into[k] = x[this.#x[k]!.id]!;
    return into;
  }

  #addTotals({ inputs, outputs, run }: ReturnType<typeof compile>): void {
    this.#at(inputs);
    run();
    const totals = this.#space.view("totals");
    for (let c = 0; c < totals.length; c++) totals[c]! += outputs[c]!;
  }

  #addSlopes(slopes: Float64Array, from: number): void {
    const gradient = this.#space.view("gradient");
    for (let k = 0; k < this.#x.length; k++) gradient[this.#x[k]!.id]! += slopes[from + k]!;
  }
}
