// Vega compiles each expression of a figure anew for every panel, though most of them are the same in every figure.
import * as vega from "vega";

type Compiled = (...values: unknown[]) => unknown;
type Compile = (context: { functions: object } | null, expression: object) => Compiled;
type Compilers = Record<"operator" | "parameter" | "encode", Compile>;

/** A compiled expression holds no state. It reaches its figure's scales and data through what it is bound to. */
function remembering(compile: Compile): Compile {
  const byText = new Map<string, Compiled>();
  const byIdentity = new WeakMap<object, Compiled>();
  return (context, expression) => {
    if (!byIdentity.has(expression)) {
      const text = JSON.stringify(expression);
      if (!byText.has(text)) byText.set(text, compile(null, expression));
      byIdentity.set(expression, byText.get(text)!);
    }
    return byIdentity.get(expression)!.bind(context!.functions);
  };
}

// Vega exports its own compilers only as part of a context, which its types leave out.
const { runtimeContext } = vega as unknown as { runtimeContext(view: object): { expr: Compilers } };
const own = runtimeContext({ events() {} }).expr;

/** For the option `expr` of a view. */
export const expressionCompilers: Compilers = {
  ...own,
  operator: remembering(own.operator),
  parameter: remembering(own.parameter),
  encode: remembering(own.encode),
};
