// A chart has few colours, so a PNG with a palette shows it as well as one in full colour, at a third of the size.
// The format is that of the W3C's PNG specification: colour type 3, eight bits, no filter.
import { Buffer } from "node:buffer";
import { zlibSync } from "fflate";

/** A pixel read as one little-endian number has red in its lowest byte, and its opacity in the highest. */
const RGB = 0xffffff;
const MOST_COLOURS = 256;
/** In steps of 255. Colours that are closer than this to a commoner one take its place in the palette. */
const FIRST_GAP = 8;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  let crc = -1;
  for (let i = 4; i < data.length + 8; i++) crc = CRC_TABLE[(crc ^ bytes[i]!) & 255]! ^ (crc >>> 8);
  bytes.writeInt32BE(~crc, data.length + 8);
  return bytes;
}

function squaredDistance(a: number, b: number): number {
  const blue = (a >> 16) - (b >> 16);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const red = (a & 255) - (b & 255);
  return red * red + green * green + blue * blue;
}

/** The commonest colours are kept exactly. The rest, which are the soft edges of lines and letters, are spread out. */
function paletteOf(commonestFirst: readonly number[]): number[] {
  for (let gap = FIRST_GAP; ; gap *= 1.4) {
    const palette = commonestFirst.slice(0, 24);
    for (const colour of commonestFirst) {
      if (palette.length > MOST_COLOURS) break;
      if (squaredDistance(palette[nearestIn(palette, colour)]!, colour) > gap * gap) palette.push(colour);
    }
    if (palette.length <= MOST_COLOURS) return palette;
  }
}

function nearestIn(palette: readonly number[], colour: number): number {
  let nearest = 0;
  let least = 3 * 256 * 256;
  for (let i = 0; i < palette.length; i++) {
    const distance = squaredDistance(palette[i]!, colour);
    if (distance >= least) continue;
    nearest = i;
    least = distance;
  }
  return nearest;
}

function countColours(pixels: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let from = 0, to = 1; from < pixels.length; from = to++) {
    const pixel = pixels[from]!;
    while (to < pixels.length && pixels[to] === pixel) to++;
    counts.set(pixel & RGB, (counts.get(pixel & RGB) ?? 0) + to - from);
  }
  return counts;
}

/** Each row starts with a zero, which says that it is not filtered. */
function indexed(pixels: Int32Array, width: number, places: ReadonlyMap<number, number>): Uint8Array {
  const image = new Uint8Array(pixels.length + pixels.length / width);
  let last = ~pixels[0]!;
  let place = 0;
  for (let row = 0, at = 1; row < pixels.length; row += width, at++) {
    for (let i = row; i < row + width; i++) {
      if (pixels[i] !== last) {
        last = pixels[i]!;
        place = places.get(last & RGB)!;
      }
      image[at++] = place;
    }
  }
  return image;
}

/** `rgba` holds opaque pixels, row after row. */
export function palettePng(rgba: Uint8Array, width: number, height: number): Uint8Array {
  const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, width * height);
  const counts = countColours(pixels);
  const colours = [...counts].sort((a, b) => b[1] - a[1]).map(([pixel]) => pixel);
  const palette = paletteOf(colours);
  const image = indexed(pixels, width, new Map(colours.map((colour) => [colour, nearestIn(palette, colour)])));

  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((colour) => [colour, colour >> 8, colour >> 16]))),
    // Node's own zlib gives other bytes in other versions.
    chunk("IDAT", zlibSync(image, { level: 2 })),
    chunk("IEND", new Uint8Array()),
  ]);
}
