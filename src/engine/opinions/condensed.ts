/** Up to this many excesses, each counts by itself. */
const MOST_UNCONDENSED = 10_000;
/** Beyond that, ranks go in blocks of this share of their distance from the largest excess. */
const BLOCK_SHARE = 1 / 50;

/** Neighbouring excesses, with the sums of the second and third powers of their distances from the mean. */
export interface ExcessBlock {
  readonly size: number;
  readonly mean: number;
  readonly squares: number;
  readonly cubes: number;
}

/** Some hundred blocks that stand for a long ascending tail in smooth sums. Nothing for a short one. */
export function condense(y: Float64Array): ExcessBlock[] | undefined {
  if (y.length <= MOST_UNCONDENSED) return undefined;
  const blocks: ExcessBlock[] = [];
  for (let first = 0; first < y.length;) {
    const end = first + Math.max(1, Math.floor(BLOCK_SHARE * (y.length - 1 - first)));
    let [sum, squares, cubes] = [0, 0, 0];
    for (let i = first; i < end; i++) sum += y[i];
    const mean = sum / (end - first);
    for (let i = first; i < end; i++) {
      const distance = y[i] - mean;
      squares += distance * distance;
      cubes += distance * distance * distance;
    }
    blocks.push({ size: end - first, mean, squares, cubes });
    first = end;
  }
  return blocks;
}

/** Σ ln(1 + ratio·y)/ratio, by Taylor's series around each block's mean. */
export function sumOfHazards(blocks: readonly ExcessBlock[], ratio: number): number {
  let sum = 0;
  for (const { size, mean, squares, cubes } of blocks) {
    const slope = ratio / (1 + ratio * mean);
    sum += size * Math.log1p(ratio * mean) + slope * slope * ((slope * cubes) / 3 - squares / 2);
  }
  return sum / ratio;
}
