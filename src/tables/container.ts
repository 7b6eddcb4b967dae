// What kind of file this is, by its first bytes and never by its name.

const startOf = (bytes: Uint8Array): string => Buffer.from(bytes.subarray(0, 32)).toString("latin1");

const SIGNATURES = { gzip: "\x1f\x8b\x08", xz: "\xfd7zXZ\0", zstd: "\x28\xb5\x2f\xfd" } as const;
export type Compression = keyof typeof SIGNATURES | "bzip2";

export function compressionOf(bytes: Uint8Array): Compression | undefined {
  const start = startOf(bytes);
  if (/^BZh[1-9]1AY&SY/.test(start)) return "bzip2";
  return (["gzip", "xz", "zstd"] as const).find((name) => start.startsWith(SIGNATURES[name]));
}

export const isZip = (bytes: Uint8Array): boolean => startOf(bytes).startsWith("PK\x03\x04");

/** As `save` or `saveRDS` writes it, once it is unpacked. */
export const isRFile = (bytes: Uint8Array): boolean =>
  /^(RD[ABX]\d\r?\n|X\n\0\0\0|B\n.\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n)/.test(startOf(bytes));
