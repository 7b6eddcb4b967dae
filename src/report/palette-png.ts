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

/** A picture as runs of one colour, none of which goes past the end of its row. */
interface Runs {
  /** In the order in which they first appear, with the number of pixels that each has. */
  colours: number[];
  counts: number[];
  /** For each run, the place of its colour in `colours`, and then the pixel before which it ends. */
  runs: number[];
}

function runsOf(pixels: Int32Array, width: number): Runs {
  const places = new Map<number, number>();
  const counts: number[] = [];
  const runs: number[] = [];
  for (let end = width; end <= pixels.length; end += width) {
    for (let from = end - width, to = from + 1; from < end; from = to++) {
      const pixel = pixels[from]!;
      while (to < end && pixels[to] === pixel) to++;
      let place = places.get(pixel & RGB);
      if (place === undefined) {
        place = counts.push(0) - 1;
        places.set(pixel & RGB, place);
      }
      counts[place]! += to - from;
      runs.push(place, to);
    }
  }
  return { colours: [...places.keys()], counts, runs };
}

/** Each row starts with a zero, which says that it is not filtered. `entries` gives each colour's place in the palette. */
function indexed(runs: readonly number[], entries: readonly number[], width: number, height: number): Uint8Array {
  const image = new Uint8Array((width + 1) * height);
  for (let i = 0, from = 0, rows = 1; i < runs.length; i += 2) {
    const entry = entries[runs[i]!]!;
    const to = runs[i + 1]!;
    // Most of a chart is its background, whose entry is the zero that is there already.
    if (entry > 0) for (let at = from + rows; at < to + rows; at++) image[at] = entry;
    if (to === rows * width) rows++;
    from = to;
  }
  return image;
}

/** `rgba` holds opaque pixels, row after row. */
export function palettePng(rgba: Uint8Array, width: number, height: number): Uint8Array {
  const { colours, counts, runs } = runsOf(new Int32Array(rgba.buffer, rgba.byteOffset, width * height), width);
  const palette = paletteOf([...colours.keys()].sort((a, b) => counts[b]! - counts[a]!).map((i) => colours[i]!));
  const entries = colours.map((colour) => nearestIn(palette, colour));
  const image = indexed(runs, entries, width, height);

  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((colour) => [colour, colour >> 8, colour >> 16]))),
    // Node's own zlib gives other bytes in other versions.
    chunk("IDAT", zlibSync(image, { level: 4, mem: 4 })),
    chunk("IEND", new Uint8Array()),
  ]);
}
