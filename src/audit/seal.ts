// JSON text whose first field is the SHA-256 of all the text after that field, so that no byte can change unseen.
import { type Digest, digestOf } from "../engine/digest.ts";

const OPENING = /^\{"sha256":"([0-9a-f]{64})",/;

/** `json` is the text of an object with at least one field. */
export function sealText(json: string): string {
  return `{"sha256":"${digestOf(json.slice(1))}",${json.slice(1)}`;
}

/** The checksum that the text states, whether or not it is right. */
export function statedDigest(text: string): Digest | undefined {
  return OPENING.exec(text)?.[1] as Digest | undefined;
}

export function isIntact(text: string): boolean {
  return statedDigest(text) === digestOf(text.replace(OPENING, ""));
}

/** Git may have changed its line ends. */
export const asWritten = (bytes: Uint8Array): string => Buffer.from(bytes).toString().replaceAll("\r\n", "\n");
