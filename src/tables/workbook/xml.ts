import { Parser } from "saxen";

export class Damaged extends Error {}

/** An attribute by its name without a prefix. */
export type Attribute = (name: string) => string | undefined;

export interface Handlers {
  /** Names come without their prefixes, which writers choose freely. True stops the reading. */
  open(name: string, attribute: Attribute): unknown;
  close?(name: string): void;
  text?(text: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The parser expands no entity that a document defines, and fetches nothing. */
export function walk(xml: string, { open, close, text }: Handlers): void {
  const parser = new Parser();
  let depth = 0;
  let stopped = false;
  parser.on("openTag", (name, attributes, decode) => {
    depth++;
    const attribute: Attribute = (wanted) => {
      const all = attributes();
      let value = all[wanted];
      if (value === undefined && wanted === "id") value = all[Object.keys(all).find((it) => local(it) === wanted)!];
      return value === undefined ? undefined : decode(value);
    };
    if (open(local(name), attribute) !== true) return;
    stopped = true;
    parser.stop();
  });
  parser.on("closeTag", (name) => {
    depth--;
    if (!stopped) close?.(local(name));
  });
  if (text) {
    parser.on("text", (content, decode) => text(decode(content)));
    parser.on("cdata", text);
  }
  parser.on("error", () => {
    throw new Damaged();
  });
  parser.parse(xml);
  if (depth !== 0 && !stopped) throw new Damaged();
}

/** XML Schema spells a boolean in two ways. Excel writes 1, and LibreOffice writes true. */
export const isTrue = (value: string | undefined): boolean => /^\s*(1|true|on)\s*$/i.test(value ?? "");

/** A string may spell any character as _xHHHH_, and a line break in a cell is so written. */
export const unescaped = (text: string): string =>
  text.includes("_x")
    ? text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;
