import type { TestStatistic } from '../model';
import { kruskalWallis } from './kruskal-wallis';
import { meanDifference } from './mean-difference';
import { oneWayF } from './one-way-f';
import { pairedMean } from './paired-mean';
import { pairedT } from './paired-t';
import { pearson } from './pearson';
import { pooledT } from './pooled-t';
import { rankSum } from './rank-sum';
import { signedRank } from './signed-rank';
import { spearman } from './spearman';
import { wasserstein } from './wasserstein';
import { welchT } from './welch-t';

/** Where two reproduce a file equally well, as both t statistics do with equal groups, the earlier one is named. */
export const TEST_STATISTICS: readonly TestStatistic[] = [
  meanDifference,
  pooledT,
  welchT,
  rankSum,
  wasserstein,
  oneWayF,
  kruskalWallis,
  pearson,
  spearman,
  pairedMean,
  pairedT,
  signedRank,
];

export function findStatistic(name: string): TestStatistic {
  const statistic = TEST_STATISTICS.find((entry) => entry.name === name);
  if (!statistic) throw new Error(`There is no test statistic named ${name}.`);
  return statistic;
}
