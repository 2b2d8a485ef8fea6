import { type LogTail, usualExceedances } from './hill';

/** Hoga's (2019) choice: the number of exceedances whose power law has the least quantile score over the largest values. */
export function quantileScoreExceedances(tail: LogTail): number {
  const { logs, hill } = tail;
  const most = usualExceedances(tail);
  // In units of the lowest threshold, so that no sum overflows.
  const values = logs.map((log) => Math.exp(log - logs[most]));
  const topSums = new Float64Array(values.length + 1);
  values.forEach((value, i) => (topSums[i + 1] = topSums[i] + value));
  const logRanks = Float64Array.from({ length: most + 1 }, (_, rank) => Math.log(rank));

  let [best, leastScore] = [most, Infinity];
  for (let k = 1; k <= most; k++) {
    let score = 0;
    for (let rank = 1, above = 0; rank <= most; rank++) {
      const quantile = Math.exp(logs[k] - logs[most] + hill[k] * (logRanks[k] - logRanks[rank]));
      while (above < values.length && values[above] > quantile) above++;
      // Less a term that is the same for every k, only the values above the quantile count.
      score += (rank - above) * quantile + topSums[above];
    }
    if (score < leastScore) [best, leastScore] = [k, score];
  }
  return best;
}
