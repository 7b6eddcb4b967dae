declare module "seek-bzip" {
  const bzip: {
    decode(
      input: { readByte(): number; read(into: Uint8Array, offset: number, length: number): number; eof(): boolean },
      output: { writeByte(byte: number): void },
      multistream: boolean,
    ): unknown;
  };
  export default bzip;
}
