import { type Finish, LEAST_SHARE_LEFT, type PairsScore, type QuantilesScore, type Score } from './score';

type SampleIn = (seat: number) => number;

/** Cholesky's method, column by column. A column that the earlier ones explain adds nothing. */
function regress({ gram, total, isSigned }: Extract<Finish, { kind: 'regression' }>, sums: readonly number[]): number {
  const columns = Math.sqrt(gram.length);
  const run = sums.length / columns;
  const factor = new Float64Array(gram.length);
  const shares: number[] = [];
  for (let row = 0; row < columns; row++) {
    for (let column = 0; column <= row; column++) {
      let left = gram[row * columns + column];
      for (let at = 1; at < run; at++) left -= sums[row * run + at] * sums[column * run + at];
      for (let at = 0; at < column; at++) left -= factor[row * columns + at] * factor[column * columns + at];
      const pivot = factor[column * columns + column];
      if (column < row) factor[row * columns + column] = pivot > 0 ? left / pivot : 0;
      else if (left > LEAST_SHARE_LEFT * gram[row * columns + row]) factor[row * columns + row] = Math.sqrt(left);
    }
    const left = shares.reduce((rest, share, at) => rest - factor[row * columns + at] * share, sums[row * run]);
    shares.push(factor[row * columns + row] > 0 ? left / factor[row * columns + row] : 0);
  }
  const explained = shares.reduce((sum, share) => sum + share * share, 0);
  const last = shares[columns - 1];
  return isSigned ? share(last * Math.abs(last), total - explained + last * last, total) : explained;
}

const share = (part: number, left: number, total: number): number =>
  left > LEAST_SHARE_LEFT * total ? part / left : 0;

export function welchOf(finish: Extract<Finish, { kind: 'welch' }>, sum: number, squares: number): number {
  const { own, others, total, totalSquares } = finish;
  const mean = sum / own;
  const otherMean = (total - sum) / others;
  const variance =
    (squares / own - mean * mean) / (own - 1) +
    ((totalSquares - squares) / others - otherMean * otherMean) / (others - 1);
  return (mean - otherMean) / Math.sqrt(Math.max(0, variance));
}

function finished(finish: Finish, sums: readonly number[]): number {
  switch (finish.kind) {
    case 'sum':
      return sums[0];
    case 'welch':
      return welchOf(finish, sums[0], sums[1]);
    case 'ratio': {
      const { scales, total, isSigned } = finish;
      const tested = scales.reduce((sum, scale, at) => sum + scale * sums[at] ** 2, 0);
      const left = sums.slice(scales.length).reduce((rest, sum) => rest - sum * sum, total);
      return share(isSigned && sums[0] < 0 ? -tested : tested, left, total);
    }
    case 'regression':
      return regress(finish, sums);
  }
}

function overPairs({ values, weights, residual }: PairsScore, sampleIn: SampleIn): number {
  const count = Math.sqrt(values.length);
  const sumUnder = (matrix: Float64Array): number => {
    let sum = 0;
    for (let seat = 0; seat < count; seat++) {
      const row = sampleIn(seat) * count;
      for (let other = 0; other < count; other++) sum += matrix[seat * count + other] * values[row + sampleIn(other)];
    }
    return sum;
  };
  if (!residual) return sumUnder(weights);
  // A distance that is not Euclidean can leave a negative residual, and F is then negative, as in vegan.
  const left = residual.total - sumUnder(residual.weights);
  const least = LEAST_SHARE_LEFT * residual.total;
  return sumUnder(weights) / (Math.abs(left) > least ? left : least);
}

function betweenQuantiles({ values, groups }: QuantilesScore, sampleIn: SampleIn): number {
  const seated = values.map((_, seat) => values[sampleIn(seat)]);
  const [first, second] = [0, 1].map((group) => seated.filter((_, seat) => groups[seat] === group).sort());
  let total = 0;
  // Both quantile functions are constant between two multiples of either group's step.
  for (let [at, i, j] = [0, 0, 0]; i < first.length;) {
    const next = Math.min((i + 1) * second.length, (j + 1) * first.length);
    total += (next - at) * (first[i] - second[j]) ** 2;
    if (next === (i + 1) * second.length) i++;
    if (next === (j + 1) * first.length) j++;
    at = next;
  }
  return total / (first.length * second.length);
}

/** What a score means, worked out from scratch. `samples` holds the sample in each seat; without it, they sit as observed. */
export function plainScore(score: Score, samples?: ArrayLike<number>): number {
  const sampleIn: SampleIn = samples ? (seat) => samples[seat] : (seat) => seat;
  if (score.kind === 'pairs') return overPairs(score, sampleIn);
  if (score.kind === 'quantiles') return betweenQuantiles(score, sampleIn);
  const sums = score.weights.map((weights, at) => {
    const values = score.values[at];
    let sum = 0;
    for (let seat = 0; seat < weights.length; seat++) sum += weights[seat] * values[sampleIn(seat)];
    return sum;
  });
  return finished(score.finish, sums);
}
