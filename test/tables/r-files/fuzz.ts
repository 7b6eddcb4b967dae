// Damages R files at random and reads each, in a process whose memory is capped. Anything but a refusal ends it.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { randomStream } from "../../../src/numerics/random.ts";
import { readCells } from "../../../src/tables/open.ts";

const [trials, ...paths] = process.argv.slice(2);
const sound = paths.map((path) => readFileSync(path)).map((bytes) => (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes));
const random = randomStream("R files under a cap");
const below = (n) => Math.floor(random.uniform() * n);
// Lengths that would take gigabytes, and the type codes of lists, references, recipes and environments.
const WORDS = [2 ** 31 - 1, 2 ** 30, 2 ** 27, -1, -(2 ** 31), 0, 2, 4, 16, 19, 21, 238, 255, 0x313];

const outcomes = { read: 0, refused: 0 };
for (let trial = 0; trial < Number(trials); trial++) {
  const bytes = Buffer.from(sound[trial % sound.length]);
  const place = () => 10 + below(bytes.length - 14);
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const [kind, from] = [below(3), place()];
    if (kind === 0) bytes.writeInt32BE(WORDS[below(WORDS.length)], from);
    else if (kind === 1) bytes[from] ^= 1 << below(8);
    else bytes.copy(bytes, place(), from, from + below(40));
  }
  try {
    await readCells({ path: "f", bytes }, { sheet: 1 }, () => {});
    outcomes.read++;
  } catch (error) {
    if (error.name !== "TableError") throw new Error(`Trial ${trial}`, { cause: error });
    outcomes.refused++;
  }
}
console.log(JSON.stringify({ ...outcomes, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
