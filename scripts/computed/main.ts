// npm run computed [-- coverage [SETS] | cost [STATISTIC]]
import { printCost } from './cost';
import { printCoverage } from './coverage';

const [part, argument] = process.argv.slice(2) as (string | undefined)[];
if (part !== undefined && part !== 'cost' && part !== 'coverage')
  throw new Error(`There is no part "${part}". Choose cost or coverage.`);
if (part !== 'coverage') printCost(argument ? [argument] : ['t', 'rank-sum', 'welch', 'f', 'wasserstein']);
if (part !== 'cost') printCoverage(Number(argument ?? 100));
