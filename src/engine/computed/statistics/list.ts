import type { CompiledTest, Statistic, TestData, TestFault } from '../statistic';
import { anosim } from './anosim';
import { inCanonicalOrder } from './canonical-order';
import { kruskalWallis } from './kruskal-wallis';
import { linearF } from './linear-f';
import { linearT } from './linear-t';
import { mantel } from './mantel';
import { meanDifference } from './mean-difference';
import { moran } from './moran';
import { oneWayF } from './one-way-f';
import { pairedMean } from './paired-mean';
import { pairedT } from './paired-t';
import { pearson } from './pearson';
import { permanova } from './permanova';
import { pooledT } from './pooled-t';
import { rankSum } from './rank-sum';
import { signedRank } from './signed-rank';
import { spearman } from './spearman';
import { wasserstein } from './wasserstein';
import { welchT } from './welch-t';

/** Where two reproduce a file equally well, as both t statistics do with equal groups, the earlier one is named. */
export const TEST_STATISTICS: readonly Statistic[] = [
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
  linearT,
  linearF,
  permanova,
  anosim,
  mantel,
  moran,
];

export function findStatistic(name: string): Statistic {
  const statistic = TEST_STATISTICS.find((entry) => entry.name === name);
  if (!statistic) throw new Error(`There is no test statistic named ${name}.`);
  return statistic;
}

/** Quicker than `compileTest`, and with the same law, but random draws from it depend on the order of the samples. */
export const compileAsGiven = ({ statistic, response, model, variant }: TestData): CompiledTest | TestFault =>
  findStatistic(statistic).compile(response, model, variant);

export const compileTest = (test: TestData): CompiledTest | TestFault => compileAsGiven(inCanonicalOrder(test));
