import crypto from "node:crypto";

declare const brand: unique symbol;

/** The SHA-256 of some bytes, in hexadecimal. */
export type Digest = string & { readonly [brand]: "digest" };
/** The digest of a fingerprint: the name under which a result is stored. */
export type CacheKey = string & { readonly [brand]: "cache key" };

export function digestOf(content: string | Uint8Array): Digest {
  // Node has had the quicker `hash` since 20.12.
  return (crypto.hash?.("sha256", content) ?? crypto.createHash("sha256").update(content).digest("hex")) as Digest;
}
