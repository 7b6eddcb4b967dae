export { glms } from "./glms.ts";
export { readCatches } from "./read-catches.ts";
export { readForaging } from "./read-foraging.ts";
export { readResponse } from "./read-response.ts";
export { survivalGlms } from "./survival-glms.ts";
