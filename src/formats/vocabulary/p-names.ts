import { normalizeName, observedRank, wordsOfName } from './names';

const BY_PERMUTATION =
  'perm(?:s|ut(?:ed|ations?))?|emp(?:irical)?|mc|montecarlo|sim(?:ulated)?|rand(?:omi[sz]ation)?|boot(?:strap)?|spin|shuffled?|resampl(?:ed|ing)|surrogate';
const UNADJUSTED = 'raw|nom(?:inal)?|unadj(?:usted)?|unc(?:orr(?:ected)?)?';
const ADJUSTED = 'adj(?:ust(?:ed)?)?|corr(?:ected)?|fdr|bh|fwer?|bonf(?:erroni)?|holm|sidak|maxt';
const QUALIFIER = `(?:${BY_PERMUTATION}|${UNADJUSTED}|${ADJUSTED}|exact|naive|wald|lrt|fisher|twosided|onesided)*`;

/** A lone `p` counts only among known qualifiers, since `pH`, `p53` and `p_1` are no p-values. */
const P_NAME = new RegExp(`pval|^${QUALIFIER}p${QUALIFIER}$|^emp[12]$`);
/** R's `Pr(>F)`, its mangled form `Pr..F.`, and statsmodels' `P>|t|`. */
const TAIL_PROBABILITY = /^\s*(pr\s*\(\s*[<>]|pr\.\.|p\s*>\s*\|)/i;
const ADJUSTED_WORD =
  /^(q|bh|by|corr|emp2)$|(?<!un)(adj|corrected)|fdr|fwe|bonf|holm|sidak|benjamini|hochberg|^qval|maxt/;
const OTHER_SCALE = /(^|[^a-z0-9])1\s*[-−_]\s*p|minus|log(?![\W_]*rank|ist|it|ic|y)|^ln[\W_]*p/i;
const OTHER_MEANING =
  /^(gof|ad|cvm|fit|goodness|shapiro|normality|levene|hwe|het|heterogeneity|n|num|counts?|threshold|cutoff|se)$/;
const PERMUTATION_WORD = new RegExp(`^p?(?:val(?:ue)?s?)?(?:${BY_PERMUTATION})(?:p(?:val(?:ue)?s?)?)?1?$`);

const namesP = (name: string): boolean =>
  name.length < 100 && (P_NAME.test(normalizeName(name)) || TAIL_PROBABILITY.test(name));

/** Whether a column holds p-values or q-values of any kind, and so neither a statistic nor a null. */
export const isPValueColumn = (name: string): boolean =>
  namesP(name) || /^(fdr|fwer|(fdr)?qval(ue)?s?)$/.test(normalizeName(name));

export const namesPermutationP = (name: string): boolean =>
  wordsOfName(name).some((word) => PERMUTATION_WORD.test(word));

const isPlainP = (name: string): boolean =>
  namesP(name) &&
  !OTHER_SCALE.test(name) &&
  !wordsOfName(name).some((word) => ADJUSTED_WORD.test(word) || OTHER_MEANING.test(word));

function preference(name: string): number {
  if (namesPermutationP(name)) return 0;
  return /^p(val(ue)?s?)?$/.test(normalizeName(name)) ? 1 : 2;
}

/** The columns named as unadjusted p-values on their own scale, the likeliest permutation p-value first. */
export function rankPColumns(header: readonly string[]): number[] {
  return header
    .flatMap((name, column) => (isPlainP(name) ? [column] : []))
    .sort((a, b) => preference(header[a]) - preference(header[b]));
}

/** The column with a table's own p-values. `chosen` is the user's name for it. */
export function pickPColumn(header: readonly string[], chosen?: string): number | undefined {
  if (chosen === undefined) return rankPColumns(header).at(0);
  const column = header.includes(chosen)
    ? header.indexOf(chosen)
    : header.map(normalizeName).indexOf(normalizeName(chosen));
  return column < 0 ? undefined : column;
}

/** A lone `p` or `P` may as well be phosphorus, a proportion or a count of parameters. */
export const isBareP = (name: string): boolean => normalizeName(name) === 'p';

/** Whether a name such as `p_fwe`, `EMP2` or `p_corrected` can be that of p-values from a null of maxima. */
export const namesFamilyWiseP = (name: string): boolean =>
  /^(?:emp2|fwer?p?)$/.test(normalizeName(name)) ||
  (namesP(name) &&
    !OTHER_SCALE.test(name) &&
    /fwe|maxt|(?<!un)corr|adj/i.test(name) &&
    !/fdr|bh|bonf|holm/i.test(name));

const MODEL_COLUMNS = [
  /^(?:estimate|est|coef|coefficient|beta)$/,
  /^(?:se|stderr|stderror|standarderror)$/,
  /^(?:[tzf](?:value|stat|statistic|ratio)?|statistic|wald|chisq|chi2|lrt|deviance)$/,
  /^(?:(?:num|den|res|resid)?df|dof|parameter)$/,
  /^(?:sumsq|meansq|sumofsquares|ss)$/,
];

/** Whether a table has the columns of a fitted model, such as an estimate beside its z, whose p-values come from a formula. */
export const isModelTable = (header: readonly string[]): boolean =>
  MODEL_COLUMNS.filter((pattern) => header.some((name) => pattern.test(normalizeName(name)))).length >= 2;

/** Whether a table has a test statistic, beside which a bare `p` is its p-value. One letter may as well be an element or a length. */
export const hasStatistic = (header: readonly string[]): boolean =>
  header.some((name) =>
    name.length > 1 ? observedRank(name) > 0 && !/^(?:values?|scores?|diff)/i.test(name) : /^[tz]$/.test(name),
  );
