// The cells that a study's own readers may use. Each name here is promised to keep working.
export { amount, code, count, date, identifier, numberWhere, orMissing, season, text, year } from "./cells.ts";
