// A model that crops sees only a frame's centre. This picks the frames of a span whose edges are worth a look of their
// own, for at most a quarter more of the model's time: first those where something has turned up, then an even spread.
import type { Picture, Size } from '../base/picture.ts';
import { brightest, type Cells, edgePicture, type Strips, stripsOf } from './strips.ts';

export interface EdgeView {
  time: number;
  picture: Picture;
}

interface Candidate extends EdgeView {
  strips: Strips;
  /** For each edge, the share of it that has changed, and the share that has just turned up. */
  changed: number[];
  arrived: number[];
}

const SHARE = 1 / 4;
/** Colours this close, out of 255, are the same. */
const NEAR = 16;
/** From these shares of a strip, it has changed, and something has turned up in it. */
const CHANGED = 0.03;
const ARRIVED = 0.04;
/** A thing may take a few frames to come into view, so it counts as new against the frame this many before. */
const MEMORY = 3;
/** Each of red, green and blue is binned at 8 levels, which makes a cube of 512 bins. */
const BIN_BITS = 5;
const BINS = 512;
const CORNERS = 8;
/** A colour is known when the bins at the corners of a small cube around it hold this many cells. */
const KNOWN_CELLS = 8;
/** What turns up is worth more than any mere change, and the more so the larger it is. */
const ARRIVAL_WORTH = { least: 1, perShare: 10 };
/** Stands in for the rate when every frame is sampled. */
const HIGHEST_RATE = 30;

function differ(a: number, b: number): boolean {
  const red = Math.abs((a >> 16) - (b >> 16));
  const green = Math.abs(((a >> 8) & 255) - ((b >> 8) & 255));
  return Math.max(red, green, Math.abs((a & 255) - (b & 255))) > NEAR;
}

function shareChanged(now: Cells, before: Cells | undefined): number {
  if (now.length === 0) return 0;
  if (before?.length !== now.length) return 1;
  let count = 0;
  for (let at = 0; at < now.length; at++) if (differ(now[at]!, before[at]!)) count++;
  return count / now.length;
}

function binOf(red: number, green: number, blue: number): number {
  const level = (value: number): number => Math.max(0, Math.min(255, value)) >> BIN_BITS;
  return (level(red) << 6) | (level(green) << 3) | level(blue);
}

/** The share of a strip whose colours are in none of the `known` cells. Black may be a bar, and is never new. */
function shareUnknown(strip: Cells, known: readonly Cells[]): number {
  const seen = new Uint16Array(BINS);
  for (const cells of known)
    for (const colour of cells) seen[binOf(colour >> 16, (colour >> 8) & 255, colour & 255)]!++;
  let count = 0;
  for (const colour of strip) {
    let near = brightest(colour) <= NEAR ? Infinity : 0;
    for (let corner = 0; corner < CORNERS && near < KNOWN_CELLS; corner++) {
      const nudged = (shift: number, bit: number): number => ((colour >> shift) & 255) + (corner & bit ? NEAR : -NEAR);
      near += seen[binOf(nudged(16, 1), nudged(8, 2), nudged(0, 4))]!;
    }
    if (near < KNOWN_CELLS) count++;
  }
  return count / (strip.length || 1);
}

function isPlain(cells: Cells): boolean {
  return cells.every((colour) => !differ(colour, cells[0]!));
}

export class EdgeChooser {
  readonly #shape: Size;
  readonly #recent: Strips[] = [];
  readonly #candidates: Candidate[] = [];
  #frames = 0;

  constructor(shape: Size) {
    this.#shape = shape;
  }

  /** Takes each frame whose centre is embedded, in order of time. Null is one whose picture is not at hand. */
  see(time: number, picture: Picture | null): void {
    this.#frames++;
    if (!picture) return;
    const strips = stripsOf(picture, this.#shape);
    const [oldest, previous] = [this.#recent[0], this.#recent.at(-1)];
    const isCentreStill = shareChanged(strips.centre, previous?.centre) < CHANGED;
    const changed = strips.edges.map((strip, edge) => shareChanged(strip, previous?.edges[edge]));
    const arrived = strips.edges.map((strip, edge) => {
      if (changed[edge]! < CHANGED) return 0;
      const unknown = shareUnknown(strip, [strips.centre, ...(oldest ? [oldest.edges[edge]!] : [])]);
      if (isPlain(strip) && unknown === 0) changed[edge] = 0;
      // Whatever moves beside a still centre is what the frame is about.
      return Math.max(unknown, isCentreStill ? changed[edge]! / 2 : 0);
    });
    this.#recent.push(strips);
    if (this.#recent.length > MEMORY) this.#recent.shift();
    if (Math.max(...changed) >= CHANGED) this.#candidates.push({ time, picture, strips, changed, arrived });
  }

  /** `samples` counts the unchanged frames too: the time saved on them may be spent on what turns up. */
  choose(samples: number, rate: number): EdgeView[] {
    const isStill = 2 * this.#frames <= samples;
    const forSpread = Math.max(isStill ? 1 : 0, Math.floor(SHARE * this.#frames));
    const forArrivals = Math.max(1, Math.floor(SHARE * (isStill ? samples : this.#frames)));
    const chosen: Candidate[] = [];
    const worth = ({ time, changed, arrived }: Candidate): number => {
      const distance = Math.min(...chosen.map((other) => Math.abs(other.time - time) * Math.min(rate, HIGHEST_RATE)));
      const arrival =
        Math.max(...arrived) >= ARRIVED && chosen.length < forArrivals
          ? ARRIVAL_WORTH.least + ARRIVAL_WORTH.perShare * Math.max(...arrived)
          : 0;
      const spread = chosen.length < forSpread ? Math.max(...changed) : 0;
      return (arrival + spread) * Math.min(1, distance * SHARE);
    };
    for (;;) {
      const worths = this.#candidates.map(worth);
      const best = Math.max(0, ...worths);
      if (best === 0) break;
      chosen.push(this.#candidates[worths.indexOf(best)]!);
    }
    return chosen.map((candidate) => this.#viewOf(candidate));
  }

  /** An edge where something has turned up gets the picture to itself. */
  #viewOf({ time, picture, strips, changed, arrived }: Candidate): EdgeView {
    const hasArrival = Math.max(...arrived) >= ARRIVED;
    const wanted = hasArrival ? arrived.map((share) => share >= ARRIVED) : changed.map((share) => share >= CHANGED);
    return { time, picture: edgePicture(picture, this.#shape, strips.extent, wanted) };
  }
}
