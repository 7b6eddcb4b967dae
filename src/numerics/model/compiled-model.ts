import { compile, type Kernel } from "../autodiff/compile.ts";
import { differentiate } from "../autodiff/differentiate.ts";
import { compileDirectional, type DirectionalKernel } from "../autodiff/directional.ts";
import { type Expression, Graph } from "../autodiff/graph.ts";
import { dot, type Scalar, sum } from "../autodiff/scalar.ts";
import { once } from "../once.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { type Evaluation, lookupIn, type Model, type Parameter } from "./model.ts";

/** Up to this many parameters the whole Hessian is one kernel. Beyond it that code would be huge, so it is built by rows. */
const MOST_FOR_WHOLE_HESSIAN = 12;

/** A model traced once, with its value and derivatives compiled to WebAssembly as they are first needed. */
export class CompiledModel<E extends Evaluation = Evaluation> implements Objective, Bounds {
  readonly free: readonly Parameter[];
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly derivedNames: readonly string[];

  readonly #graph = new Graph();
  readonly #names: string[];
  /** The free parameters and then the controls: as nodes, and as the numbers now in them. */
  readonly #inputs: Expression[];
  readonly #point: Float64Array;
  readonly #x: Expression[];
  readonly #objective: Scalar;
  readonly #slopes: Scalar[];
  readonly #derived: Scalar[];

  readonly #valueKernel = once(() => compile(this.#inputs, [this.#objective]));
  readonly #gradientKernel = once(() => compile(this.#inputs, [...this.#slopes, this.#objective]));
  readonly #derivedKernel = once(() => compile(this.#inputs, this.#derived));
  readonly #wholeHessian = once(() =>
    compile(
      this.#inputs,
      this.#slopes.flatMap((slope) => differentiate(slope, this.#x)),
    ),
  );
  readonly #hessianProduct = once(() => this.#directional(this.#slopes.length, (v) => dot(this.#slopes, v)));
  readonly #derivedProduct = once(() => this.#directional(this.#derived.length, (w) => dot(this.#derived, w)));
  readonly #curvatureSlopes = once(() => {
    const random = this.#x.filter((_, i) => this.free[i]!.random);
    const along = (of: Scalar, v: Expression[]): Scalar => dot(differentiate(of, random), v);
    return this.#directional(random.length, (v) => along(along(this.#objective, v), v));
  });

  constructor(readonly model: Model<E>) {
    this.free = model.parameters.filter((parameter) => !parameter.fixed);
    this.start = Float64Array.from(this.free, (parameter) => parameter.start);
    this.lower = Float64Array.from(this.free, (parameter) => parameter.lower);
    this.upper = Float64Array.from(this.free, (parameter) => parameter.upper);
    this.#names = [...this.free.map((parameter) => parameter.name), ...Object.keys(model.controls ?? {})];
    this.#point = Float64Array.from([...this.start, ...Object.values(model.controls ?? {})]);

    const traced = new Map(this.#names.map((name) => [name, this.#graph.input()]));
    const { components, derived = {} } = model.evaluate(lookupIn(model, traced));
    this.#inputs = [...traced.values()];
    this.#x = this.#inputs.slice(0, this.free.length);
    this.#objective = sum(Object.values(components));
    this.#slopes = differentiate(this.#objective, this.#x);
    this.#derived = Object.values(derived);
    this.derivedNames = Object.keys(derived);
  }

  /** The position of a free parameter in x, or −1. */
  indexOf(name: string): number {
    return this.free.findIndex((parameter) => parameter.name === name);
  }

  setControl(name: string, value: number): void {
    const index = this.#names.indexOf(name, this.free.length);
    if (index < 0) throw new RangeError(`The model has no control ${name}.`);
    this.#point[index] = value;
  }

  value(x: Float64Array): number {
    return this.#run(this.#valueKernel(), x)[0]!;
  }

  /** Fills `gradient` and returns the value. */
  gradient(x: Float64Array, gradient: Float64Array): number {
    const outputs = this.#run(this.#gradientKernel(), x);
    for (let i = 0; i < x.length; i++) gradient[i] = outputs[i]!;
    return outputs[x.length]!;
  }

  expand(x: Float64Array, gradient: Float64Array, hessian: Float64Array): number {
    if (x.length <= MOST_FOR_WHOLE_HESSIAN) hessian.set(this.#run(this.#wholeHessian(), x));
    else this.hessianRows(x, [...x.keys()], hessian);
    return this.gradient(x, gradient);
  }

  /** Fills the given rows of the n × n Hessian. */
  hessianRows(x: Float64Array, rows: readonly number[], hessian: Float64Array): void {
    this.#rows(this.#hessianProduct(), x, rows, hessian);
  }

  /** The slopes of Σ vᵀHv over the given directions v, each in the random parameters: third derivatives, contracted. */
  curvatureSlopes(x: Float64Array, directions: readonly Float64Array[]): Float64Array {
    const kernel = this.#curvatureSlopes();
    const total = new Float64Array(x.length);
    kernel.moveTo(this.#at(x));
    for (const direction of directions) {
      const slopes = kernel.along(direction);
      for (let i = 0; i < x.length; i++) total[i]! += slopes[i]!;
    }
    return total;
  }

  /** In the order of `derivedNames`, in a buffer that the next call overwrites. */
  derived(x: Float64Array): Float64Array {
    return this.#run(this.#derivedKernel(), x);
  }

  /** One row of slopes for each derived quantity. */
  derivedJacobian(x: Float64Array): Float64Array {
    const jacobian = new Float64Array(this.#derived.length * x.length);
    this.#rows(this.#derivedProduct(), x, [...this.#derived.keys()], jacobian);
    return jacobian;
  }

  /** Runs the model itself on plain numbers. */
  evaluate(x: Float64Array): E {
    const point = this.#at(x);
    return this.model.evaluate(lookupIn(this.model, new Map(this.#names.map((name, i) => [name, point[i]!]))));
  }

  /** Compiles the gradient of a scalar that also depends on a direction. */
  #directional(size: number, scalar: (direction: Expression[]) => Scalar): DirectionalKernel {
    const direction = Array.from({ length: size }, () => this.#graph.input());
    return compileDirectional(this.#inputs, direction, differentiate(scalar(direction), this.#x));
  }

  /** Row i of a Jacobian is its product with the i-th unit vector, so one kernel serves every row. */
  #rows(kernel: DirectionalKernel, x: Float64Array, rows: readonly number[], into: Float64Array): void {
    const unit = new Float64Array(into.length / x.length);
    kernel.moveTo(this.#at(x));
    for (const row of rows) {
      unit[row] = 1;
      into.set(kernel.along(unit), row * x.length);
      unit[row] = 0;
    }
  }

  #at(x: Float64Array): Float64Array {
    this.#point.set(x);
    return this.#point;
  }

  #run(kernel: Kernel, x: Float64Array): Float64Array {
    kernel.inputs.set(this.#at(x));
    kernel.run();
    return kernel.outputs;
  }
}
