// A workbook is a zip archive of XML parts, tied together by relationships (ECMA-376, part 2).
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { Damaged, walk } from "./xml.ts";

/** Part names ignore case, and some writers use backslashes. */
const keyOf = (name: string): string => name.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

export interface Relationship {
  id: string;
  /** The last word of its type, which is the same in the strict and the transitional format. */
  type: string;
  part: string;
}

export class Archive {
  readonly #bytes: Buffer;
  readonly #names = new Map<string, string>();
  /** No part is unpacked beyond the size that it declares, so this is known before any work is done. */
  readonly unpackedBytes: number;

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let size = 0;
    this.#unzip(({ name, originalSize, size: packed }) => {
      // Pictures and the like are never opened.
      if (/\.(xml|rels)$/i.test(name)) {
        size += Math.max(originalSize, packed);
        this.#names.set(keyOf(name), name);
      }
      // A damaged directory may claim billions of entries.
      if (name === "") throw new Damaged();
      return false;
    });
    this.unpackedBytes = size;
  }

  #unzip(filter: (part: { name: string; originalSize: number; size: number }) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.#bytes, { filter });
    } catch {
      throw new Damaged();
    }
  }

  has(part: string): boolean {
    return this.#names.has(keyOf(part));
  }

  text(part: string): string {
    const name = this.#names.get(keyOf(part));
    const bytes = this.#unzip((entry) => entry.name === name)[name!];
    if (!bytes || !this.#isIntact(name!, bytes)) throw new Damaged();
    const isWide = bytes[0] === 0xff || bytes[0] === 0xfe;
    return new TextDecoder(isWide ? (bytes[0] === 0xff ? "utf-16le" : "utf-16be") : "utf-8").decode(bytes);
  }

  /** fflate does not check a part's CRC-32, and one wrong bit can be a wrong digit. A gzip stream ends in the same sum. */
  #isIntact(name: string, bytes: Uint8Array): boolean {
    const sum = gzipSync(bytes, { level: 0 }).subarray(-8, -4);
    const [signature, sumAt, nameAt] = [0x02014b50, 16, 46];
    for (let at = this.#bytes.lastIndexOf(name); at >= nameAt; at = this.#bytes.lastIndexOf(name, at - 1)) {
      const entry = this.#bytes.subarray(at - nameAt);
      if (entry.readUInt32LE(0) === signature && sum.equals(entry.subarray(sumAt, sumAt + 4))) return true;
    }
    return false;
  }

  /** Of a part or, for "", of the whole archive. */
  relationships(part: string): Relationship[] {
    const folder = part.split("/").slice(0, -1);
    const list = [...folder, "_rels", `${part.split("/").at(-1)}.rels`].join("/");
    const found: Relationship[] = [];
    if (!this.has(list)) return found;
    walk(this.text(list), {
      open: (name, attribute) => {
        if (name !== "Relationship") return;
        const target = (attribute("Target") ?? "").replaceAll("\\", "/");
        const path = target.startsWith("/") ? [] : [...folder];
        for (const step of target.split("/")) {
          if (step === "..") path.pop();
          else if (step !== "" && step !== ".") path.push(step);
        }
        const [written, type] = [path.join("/"), attribute("Type")?.split("/").at(-1) ?? ""];
        found.push({
          id: attribute("Id") ?? "",
          type,
          part: this.has(written) ? written : written.replaceAll("%20", " "),
        });
      },
    });
    return found;
  }
}
