import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from '../engine/adjust/list';
import { TEST_STATISTICS } from '../engine/computed/statistics/list';
import { ESTIMATORS } from '../engine/estimators/list';
import { GOF_TESTS } from '../engine/gof/list';
import { PRESETS } from '../engine/presets';
import { type Choice, DEFAULT_FIT_SETTINGS } from '../engine/settings';
import { THRESHOLD_RULES } from '../engine/thresholds/list';
import { DEFAULT_STANDARD_ERROR } from './computed/types';
import type { OptionInfo, OptionKey, Settings } from './types';

export const DEFAULT_SETTINGS: Settings = {
  ...DEFAULT_FIT_SETTINGS,
  adjust: 'bh',
  trueNullShare: 'convest',
  alpha: 0.05,
  zeroGuard: 'log',
  bounds: false,
};

type Declaration = Omit<OptionInfo, 'key' | 'scope' | 'default'>;

const named = (descriptions: Record<string, string>): Choice[] =>
  Object.entries(descriptions).map(([name, description]) => ({ name, description }));

/** Leaves the engine's functions behind, so that options can cross threads. */
const listed = (list: readonly Choice[]): Choice[] => list.map(({ name, description }) => ({ name, description }));

const TEST_OPTIONS = {
  sampleSize: {
    title: 'Sample size',
    range: { min: 1, integer: true },
    description: 'Size of the smaller group, which sets the margin. Without it, 50 is assumed.',
  },
  groupSizes: {
    title: 'Group sizes',
    type: 'text',
    description: 'Such as 8,8. No p-value is then below the least that they allow. They also give the sample size.',
  },
  pairs: {
    title: 'Pairs',
    range: { min: 1, integer: true },
    description: 'As the group sizes, for a paired or one-sample test that flips signs.',
  },
  alternative: {
    title: 'Alternative',
    description: 'Which values count as extreme.',
    choices: named({
      'two-sided': 'Far from the centre, on either side',
      greater: 'Large values',
      less: 'Small values',
    }),
  },
  twoSided: {
    title: 'Two-sided rule',
    description: 'How a two-sided p-value is formed. Without it, absolute, or the rule that the file shows.',
    choices: named({
      absolute: 'Count the values that lie as far from the centre',
      doubled: 'Double the smaller tail, as SciPy and vegan do',
    }),
  },
  preset: {
    title: 'Preset',
    description: 'A published method: sets the estimator, threshold rule and constraint together.',
    choices: listed(PRESETS),
  },
  method: {
    title: 'Method',
    description: 'How small p-values are refined.',
    choices: named({
      gpd: 'Generalized Pareto tail, as in permApprox',
      calibrated: 'Average over many tail models; also works on tied nulls',
      pooled: 'As calibrated, and borrows from the other nulls; for files of many tests',
      gamma: 'Gamma fit to the whole null',
      empirical: 'No refinement',
      computed: 'From the raw data, with no tail model',
    }),
  },
  estimator: { title: 'Estimator', description: 'How the curve is fitted to the tail.', choices: listed(ESTIMATORS) },
  thresholdRule: {
    title: 'Threshold rule',
    description: 'How the start of the tail is chosen.',
    choices: listed(THRESHOLD_RULES),
  },
  threshold: {
    title: 'Threshold',
    range: {},
    description: 'Where the search starts, or with the fixed rule the threshold itself, on the axis of the tail plot.',
  },
  exceedances: {
    title: 'Exceedances',
    range: { above: 0 },
    description: 'The threshold as the number of null values above it, or as their share, such as 0.1 or 10%.',
  },
  thresholdStep: {
    title: 'Threshold step',
    range: { min: 1, integer: true },
    description: 'Null values from one candidate threshold to the next. Without it, 10, and more for a large null.',
  },
  gof: {
    title: 'Goodness-of-fit test',
    description: 'The test that a candidate threshold must pass.',
    choices: listed(GOF_TESTS),
  },
  finalGof: {
    title: 'Test of the final fit',
    description: 'A rejected fit keeps the empirical p-value.',
    choices: [...named({ none: 'No test' }), ...listed(GOF_TESTS)],
  },
  constraint: {
    title: 'Constraint',
    description: 'What keeps the fitted tail from ending before the observed value.',
    choices: named({
      observed: "The tail reaches past this test's observed value",
      max: 'The tail reaches past the largest observed value of all tests',
      'nonnegative-shape': 'The tail has no end',
      none: 'An ordinary fit, which can give p = 0',
    }),
  },
  margin: {
    title: 'Margin',
    description: 'How far past the observed value the tail must reach.',
    choices: named({
      slls: "permApprox's rule, from the sample size and the null's spread",
      factor: 'A share of the observed value',
    }),
  },
  marginTune: {
    title: 'Margin tuning',
    description: 'Widens the margin. Without it, 0.25 for the margin by group size (slls), else 0.1.',
    range: { above: 0 },
  },
  cap: {
    title: 'Margin cap',
    description: 'What the margin by group size (slls) measures the observed value against.',
    choices: named({ permutation: "The test's own null", observed: 'The most extreme test in the file' }),
  },
  center: {
    title: 'Centre',
    description: 'Subtracted from the observed value and the null first.',
    range: {},
    choices: named({ mean: "The null's mean", median: "The null's median" }),
  },
  statistic: {
    title: 'Kind of statistic',
    description: 'What the observed and permuted values are.',
    choices: named({ statistic: 'Test statistics', 'p-value': 'P-values, where smaller is more extreme' }),
  },
  power: {
    title: 'Power',
    description: 'Raises the centred values to a power, keeping their sign.',
    range: { above: 0 },
  },
  screen: {
    title: 'Screening level',
    description: 'Empirical p-values at or above it are not refined.',
    range: { above: 0, max: 1 },
  },
  includeObserved: {
    title: 'Include the observed value',
    description: 'Adds the observed value to the null before the fit.',
    type: 'boolean',
  },
  exact: {
    title: 'Full enumeration',
    description: 'The null lists every permutation, so p is exact and is not refined.',
    type: 'boolean',
  },
} satisfies Partial<Record<OptionKey, Declaration>>;

const FILE_OPTIONS = {
  adjust: { title: 'Multiple testing', description: 'How p-values are adjusted.', choices: listed(ADJUSTMENTS) },
  trueNullShare: {
    title: 'Share of true nulls',
    description: 'For adaptive-bh: the share, or how to estimate it.',
    choices: listed(TRUE_NULL_ESTIMATORS),
    range: { above: 0, max: 1 },
  },
  familySize: {
    title: 'Family size',
    description: 'How many tests were run in all. Those that are missing count as p = 1 in the adjustment.',
    range: { min: 1, max: 20_000_000, integer: true },
  },
  alpha: {
    title: 'Significance level',
    description: 'Adjusted p-values at or below it are significant.',
    range: { above: 0, max: 1 },
  },
  zeroGuard: {
    title: 'Zero guard',
    description: 'What to do about p-values below 2.2e-308.',
    choices: named({
      log: 'Carry their logarithm',
      shared: "Widen every test's margin until none is left, as the R package does",
    }),
  },
  bounds: {
    title: 'Upper bounds',
    description: 'Adds a 95% upper bound to each p-value and grades the significant tests.',
    type: 'boolean',
  },
  standardError: {
    title: 'Standard error of a computed p',
    description: `In decades. Halving it takes four times as long. Without it, ${DEFAULT_STANDARD_ERROR}.`,
    range: { min: 0.01, max: 0.3 },
  },
} satisfies Partial<Record<OptionKey, Declaration>>;

const READING_OPTIONS = {
  permutations: {
    title: 'Permutations',
    description: 'B, for a table that holds only p-values.',
    range: { min: 1, integer: true },
  },
  pColumn: { title: 'P-value column', description: 'The column that holds the p-values.', type: 'text' },
  pKind: {
    title: 'Kind of p-value',
    description: 'Where the p-values of a table or matrix come from.',
    choices: named({ permutation: 'A permutation test', parametric: 'A formula, so that a 0 is an underflow' }),
  },
  layout: {
    title: 'Layout',
    description: 'How the tests are laid out.',
    choices: named({
      rows: 'Each row is one test',
      columns: 'Each column is one test',
      long: 'Each row is one permuted value',
    }),
  },
  observedAt: {
    title: 'Place of the observed values',
    description: 'Where an unlabelled matrix keeps them.',
    choices: named({ first: 'Before the permuted values', last: 'After the permuted values' }),
  },
  observedName: {
    title: 'Name of the observed values',
    description: 'Their column, array or list element.',
    type: 'text',
  },
  observedValue: {
    title: 'Observed values',
    description: 'For a file that holds only a null: the observed value, or one for each test with spaces between.',
    type: 'text',
  },
  nullName: { title: 'Name of the null', description: 'Its array or list element.', type: 'text' },
  observedInNull: {
    title: 'Observed value inside the null',
    description: 'Whether the null also holds the unpermuted value.',
    choices: named({ yes: 'Take it out', no: 'Keep every value' }),
  },
  sharedNull: {
    title: 'Shared null',
    description: 'What one null for all tests holds.',
    choices: named({
      maxima: 'The most extreme value of each permutation, so p is family-wise',
      pooled: 'Ordinary permuted values',
    }),
  },
  match: {
    title: 'Matching',
    description: "How a companion file's tests are matched.",
    choices: named({ name: 'By name', position: 'In order' }),
  },
  sheet: { title: 'Sheet', description: 'The sheet of a workbook.', type: 'text' },
  decimal: {
    title: 'Decimal mark',
    description: 'How numbers are written.',
    choices: named({ point: '1.5', comma: '1,5' }),
  },
  testStatistic: {
    title: 'Statistic of the raw data',
    description: 'For computing p. It is needed only where the file has no observed values to recognise it by.',
    choices: listed(TEST_STATISTICS),
  },
  labelColumn: {
    title: 'Label column',
    description: 'The column of the sample sheet that was permuted.',
    type: 'text',
  },
  blockColumn: {
    title: 'Block column',
    description: 'The column of the sample sheet within whose blocks or pairs the labels were permuted.',
    type: 'text',
  },
} satisfies Partial<Record<OptionKey, Declaration>>;

// The annotation fails to compile when a setting has no declaration.
const DECLARATIONS: Record<OptionKey, Declaration> = { ...TEST_OPTIONS, ...FILE_OPTIONS, ...READING_OPTIONS };

/** Every option, declared once. The flags, the pickers, the schema, VS Code's settings and the docs table derive from it. */
export const OPTIONS: readonly OptionInfo[] = (Object.keys(DECLARATIONS) as OptionKey[]).map((key) => ({
  key,
  scope: key in TEST_OPTIONS ? 'test' : key in FILE_OPTIONS ? 'file' : 'reading',
  default: DEFAULT_SETTINGS[key],
  ...DECLARATIONS[key],
}));

export const findOption = (key: string): OptionInfo | undefined => OPTIONS.find((option) => option.key === key);
