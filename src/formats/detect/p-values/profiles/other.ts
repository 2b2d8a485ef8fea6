import type { Profile } from '../profile';

export const VEGAN: Profile = {
  format: 'vegan table',
  p: 'prf',
  signature: ['sumofsqs'],
  effects: ['r2'],
  formula: 'plus-one',
  advice:
    'The object that vegan returned holds the permuted statistics, which write.csv drops. Save the object itself and open that file.',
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
      code: `# in perm, each row is one permutation and each column one test; ids are the names in your table; alternative is "two.sided", "greater" or "less"
write.csv(data.frame(test = ids, alternative, observed = obs, perm = t(unname(perm))), "null.csv", row.names = FALSE)`,
    },
    {
      language: 'Python',
      code: `import numpy as np  # res = scipy.stats.permutation_test(..., alternative=alternative); ids are the names in your table
np.savez("null.npz", statistic=res.statistic, pvalue=res.pvalue, null_distribution=res.null_distribution,
         alternative=alternative, names=np.array(ids, dtype=str))`,
    },
  ],
};

export const UNDERFLOW_ADVICE =
  'This p-value comes from a formula, so permutations will not help. Ask the tool for log p, or rank by its statistic.';

export const SEURAT: Profile = {
  format: 'Seurat markers',
  p: 'pval',
  signature: ['pct1', 'pct2'],
  names: ['gene'],
  effects: ['avglog2fc', 'avglogfc', 'avgdiff'],
  formula: 'parametric',
  advice:
    'Seurat’s tests use a formula, so permutations will not help. Report the bound, and rank by fold change or by log p.',
};

export const SCANPY: Profile = {
  format: 'scanpy markers',
  p: 'pvals',
  signature: ['names', 'scores'],
  names: ['names'],
  effects: ['logfoldchanges'],
  formula: 'parametric',
  advice: `${UNDERFLOW_ADVICE} For method="wilcoxon", ln p is np.log(2) + scipy.stats.norm.logsf(abs(scores)).`,
};

export const DESEQ2: Profile = {
  format: 'DESeq2 table',
  p: 'pvalue',
  signature: ['basemean', 'log2foldchange'],
  effects: ['log2foldchange'],
  formula: 'parametric',
  advice: `${UNDERFLOW_ADVICE} For the Wald test, ln p is log(2) + pnorm(-abs(stat), log.p = TRUE).`,
};

export const LIMMA: Profile = {
  format: 'limma table',
  p: 'pvalue',
  signature: ['logfc', 'aveexpr'],
  effects: ['logfc'],
  formula: 'parametric',
  advice: UNDERFLOW_ADVICE,
};

export const EDGER: Profile = { ...LIMMA, format: 'edgeR table', signature: ['logfc', 'logcpm'] };
