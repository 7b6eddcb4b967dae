// gzip, bzip2 and xz: the three ways in which R compresses a file. None is unpacked beyond the limit.
import { gunzipSync } from "node:zlib";
import type { Compression } from "./container.ts";
import type { TableFile } from "./decode.ts";
import { limits, megabytes, TRIM_IT } from "./limits.ts";
import { TableError } from "./problems.ts";

class TooLarge extends Error {}

const PIECE = 1 << 16;

function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.unpackedBytes, chunkSize: PIECE });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? new TooLarge() : error;
  }
}

async function bunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const { default: bzip } = await import("seek-bzip");
  let position = 0;
  // Left to itself, the library reads zeros for ever past the end of a file that was cut short.
  const readByte = (): number => {
    if (position === bytes.length) throw new RangeError("cut short");
    return bytes[position++]!;
  };
  const read = (into: Uint8Array, offset: number, length: number): number => {
    for (let i = 0; i < length; i++) into[offset + i] = readByte();
    return length;
  };
  const pieces: Uint8Array[] = [];
  let piece = new Uint8Array(0);
  let used = 0;
  const writeByte = (byte: number): void => {
    if (used === piece.length) {
      if (pieces.length * PIECE >= limits.unpackedBytes) throw new TooLarge();
      piece = new Uint8Array(PIECE);
      pieces.push(piece);
      used = 0;
    }
    piece[used++] = byte;
  };
  // The library calls `new Buffer`, of which Node would tell the user once the library is bundled.
  const { noDeprecation } = process;
  Reflect.set(process, "noDeprecation", true);
  try {
    bzip.decode({ readByte, read, eof: () => position === bytes.length }, { writeByte }, true);
  } finally {
    Reflect.set(process, "noDeprecation", noDeprecation);
  }
  return Buffer.concat(pieces, pieces.length * PIECE - (piece.length - used));
}

async function unxz(bytes: Uint8Array): Promise<Uint8Array> {
  // Node finds no named exports in this CommonJS package.
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const packed = new ReadableStream<Uint8Array>({
    start(controller): void {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of new XzReadableStream(packed)) {
    size += piece.length;
    if (size > limits.unpackedBytes) throw new TooLarge();
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

export async function decompress({ path, bytes }: TableFile, compression: Compression): Promise<Uint8Array> {
  if (compression === "zstd") {
    const message = 'This file is compressed with zstd, which is not read. Save it again with compress = "gzip".';
    throw new TableError(path, [{ message }]);
  }
  try {
    return await { gzip: gunzip, bzip2: bunzip, xz: unxz }[compression](bytes);
  } catch (error) {
    const message =
      error instanceof TooLarge
        ? `The file unpacks to more than the limit of ${megabytes(limits.unpackedBytes)}. ${TRIM_IT}`
        : `This ${compression} file is damaged or cut short. Copy it again, or save it again.`;
    throw new TableError(path, [{ message }]);
  }
}
