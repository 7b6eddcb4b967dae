// The numbers by which R's serialisation marks an item's type and its flags ("R Internals", sections 1.1.1 and 1.8).

export const T = {
  symbol: 1,
  pairs: 2,
  closure: 3,
  environment: 4,
  promise: 5,
  call: 6,
  special: 7,
  builtIn: 8,
  string: 9,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  character: 16,
  dots: 17,
  list: 19,
  expression: 20,
  byteCode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  recipe: 238,
  pairsWithAttributes: 239,
  callWithAttributes: 240,
  repeat: 243,
  repeated: 244,
  persistent: 247,
  package: 248,
  namespace: 249,
  null: 254,
  reference: 255,
} as const;
/** The base, empty and global environments, and the like: a type and no more. */
export const BARE: readonly number[] = [241, 242, 250, 251, 252, 253];
export const LINKED: readonly number[] = [T.pairs, T.closure, T.promise, T.call, T.dots];
export const LINKED_IN_CODE: readonly number[] = [T.pairs, T.call, T.pairsWithAttributes, T.callWithAttributes];
export const FLAG = { attributes: 1 << 9, tag: 1 << 10, latin1: 1 << 14, ascii: 1 << 18 } as const;
