// What a user's own model is written in. Each name here is promised to keep working.
export {
  add,
  div,
  exp,
  expm1,
  log,
  log1p,
  logGamma,
  logistic,
  mul,
  neg,
  normalCdf,
  sqrt,
  square,
  sub,
  sum,
} from "../autodiff/scalar.ts";
