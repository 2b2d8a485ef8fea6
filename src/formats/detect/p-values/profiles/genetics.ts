import type { Profile } from '../profile';

export const PLINK: Profile = {
  format: 'PLINK permutation table',
  p: 'emp1',
  signature: [],
  names: ['snp', 'id', 'set'],
  formula: 'half-ties',
  permutationsColumn: 'np',
  advice:
    'Run PLINK again with mperm and --mperm-save-all. The file that this writes is used once it lies beside the .mperm table.',
  snippets: [
    { language: 'shell', code: 'plink --bfile data --extract hits.txt --assoc mperm=9999 --mperm-save-all --out hits' },
  ],
};

/** The QTL mappers stop early once enough permutations have exceeded, which leaves only small p-values on the full grid. */
const qtlMapper = (tool: string, p: string, beta: string, signature: string[]): Profile => ({
  format: `${tool} table`,
  p,
  signature,
  names: ['phenotypeid', 'geneid', 'pheid', 'grpid', 'pid'],
  effects: ['slope'],
  formula: 'plus-one',
  countedRange: [0, 0.1],
  advice: `${tool} does not save its permutations, but its ${beta} column already gives the smaller p-values: report that one.`,
});

export const TENSORQTL: Profile = {
  ...qtlMapper('tensorQTL', 'pvalperm', 'pval_beta', ['phenotypeid', 'pvalbeta']),
  countedRange: [0, 1],
};
export const FASTQTL = qtlMapper('FastQTL', 'pvalperm', 'pval_beta', ['pvalbeta']);
export const FASTQTL_ORIGINAL = qtlMapper('FastQTL', 'ppval', 'bpval', ['bpval']);
export const QTLTOOLS = qtlMapper('QTLtools', 'adjemppval', 'adj_beta_pval', ['adjbetapval']);

export const SCOARY: Profile = {
  format: 'Scoary table',
  p: 'empiricalp',
  signature: ['naivep'],
  names: ['gene'],
  effects: ['oddsratio'],
  formula: 'plus-one',
  countedRange: [0, 0.02],
  advice: 'Scoary does not save its permutations. For smaller p-values, run more of them, as with --permute 100000.',
};

export const PERMGWAS: Profile = {
  format: 'permGWAS table',
  p: 'pvalue',
  signature: ['chr', 'pos', 'teststat', 'maf'],
  effects: ['effectsize'],
  formula: 'parametric',
  advice:
    'p_value comes from a formula. For permutation p-values corrected for all variants, keep min_p_values_<trait>.csv beside this file.',
  snippets: [
    { language: 'shell', code: 'python3 permGWAS.py -x genotypes.h5 -y phenotypes.csv -trait my_trait --perm 1000' },
  ],
};
