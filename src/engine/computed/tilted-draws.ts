import type { Arena } from './arena';
import { perSlice } from './sampler';
import type { Tilt } from './tilt';
import type { TwoClasses } from './two-classes';

const MOST_AT_ONCE = 1024;
/** A table of all of a large block would cost more than the draws. One of some of it costs more draws. */
const tabledOf = (size: number): number => Math.min(size, 1024, Math.ceil(16 * Math.sqrt(size)));

/** The labellings of one tail, and the tilts that between them reach all of it. */
export interface Cover {
  readonly tilts: readonly Tilt[];
  readonly holds: (first: number, second: number) => boolean;
}

/** The draws under one tilt. Their weights lie from 0 to 1, in units of exp(`logBound`). */
export interface Stratum {
  readonly tilt: Tilt;
  readonly cover: Cover;
  readonly logBound: number;
  draws: number;
  sum: number;
  squares: number;
}

/** Makes tilted draws in the sampler's memory, and weighs them. */
export class TiltedDraws {
  private readonly chances: number;
  private readonly results: number;
  private readonly most: number;

  constructor(
    private readonly arena: Arena,
    private readonly classes: TwoClasses,
    private readonly logCount: number,
  ) {
    const { sizes, taken, sums } = classes;
    const { length } = sums[0].gains;
    const blocks = new Int32Array(3 * sizes.length);
    let [widest, cells] = [0, 0];
    sizes.forEach((size, block) => {
      const tabled = tabledOf(size);
      const width = Math.min(taken[block], tabled) + 1;
      blocks[3 * block] = size;
      blocks[3 * block + 1] = taken[block];
      blocks[3 * block + 2] = tabled;
      [widest, cells] = [Math.max(widest, width), Math.max(cells, width * tabled)];
    });
    const values = new Float64Array(2 * length);
    sums.forEach(({ gains }, sum) => gains.forEach((gain, at) => (values[2 * at + sum] = gain)));
    this.most = Math.min(MOST_AT_ONCE, 4 * Math.ceil(perSlice(length) / 4));
    this.chances = arena.allocate(8 * length);
    this.results = arena.allocate(3 * 8 * this.most);
    arena.kernels.setTilting(
      arena.put(blocks),
      sizes.length,
      arena.put(values),
      arena.allocate(4 * cells),
      arena.allocate(8 * widest),
      arena.allocate(4 * this.most),
      this.results,
      this.results + 8 * this.most,
      this.results + 16 * this.most,
    );
  }

  stratumOf(tilt: Tilt, cover: Cover): Stratum {
    const logBound = tilt.logWeight + this.draw(tilt, 0) - this.logCount;
    return { tilt, cover, logBound, draws: 0, sum: 0, squares: 0 };
  }

  /** Draws until the stratum has at least so many. */
  *fill(stratum: Stratum, wanted: number): Generator<void, void> {
    while (stratum.draws < wanted) {
      const count = Math.min(this.most, 4 * Math.ceil((wanted - stratum.draws) / 4));
      this.draw(stratum.tilt, count);
      this.weigh(stratum, count);
      yield;
    }
  }

  private draw({ chances }: Tilt, count: number): number {
    this.arena.floats(this.chances, chances.length).set(chances);
    return this.arena.kernels.drawTilted(this.chances, count, this.classes.sums.length > 1);
  }

  /** A labelling is shared among the tilts of its cover by how likely each is to draw it (Veach's balance heuristic). */
  private weigh(stratum: Stratum, count: number): void {
    const { most } = this;
    const { tilts, holds } = stratum.cover;
    const results = this.arena.floats(this.results, 3 * most);
    const [firstBase, secondBase] = [this.classes.sums[0].base, this.classes.sums.at(1)?.base ?? 0];
    let [sum, squares] = [0, 0];
    for (let draw = 0; draw < count; draw++) {
      const first = firstBase + results[draw];
      const second = secondBase + results[most + draw];
      if (!holds(first, second)) continue;
      let density = 0;
      for (const { sign, slope, least, theta } of tilts)
        density += Math.exp(theta * (sign * first + slope * second - least));
      const weight = results[2 * most + draw] / density;
      sum += weight;
      squares += weight * weight;
    }
    stratum.draws += count;
    stratum.sum += sum;
    stratum.squares += squares;
  }
}
