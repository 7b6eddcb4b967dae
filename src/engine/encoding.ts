// Values as canonical JSON: equal values give equal text, and different values never do. What JSON lacks is written
// as {"$": tag, "value": …}, and a real key that starts with $ gets a second one.
import { type Digest, digestOf } from "./digest.ts";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface Encoded {
  text: string;
  /** The bytes of typed arrays, which are stored apart so that results can share them. */
  blobs: Map<Digest, Uint8Array>;
}

const typedArrays = { Float64Array, Int32Array, Uint8Array };
const NONE: never[] = [];

/** A database's column of text has millions of entries and few distinct ones. From this length on, each is stored once. */
const LONG_COLUMN = 100_000;
const MOST_LOOKED_UP = 30_000;
type PackedTexts = [textsAsJson: Uint8Array, positions: Int32Array];

function isTextColumn(items: unknown[]): items is (string | null)[] {
  for (let i = 0; i < items.length; i++) if (typeof items[i] !== "string" && items[i] !== null) return false;
  return true;
}

function packTexts(texts: readonly (string | null)[]): PackedTexts {
  const kept: (string | null)[] = [];
  const known = new Map<string | null, number>();
  const positions = new Int32Array(texts.length);
  for (let i = 0; i < texts.length; i++) {
    const text = texts[i] as string | null;
    // Among very many different texts, such as sorted bands, only a repeat of the last one is worth looking for.
    if (kept.length >= MOST_LOOKED_UP) positions[i] = text === kept.at(-1) ? kept.length - 1 : kept.push(text) - 1;
    else positions[i] = known.get(text) ?? known.set(text, kept.push(text) - 1).size - 1;
  }
  return [new TextEncoder().encode(JSON.stringify(kept)), positions];
}

function unpackTexts([json, positions]: PackedTexts): unknown[] {
  const distinct: unknown[] = JSON.parse(new TextDecoder().decode(json));
  const texts = new Array<unknown>(positions.length);
  for (let i = 0; i < texts.length; i++) texts[i] = distinct[positions[i]!];
  return texts;
}

export function joinPath(parts: readonly PropertyKey[]): string {
  return parts.map((part, i) => (typeof part === "number" ? `[${part}]` : `${i ? "." : ""}${String(part)}`)).join("");
}

/** `identify` gives the name under which a function is tracked, or undefined if it is not. */
export function encode(root: unknown, identify?: (code: object, path: string) => string | undefined): Encoded {
  const blobs = new Map<Digest, Uint8Array>();
  const path: (string | number)[] = [];
  const open = new Set<object>();
  const tagged = (tag: string, value: string): string => `{"$":"${tag}","value":"${value}"}`;
  const refuse = (found: string): never => {
    throw new TypeError(
      `${joinPath(path) || "The value"} is ${found}, which cannot be stored. ` +
        "Use numbers, text, booleans, null, arrays, typed arrays and plain objects.",
    );
  };
  const member = (key: string | number, value: unknown): string => {
    path.push(key);
    const text = write(value);
    path.pop();
    return text;
  };

  function write(value: unknown): string {
    if (value === null || typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
    if (typeof value === "number") {
      if (Object.is(value, -0)) return "-0";
      return Number.isFinite(value) ? String(value) : tagged("number", String(value));
    }
    if (typeof value === "function") return tagged("code", identify?.(value, joinPath(path)) ?? refuse("a function"));
    if (typeof value !== "object") return refuse(value === undefined ? "undefined" : `a ${typeof value}`);
    for (const [tag, type] of ArrayBuffer.isView(value) ? Object.entries(typedArrays) : NONE) {
      if (!(value instanceof type)) continue;
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      const digest = digestOf(bytes);
      blobs.set(digest, bytes);
      return tagged(tag, digest);
    }
    if (Array.isArray(value) && value.length >= LONG_COLUMN && isTextColumn(value)) {
      return `{"$":"texts","value":${write(packTexts(value))}}`;
    }
    if (open.has(value)) refuse("a reference to what contains it");
    open.add(value);
    const text = Array.isArray(value) ? `[${Array.from(value, (item, i) => member(i, item))}]` : writeObject(value);
    open.delete(value);
    return text;
  }

  function writeObject(value: object): string {
    if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) refuse(`a ${value.constructor.name}`);
    let members = "";
    for (const key of Object.keys(value).sort()) {
      const item = (value as Record<string, unknown>)[key];
      if (item === undefined) continue;
      members += `${members && ","}${JSON.stringify(key.startsWith("$") ? `$${key}` : key)}:${member(key, item)}`;
    }
    return `{${members}}`;
  }

  return { text: write(root), blobs };
}

export interface Resolver {
  blob(digest: Digest): Uint8Array;
  code(id: string): unknown;
}

export function decode(text: string, resolve: Resolver): unknown {
  if (!text.includes('"$')) return JSON.parse(text);
  return JSON.parse(text, (_key, item) => {
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    if (item.$ === "number") return Number(item.value);
    if (item.$ === "texts") return unpackTexts(item.value);
    if (item.$ === "code") return resolve.code(item.value);
    if ("$" in item) {
      return new typedArrays[item.$ as keyof typeof typedArrays](new Uint8Array(resolve.blob(item.value)).buffer);
    }
    return Object.fromEntries(Object.entries(item).map(([key, value]) => [key.replace(/^\$/, ""), value]));
  });
}
