import type { Profile } from '../profile';

export const VEGAN: Profile = {
  format: 'vegan table',
  p: 'prf',
  signature: ['sumofsqs'],
  effects: ['r2'],
  formula: 'plus-one',
  advice:
    'The object that vegan returned holds the null, which write.csv drops. Save the object itself and open that file.',
  snippets: [{ language: 'R', code: 'saveRDS(fit, "adonis2.rds")  # fit <- vegan::adonis2(...)' }],
};

export const PALM: Profile = {
  format: 'PALM p-values',
  p: '',
  signature: [],
  formula: 'with-identity',
  advice:
    'Run PALM again with -saveperms, and open the file of statistics. With -logp it also keeps small p-values from rounding to 0.',
  snippets: [{ language: 'shell', code: 'palm -i data.csv -d design.csv -t contrasts.csv -n 1000 -saveperms -o palm' }],
};

export const UNKNOWN_TOOL: Profile = {
  format: 'table of p-values',
  p: '',
  signature: [],
  advice: 'Save the permuted statistics and attach them to this table, or run more permutations.',
  snippets: [
    {
      language: 'R',
      code: `# observed: a named vector; permuted: a matrix with a row a permutation and a column a test
write.csv(rbind(observed = observed, permuted), "null.csv")`,
    },
    {
      language: 'Python',
      code: `import numpy as np  # res = scipy.stats.permutation_test(...), or arrays of shapes (tests,) and (permutations, tests)
np.savez("null.npz", obs_stats=res.statistic, perm_stats=res.null_distribution)`,
    },
  ],
};
