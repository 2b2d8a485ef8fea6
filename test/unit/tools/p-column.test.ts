import { describe, expect, it } from 'vitest';
import { looksLikeResults } from '../../../src/formats/detect/recognize';
import { isPValueColumn, pickPColumn } from '../../../src/formats/vocabulary/p-names';

describe('pickPColumn', () => {
  it.each([
    'p',
    'P',
    'p.value',
    'P-Value',
    'pval',
    'NOM p-val',
    'p_perm',
    'Empirical_p',
    'EMP1',
    'Pr(>F)',
    'Pr..F.',
    'logrank_pval',
    'p_unadjusted',
  ])('takes %s', (name) => expect(pickPColumn(['gene', name])).toBe(1));

  it.each([
    'padj',
    'p_val_adj',
    'adj.P.Val',
    'p.adjust',
    'FDR q-val',
    'FWER p-val',
    'EMP2',
    'Bonferroni_p',
    'pvalue_BH',
    '-log10(pvalue)',
    'neg_log_pval',
    'LOG10P',
    '1-pvalue',
    'p.ad.gpd',
    'gof_pvalue',
    'HWE_pval',
    'n_pvalues',
    'pH',
    'p53',
    'p_1',
    'NP',
    'perm_1',
    'temp',
  ])('leaves %s', (name) => expect(pickPColumn(['gene', name])).toBeUndefined());

  it('prefers a permutation p-value to a parametric one', () => {
    expect(pickPColumn(['gene', 'pval_nominal', 'pvalue', 'perm_pval'])).toBe(3);
  });

  it('follows the user’s choice, whatever its case', () => {
    expect(pickPColumn(['gene', 'pval', 'FWER p-val'], 'fwer p-val')).toBe(2);
  });

  it('knows adjusted columns as p-values all the same', () => {
    expect(['padj', 'FDR', 'qvalue', 'observed'].map(isPValueColumn)).toEqual([true, true, true, false]);
  });
});

describe('looksLikeResults', () => {
  it.each([
    ['run.mperm.dump.all.gz', ''],
    ['x_vox_corrp_tstat1.txt', '4.2\n'],
    ['palm_dat_tstat_uncp_c1.csv', '0.1,0.2\n'],
    ['results.edb', '<?xml version="1.0"?>\n<EDB NUM_PERMS="4">'],
    ['a.txt', 'My study\n"gene";"p value"\n'],
    ['a.mperm', ' CHR  SNP  EMP1  EMP2 \n'],
    ['fastqtl.txt', 'gene1 812 1.02 410.3 320.5 rs1 -20 1e-30 0.9 0.000999001 1e-25\n'],
  ])('lets %s through', (name, head) => expect(looksLikeResults(name, head)).toBe(true));

  it.each([
    ['soil.csv', 'site,pH,depth\n'],
    ['package.json', '{\n"p",\n"name": "x"}'],
    ['notes.txt', 'Buy milk, eggs\n'],
  ])('stops %s', (name, head) => expect(looksLikeResults(name, head)).toBe(false));
});
