import type { TestRecord } from '../dataset';

/** A name without case, spaces or punctuation. */
export const normalizeName = (name: string): string =>
  /[^ -~]/.test(name)
    ? name
        .normalize('NFKC')
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]/gu, '')
    : name.toLowerCase().replace(/[^a-z0-9]/g, '');

const STATISTIC = '(?:test)?stat(?:istic)?s?';
const SYMBOL = '(?:t|z|f|w|u|r|d|chi2|chisq|es|score|diff|difference|value|values)';
const QUANTITY = `(?:${SYMBOL}?${STATISTIC}|${SYMBOL}(?:value|score)?)`;
const OBSERVED = '(?:obs|observed|unpermuted)';
const SHUFFLED =
  '(?:perms?|permuted|permutations?|null|nulls|shuffled?|shuffles|rand|random|randomi[sz]ed|randomi[sz]ation|resampled?|surrogate)';

const OBSERVED_RANKS = [
  new RegExp(`^${QUANTITY}$`),
  new RegExp(`^(?:${SYMBOL}?${STATISTIC}|t0|(?:orig|original|real|actual|true)${QUANTITY}?)$`),
  new RegExp(`^(?:${OBSERVED}${QUANTITY}?|${QUANTITY}${OBSERVED})$`),
];
const NULL_STEM = new RegExp(`^${QUANTITY}?${SHUFFLED}(?:${QUANTITY}|dist|distribution)?$`);

/** The likeliest name comes first. */
const ROLES = {
  id: [
    'test',
    'testid',
    'testname',
    'id',
    'name',
    'gene',
    'geneid',
    'genename',
    'genesymbol',
    'symbol',
    'feature',
    'featureid',
    'snp',
    'rsid',
    'variant',
    'variantid',
    'marker',
    'taxon',
    'otu',
    'asv',
    'species',
    'pathway',
    'geneset',
    'term',
    'probe',
    'probeid',
    'protein',
    'metabolite',
    'region',
    'roi',
    'variable',
    'hypothesis',
    'label',
    'names',
    'tests',
    'genes',
    'rowname',
    'rownames',
    'entrez',
    'entrezid',
    'entrezgene',
    'taxid',
    'cluster',
    'clusterid',
    'voxel',
    'vertex',
    'edge',
  ],
  sampleSize: ['samplesize', 'nsamples', 'groupsize', 'smallergroup', 'npergroup', 'nmin'],
  alternative: ['alternative', 'alternativehypothesis', 'sidedness', 'tail', 'tails'],
  effect: [
    'effect',
    'effectsize',
    'log2foldchange',
    'log2fc',
    'logfc',
    'avglog2fc',
    'avglogfc',
    'lfc',
    'beta',
    'estimate',
    'nes',
  ],
  permutation: [
    'permutation',
    'perm',
    'permid',
    'permutationid',
    'permindex',
    'permutationindex',
    'permno',
    'permutationnumber',
    'iteration',
    'iter',
    'replicate',
    'rep',
    'shuffle',
    'resample',
    'draw',
  ],
} as const;

/** Annotations stand near the ends of a row, so a million names need not be searched. */
const SEARCHED_AT_EACH_END = 200;

export function findColumn(header: readonly string[], role: keyof typeof ROLES): number | undefined {
  const names: readonly string[] = ROLES[role];
  let best: { column: number; rank: number } | undefined;
  for (let column = 0; column < header.length; column++) {
    if (column === SEARCHED_AT_EACH_END) column = Math.max(column, header.length - SEARCHED_AT_EACH_END);
    const rank = names.indexOf(normalizeName(header[column]));
    if (rank >= 0 && (!best || rank < best.rank)) best = { column, rank };
  }
  return best?.column;
}

/** 3 for `observed`, 2 for `statistic`, 1 for `t` or `score`, and 0 for a name that suggests no observed value. */
export function observedRank(name: string): number {
  const key = normalizeName(name);
  return OBSERVED_RANKS.findLastIndex((pattern) => pattern.test(key)) + 1;
}

/** Whether a name such as `obs_mean_diff` or `auc_observed` calls a quantity of any kind observed. `n_obs` is a count. */
export const mentionsObserved = (name: string): boolean =>
  /^obs(?:erved)?[\W_]|[\W_]obs(?:erved)?$/i.test(name) &&
  !/(?:^|[\W_])(?:n|no|num|number|id|index|date|time)(?:[\W_]|$)/i.test(name);

/** Whether a name such as `perm_12`, `null` or `perm_stats` says that it holds permuted values. */
export const isNullName = (name: string): boolean =>
  name.length < 100 && NULL_STEM.test(normalizeName(name).replace(/\d+$/, ''));

/** Stems that programs give to unnamed rows and columns, or that people give to repeated runs. */
const COUNTER_STEM =
  /^(?:|v|x|b|p|r|s|c|col|column|row|var|unnamed|iter|iteration|rep|replicate|run|sim|simulation|draw|boot|seed|result)$/;

/** What the names of a series have in common, such as `perm#` for `perm_1` and `Perm 2`. */
export function seriesOf(name: string): string {
  // R spreads a matrix in a list over columns named after both.
  if (/^perm_?stats[._]/i.test(name)) return 'permstats#';
  // R writes 100000 as 1e+05, and a name such as `97.5%` is a quantile's.
  return normalizeName(name.replace(/\d+(?:e[+.]\d\d)?/g, '0').replace('%', 'percent')).replace(/0+/g, '#');
}

/** `null`: names such as `perm_1`. `counter`: mere numbering, such as `V1`. `names`: any other. */
export function seriesKind(series: string): 'null' | 'counter' | 'names' {
  const stem = series.replaceAll('#', '');
  if (NULL_STEM.test(stem)) return 'null';
  return (series === '' || series.endsWith('#')) && COUNTER_STEM.test(stem) ? 'counter' : 'names';
}

/** Judged by a few names from the middle, since the first may be special. */
export function kindOfNames(names: readonly string[] | undefined): ReturnType<typeof seriesKind> {
  if (!names) return 'counter';
  const kinds = [0.4, 0.6, 0.8].map((place) => seriesKind(seriesOf(names[Math.floor(place * names.length)] ?? '')));
  return kinds.every((kind) => kind === kinds[0]) ? kinds[0] : 'names';
}

export const defaultName = (index: number): string => `test_${index + 1}`;

export function parseAlternative(text: string): TestRecord['alternative'] {
  const key = normalizeName(text);
  if (/^(?:(?:two|2)(?:sided|tailed|tail)?|both)$/.test(key)) return 'two-sided';
  if (/^(?:greater|g|(?:upper|right)(?:sided|tailed|tail)?|larger)$/.test(key) || text === '>') return 'greater';
  return /^(?:less|l|(?:lower|left)(?:sided|tailed|tail)?|smaller)$/.test(key) || text === '<' ? 'less' : undefined;
}
