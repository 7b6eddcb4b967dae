// What the built-in stages give and take. A stage of your own names these to connect to them.
export * from "./advice/kinds.ts";
export * from "./catches/kinds.ts";
export * from "./closed-model/kinds.ts";
export * from "./closures/kinds.ts";
export * from "./eggs/kinds.ts";
export * from "./metapopulation/kinds.ts";
export * from "./moult/kinds.ts";
export * from "./outlook/kinds.ts";
export * from "./population/kinds.ts";
export * from "./projections/kinds.ts";
export * from "./report/kinds.ts";
export * from "./reproduction/kinds.ts";
export * from "./surveys/kinds.ts";
export * from "./tags/kinds.ts";
export * from "./tags/multistate/kinds.ts";
export * from "./trends/kinds.ts";
