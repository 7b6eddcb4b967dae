// What a user's own model is written in. Each name here is promised to keep working.
import { checked, checkedList } from "../autodiff/arguments.ts";
import * as scalar from "../autodiff/scalar.ts";

export { at, sumOver } from "../autodiff/rows.ts";

export const add = (...terms: scalar.Scalar[]): scalar.Scalar => scalar.sum(checkedList("add", terms));
export const mul = (...factors: scalar.Scalar[]): scalar.Scalar => scalar.mul(...checkedList("mul", factors));
export const sum = /* @__PURE__ */ checked("sum", ["terms[]"], scalar.sum);
export const sub = /* @__PURE__ */ checked("sub", ["a", "b"], scalar.sub);
export const div = /* @__PURE__ */ checked("div", ["a", "b"], scalar.div);
export const exp = /* @__PURE__ */ checked("exp", ["x"], scalar.exp);
export const expm1 = /* @__PURE__ */ checked("expm1", ["x"], scalar.expm1);
export const log = /* @__PURE__ */ checked("log", ["x"], scalar.log);
export const log1p = /* @__PURE__ */ checked("log1p", ["x"], scalar.log1p);
export const logGamma = /* @__PURE__ */ checked("logGamma", ["x"], scalar.logGamma);
export const logistic = /* @__PURE__ */ checked("logistic", ["x"], scalar.logistic);
export const neg = /* @__PURE__ */ checked("neg", ["x"], scalar.neg);
export const normalCdf = /* @__PURE__ */ checked("normalCdf", ["x"], scalar.normalCdf);
export const softplus = /* @__PURE__ */ checked("softplus", ["x"], scalar.softplus);
export const sqrt = /* @__PURE__ */ checked("sqrt", ["x"], scalar.sqrt);
export const square = /* @__PURE__ */ checked("square", ["x"], scalar.square);
