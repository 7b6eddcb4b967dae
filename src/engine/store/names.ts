/** Written beside each stage's own files. */
export const ABOUT_FILE = "about.json";

/** A plain name, or a path below the stage's folder. */
export function canNameResultFile(name: string): boolean {
  return name !== ABOUT_FILE && name.split("/").every((part) => /^[^.\\:*?"<>|][^\\:*?"<>|]*$/.test(part));
}

/** Windows and macOS ignore case. macOS also ignores how an accent is encoded, and Windows a final dot or space. */
const folded = (path: string): string =>
  path
    .normalize("NFC")
    .toLowerCase()
    .replace(/[. ]+(?=\/|$)/g, "");

/** Pairs of these files, or of the folders that they lie in, that are one and the same on some system. */
export function caseClashes(paths: Iterable<string>): [string, string][] {
  const first = new Map<string, string>();
  const clashes = new Map<string, [string, string]>();
  for (const path of paths) {
    const parts = path.split("/");
    for (let depth = 1; depth <= parts.length; depth++) {
      const name = parts.slice(0, depth).join("/");
      const key = folded(name);
      const earlier = first.get(key) ?? first.set(key, name).get(key)!;
      if (earlier === name) continue;
      clashes.set(name, [earlier, name]);
      break;
    }
  }
  return [...clashes.values()];
}

export function clashWarnings(files: readonly string[]): string[] {
  return caseClashes([ABOUT_FILE, ...files]).map(
    ([one, other]) =>
      `${one} and ${other} are the same name on Windows or macOS, where one result would overwrite the other. Rename one.`,
  );
}
