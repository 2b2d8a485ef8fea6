import type { InputTest } from '../dataset';

/** A name without case, spaces or punctuation. */
export const normalizeName = (name: string): string =>
  /[^ -~]/.test(name)
    ? name
        .normalize('NFKC')
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]/gu, '')
    : name.toLowerCase().replace(/[^a-z0-9]/g, '');

const STATISTIC = '(?:test)?stat(?:istic)?s?';
const SYMBOL = '(?:t|z|f|w|u|r|d|chi2|chisq|es|lod|scores?|diff|difference|value|values)';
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

export function parseAlternative(text: string): InputTest['alternative'] {
  const key = normalizeName(text);
  if (/^(?:(?:two|2)(?:sided|tailed|tail)?|both)$/.test(key)) return 'two-sided';
  if (/^(?:greater|g|(?:upper|right)(?:sided|tailed|tail)?|larger)$/.test(key) || text === '>') return 'greater';
  return /^(?:less|l|(?:lower|left)(?:sided|tailed|tail)?|smaller)$/.test(key) || text === '<' ? 'less' : undefined;
}

export const wordsOfName = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);

const ROLE_WORDS = [
  ['p', /^p(?:val(?:ue)?s?)?$/],
  ['observed', /^(?:obs|observed|unpermuted|real|true|actual|orig|original)$/],
  ['null', new RegExp(`^${SHUFFLED}$`)],
] as const;
const FILLER_WORD = /^(?:stat(?:istic)?s?|dist(?:ribution)?s?|values?|vals?)$/;
/** `n_obs` is a count, and `perm_id` an index. */
const BOOKKEEPING_WORD = /^(?:n|no|num|number|count|id|idx|index|indices|seeds?|date|time|labels?|y)$/;

/** The quantity that a name such as `auc.real`, `perm_auc` or `auc_pval` is about, and what it holds of it. */
export function splitName(name: string): { stem: string; role: 'observed' | 'null' | 'p' } | undefined {
  const words = wordsOfName(name).filter((word) => !FILLER_WORD.test(word));
  if (words.some((word) => BOOKKEEPING_WORD.test(word))) return undefined;
  for (const [role, pattern] of ROLE_WORDS) {
    const at = [words.length - 1, 0].find((place) => pattern.test(words[place] ?? ''));
    if (at !== undefined) return { role, stem: words.toSpliced(at, 1).join('_') };
  }
  return undefined;
}

const COUNT_OF =
  '(?:perms?|permutations?|resamples|iter(?:ations)?|sims?|simulations|shuffles|spins|randomi[sz]ations|rand|times)';
const PERMUTATION_COUNT = new RegExp(
  `^(?:b|n(?:um(?:ber)?(?:of)?)?${COUNT_OF}|${COUNT_OF}(?:count|number|num|n|total|used)|perms|permutations|iterations)$`,
);

/** Whether a name such as `n_perm` or `permutation_count` can be that of B. */
export const namesPermutationCount = (name: string): boolean => PERMUTATION_COUNT.test(normalizeName(name));

const NO_STATISTIC =
  /^(?:n|np|size|df|chr|pos|position|bp|alpha|eps|(?:perm|permutation|shuffle)?index|n(?:um(?:ber)?(?:of)?)?(?:perm|resampl|iter|sampl|sim|exceed)\w*)$/;
const SETTING_WORD = /^(?:seeds?|indices|idx|iter|iterations?|version|thresh|threshold|cutoff|tol|tolerance|filter)$/;

/** Whether a name such as `seed`, `n_perm` or `p_thresh` is that of a setting or a count, and so of no statistic. */
export const isBookkeeping = (name: string): boolean =>
  namesPermutationCount(name) ||
  NO_STATISTIC.test(normalizeName(name)) ||
  wordsOfName(name).some((word) => SETTING_WORD.test(word));

/** Fewer values cannot give p ≤ 0.05, so they are no null unless a name says so. */
export const SHORTEST_UNNAMED_NULL = 19;

const EXPORT_ONLY_NAMES = ['log10p', 'log10pupper', 'refitsettings'];

/** Whether these are the columns or keys of one of PermLens's own exports. */
export function isOwnExport(names: readonly string[]): boolean {
  const keys = names.slice(-SEARCHED_AT_EACH_END).map((name) => normalizeName(name).replace(/^(?:permlens)+/, ''));
  return EXPORT_ONLY_NAMES.every((name) => keys.includes(name));
}
