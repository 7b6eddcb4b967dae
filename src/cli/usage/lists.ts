import { InvalidArgumentError } from "commander";

/** With commas between them. They keep their capitals. */
export const names = (text: string): string[] =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

export function aCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number above zero, with no commas.");
}
