import type { Finish } from './score';
import type { HalfPlane } from './two-classes';

const MOST_CHORDS = 32;
/** Of a chord's height, for rounding and for a total that is not quite 0. */
const SLACK = 1e-9;

/**
 * Half-planes of a group's sum and sum of squares that together hold all labellings whose sign · t reaches the cut.
 * For centred values those have sign · sum ≥ √(a + b · squares), a concave curve, which lies above its chords. One tangent
 * would not do: a small group can reach a large t by a far mean or by a small variance.
 */
export function welchCover(
  { own, others, totalSquares }: Extract<Finish, { kind: 'welch' }>,
  squaresRange: readonly number[],
  sign: number,
  cut: number,
  coarseness: number,
): HalfPlane[] {
  if (cut === Infinity) return [];
  if (cut <= 0) return [{ sign, slope: 0, least: -Infinity }];
  const [ownShare, otherShare] = [1 / (own * (own - 1)), 1 / (others * (others - 1))];
  const scale = 1 / (((1 / own + 1 / others) / cut) ** 2 + ownShare / own + otherShare / others);
  const [a, b] = [scale * otherShare * totalSquares, scale * (ownShare - otherShare)];
  const [from, to] = squaresRange.map((squares) => Math.sqrt(a + b * squares));
  // A chord of this length, in the logarithm of the sum, is at most about 1.6 times as likely to be passed as the curve.
  const length = coarseness * Math.min(0.4, 2 / cut);
  const count = Math.max(1, Math.min(MOST_CHORDS, Math.ceil(Math.abs(Math.log(to / from)) / length)));
  return Array.from({ length: count }, (_, at) => {
    const [near, far] = [at, at + 1].map((end) => from * (to / from) ** (end / count));
    return { sign, slope: -b / (near + far), least: ((1 - SLACK) * (a + near * far)) / (near + far) };
  });
}
