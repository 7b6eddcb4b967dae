import { compile } from "./compile.ts";
import { dependencies, type Expression, type Scalar } from "./graph.ts";

/** Code that is run for many directions at one point. */
export interface DirectionalKernel {
  moveTo(point: ArrayLike<number>): void;
  /** The outputs, in a buffer that the next call overwrites. */
  along(direction: ArrayLike<number>): Float64Array;
}

/** What depends on the point alone, every exp and log included, is computed once for all the directions. */
export function compileDirectional(
  point: readonly Expression[],
  direction: readonly Expression[],
  outputs: readonly Scalar[],
): DirectionalKernel {
  const varying = new Set<Scalar>(direction);
  const held = new Set<Scalar>(outputs);
  for (const node of dependencies(outputs)) {
    if (!varying.has(node.a) && !varying.has(node.b)) continue;
    varying.add(node);
    held.add(node.a).add(node.b);
  }
  const handedOver = [...held].filter((value): value is Expression => typeof value !== "number" && !varying.has(value));
  const first = compile(point, handedOver);
  const second = compile([...direction, ...handedOver], outputs);
  return {
    moveTo(values) {
      first.inputs.set(values);
      first.run();
      second.inputs.set(first.outputs, direction.length);
    },
    along(values) {
      second.inputs.set(values);
      second.run();
      return second.outputs;
    },
  };
}
