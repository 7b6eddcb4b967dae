import type { Occasion } from "./log.ts";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "a, b and c", with a count in place of those past the first few. */
export function listed(items: readonly string[], most = Infinity): string {
  const all = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} and ${all.at(-1)}` : all.join("");
}

export const timeInWords = (time: string): string => `${time.slice(0, 19).replace("T", " ")} UTC`;

export function occasionInWords({ time, who, versions, git }: Occasion): string {
  const commit = git
    ? `commit ${git.commit?.slice(0, 10) ?? "none"}${git.clean ? "" : " with uncommitted changes"}`
    : "not in git";
  return `${timeInWords(time)}, ${who}, demersus ${versions.demersus}, Node ${versions.node}, ${commit}`;
}
