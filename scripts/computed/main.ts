// npm run computed [-- coverage [SETS] [PATTERN] | cost [STATISTIC]]
import { printCost, printPeers } from './cost';
import { printCoverage } from './coverage';

const TIMED = ['t', 'rank-sum', 'welch', 'f', 'linear-t', 'wasserstein', 'permanova', 'anosim', 'mantel'];

const [part, argument, pattern] = process.argv.slice(2) as (string | undefined)[];
if (part !== undefined && part !== 'cost' && part !== 'coverage')
  throw new Error(`There is no part "${part}". Choose cost or coverage.`);
if (part !== 'coverage' && !argument) printPeers();
if (part !== 'coverage') printCost(argument ? [argument] : TIMED);
if (part !== 'cost') printCoverage(Number(argument ?? 40), new RegExp(pattern ?? ''));
