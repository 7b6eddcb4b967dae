/** Makes a value when it is first asked for, and keeps it. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Keeps the last value that `make` gave, for branches that run one after another and need the same one. Never change it. */
export function lastOf<Given extends (string | number)[], T>(make: (...given: Given) => T): (...given: Given) => T {
  let last: { key: string; made: T } | undefined;
  return (...given) => {
    const key = JSON.stringify(given);
    if (last?.key !== key) last = { key, made: make(...given) };
    return last.made;
  };
}
