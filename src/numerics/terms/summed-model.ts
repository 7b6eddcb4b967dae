import { compile } from "../autodiff/compile.ts";
import { slopesAt } from "../autodiff/differentiate.ts";
import type { Model, Parameter } from "../model/model.ts";
import { once } from "../once.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import type { Pattern } from "../sparse/pattern.ts";
import { range } from "../summaries.ts";
import { Roles } from "./layout.ts";
import { LoopPart } from "./loop-part.ts";
import { type Part, Workspace } from "./part.ts";
import { agreesWithPlain } from "./plain-check.ts";
import { RemainderPart } from "./remainder-part.ts";
import { type Separated, separate } from "./separate.ts";

/** The slopes of one quantity, by position in x. Those left out are zero. */
export type SparseSlopes = readonly (readonly [position: number, slope: number])[];

function assemble({ components }: Separated, roles: Roles): Workspace {
  const space = new Workspace(roles, components.length);
  for (const [c, { loops }] of components.entries())
    for (const loop of loops) space.parts.push(new LoopPart(loop, c, space));
  space.parts.push(new RemainderPart(components, space));
  return space;
}

/**
 * A model compiled as a sum of loops over rows and a remainder, so that its cost grows with its size and no faster.
 * With `integrating`, its random parameters are inner ones, whose block of the Hessian is sparse.
 */
export class SummedModel implements Objective, Bounds {
  readonly free: readonly Parameter[];
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly roles: Roles;
  readonly derivedNames: readonly string[];
  /** How many rows are computed in loops. */
  readonly loopedRows: number;
  /** The derived quantities at a point, in a buffer that the next call overwrites. */
  readonly derived: (x: Float64Array) => Float64Array;
  readonly derivedSlopes: (x: Float64Array) => Iterable<SparseSlopes>;

  #space: Workspace;
  readonly #componentNames: string[];

  constructor(
    readonly model: Model,
    { integrating = false } = {},
  ) {
    const free = model.parameters.filter(({ fixed }) => !fixed);
    const each = (value: (parameter: Parameter) => number): Float64Array => new Float64Array(free.map(value));
    this.free = free;
    this.start = each(({ start }) => start);
    this.lower = each(({ lower }) => lower);
    this.upper = each(({ upper }) => upper);
    this.roles = new Roles(new Uint8Array(each(({ random }) => Number(integrating && Boolean(random)))));

    let separated = separate(model, free);
    this.#space = assemble(separated, this.roles);
    this.#componentNames = separated.components.map(({ name }) => name);
    if (separated.calls > 0 && !agreesWithPlain(model, free, (x) => this.components(x))) {
      separated = separate(model, free, new Set(range(0, separated.calls - 1)));
      this.#space = assemble(separated, this.roles);
    }
    const { x: leaves, components, derived } = separated;
    this.loopedRows = components.flatMap(({ loops }) => loops).reduce((count, { rows }) => count + rows, 0);

    this.derivedNames = Object.keys(derived);
    const kernel = once(() => compile(leaves, Object.values(derived)));
    this.derived = (x) => {
      const { inputs, outputs, run } = kernel();
      inputs.set(x);
      run();
      return outputs;
    };
    this.derivedSlopes = (x) => slopesAt(Object.values(derived), x);
  }

  get pattern(): Pattern {
    return this.#space.layout.pattern;
  }

  value(x: Float64Array): number {
    return this.#run("value", x);
  }

  components(x: Float64Array): Record<string, number> {
    this.value(x);
    return Object.fromEntries(this.#componentNames.map((name, c) => [name, this.#space.view("totals")[c]!]));
  }

  /** Fills `gradient` and returns the value. */
  gradient(x: Float64Array, gradient: Float64Array): number {
    this.#space.view("gradient").fill(0);
    const value = this.#run("gradient", x);
    gradient.set(this.#space.view("gradient"));
    return value;
  }

  /** For a model with no inner parameters. */
  expand(x: Float64Array, gradient: Float64Array, hessian: Float64Array): number {
    for (const [k, row] of this.outerRows(x).entries()) hessian.set(row, k * x.length);
    return this.gradient(x, gradient);
  }

  /** The Hessian of the inner parameters, in the layout of `pattern`. */
  innerHessian(x: Float64Array): Float64Array {
    const { innerSize, pattern } = this.#space.layout;
    this.#space.view("hessian").fill(0, 0, innerSize);
    this.#run("innerHessian", x);
    const matrix = this.#space.view("hessian").slice(0, innerSize);
    for (let j = 0; j < pattern.size; j++) matrix[pattern.starts[j]!]! *= 2;
    return matrix;
  }

  /** The whole row of the Hessian for each outer parameter. */
  outerRows(x: Float64Array): Float64Array[] {
    const { layout, roles } = this.#space;
    this.#space.view("hessian").fill(0);
    this.#run("hessian", x);
    const half = this.#space.view("hessian");
    return roles.outer.map((i) => {
      const row = half.slice(layout.rowOf(i), layout.rowOf(i) + x.length);
      for (const j of roles.outer) row[j]! += half[layout.rowOf(j) + i]!;
      return row;
    });
  }

  /** The slopes in all of x of ½ ln det of the inner Hessian, given its selected inverse. */
  determinantSlopes(x: Float64Array, inverse: Float64Array): Float64Array {
    this.#space.view("inverse").set(inverse);
    this.#space.view("gradient").fill(0);
    this.#run("determinantSlopes", x);
    return this.#space.view("gradient").slice();
  }

  #run(method: Exclude<keyof Part, "link">, x: Float64Array): number {
    const space = this.#space;
    space.view("x").set(x);
    space.view("totals").fill(0);
    for (const part of space.parts) part[method]();
    return space.view("totals").reduce((total, value) => total + value, 0);
  }
}
