import { ADJUSTMENTS, TRUE_NULL_ESTIMATORS } from '../../engine/adjust/list';
import { DISTANCE_CHOICES, SCHEMES } from '../../engine/computed/choices';
import { TEST_STATISTICS } from '../../engine/computed/statistics/list';
import { TRANSFORMS } from '../../engine/computed/transforms';
import type { ReadOptions } from '../../formats/dataset';
import { listed, named, type OptionDeclaration } from './declaration';

/** In decades. */
export const DEFAULT_STANDARD_ERROR = 0.1;

export const FILE_OPTIONS = {
  adjust: {
    title: 'Multiple testing',
    default: 'bh',
    isFamilyWide: true,
    description: 'How p-values are adjusted.',
    choices: listed(ADJUSTMENTS),
  },
  trueNullShare: {
    title: 'Share of true nulls',
    default: 'convest',
    isFamilyWide: true,
    description: 'For adaptive-bh: the share, or how to estimate it.',
    choices: listed(TRUE_NULL_ESTIMATORS),
    range: { above: 0, max: 1 },
  },
  familySize: {
    title: 'Family size',
    isFamilyWide: true,
    isPerFile: true,
    description: 'How many tests were run in all. Those that are missing count as p = 1 in the adjustment.',
    range: { min: 1, max: 20_000_000, integer: true },
  },
  alpha: {
    title: 'Significance level',
    default: 0.05,
    isFamilyWide: true,
    description: 'Adjusted p-values at or below it are significant.',
    range: { above: 0, max: 1 },
  },
  zeroGuard: {
    title: 'Zero guard',
    default: 'log',
    description: 'What to do about p-values below 2.2e-308.',
    choices: named({
      log: 'Carry their logarithm',
      shared: "Widen every test's margin until none is left, as the R package does",
    }),
  },
  bounds: {
    title: 'Upper bounds',
    default: false,
    description: 'Adds a 95% upper bound to each p-value and grades the significant tests.',
    type: 'boolean',
  },
  keepAlternative: {
    title: 'Keep my alternative',
    isPerFile: true,
    description: 'Your alternative, two-sided rule or centre differs on purpose from that of the file’s own p-values.',
    type: 'boolean',
  },
  standardError: {
    title: 'Standard error of a computed p',
    shapesComputedP: true,
    description: `In decades. Halving it takes four times as long. Without it, ${DEFAULT_STANDARD_ERROR}.`,
    range: { min: 0.01, max: 0.3 },
  },
} satisfies Record<string, OptionDeclaration>;

export const READING_OPTIONS = {
  permutations: {
    title: 'Permutations',
    description: 'B, for a table that holds only p-values.',
    range: { min: 1, integer: true },
  },
  pColumn: {
    title: 'P-value column',
    answersFor: 'observed',
    description: 'The column that holds the p-values.',
    type: 'text',
  },
  pKind: {
    title: 'Kind of p-value',
    description: 'Where the p-values of a table or matrix come from.',
    choices: named({ permutation: 'A permutation test', parametric: 'A formula, so that a 0 is an underflow' }),
  },
  layout: {
    title: 'Layout',
    answersFor: 'null',
    description: 'How the tests are laid out.',
    choices: named({
      rows: 'Each row is one test',
      columns: 'Each column is one test',
      long: 'Each row is one permuted value',
    }),
  },
  observedAt: {
    title: 'Place of the observed values',
    answersFor: 'pair',
    description: 'Where an unlabelled matrix keeps them.',
    choices: named({ first: 'Before the permuted values', last: 'After the permuted values' }),
  },
  observedName: {
    title: 'Name of the observed values',
    answersFor: 'observed',
    description: 'Their column, array or list element.',
    type: 'text',
  },
  observedValue: {
    title: 'Observed values',
    values: 'one or more numbers',
    answersFor: 'pair',
    description: 'For a file that holds only a null: the observed value, or one for each test with spaces between.',
    type: 'text',
  },
  nullName: { title: 'Name of the null', answersFor: 'null', description: 'Its array or list element.', type: 'text' },
  observedInNull: {
    title: 'Observed value inside the null',
    answersFor: 'pair',
    description: 'Whether the null also holds the unpermuted value.',
    choices: named({ yes: 'Take it out', no: 'Keep every value' }),
  },
  sharedNull: {
    title: 'Shared null',
    answersFor: 'null',
    description: 'What one null for all tests holds.',
    choices: named({
      maxima: 'The most extreme value of each permutation, so p is family-wise',
      pooled: 'Ordinary permuted values',
    }),
  },
  match: {
    title: 'Matching',
    answersFor: 'pair',
    description: "How a companion file's tests are matched.",
    choices: named({ name: 'By name', position: 'In order' }),
  },
  sheet: { title: 'Sheet', description: 'The sheet of a workbook.', type: 'text' },
  decimal: {
    title: 'Decimal mark',
    answersFor: 'pair',
    description: 'How numbers are written.',
    choices: named({ point: '1.5', comma: '1,5' }),
  },
  testStatistic: {
    title: 'Statistic of the raw data',
    answersFor: 'rawData',
    description:
      'For computing p. This and the next options are needed only where the file’s statistics do not show them.',
    choices: listed(TEST_STATISTICS),
  },
  labelColumn: {
    title: 'Label column',
    answersFor: 'rawData',
    description: 'The column of the sample sheet that was permuted.',
    type: 'text',
  },
  testedGroup: {
    title: 'Tested group',
    answersFor: 'rawData',
    description: 'A group of the label column, against all the others. Or two groups, with a comma between.',
    type: 'text',
  },
  blockColumn: {
    title: 'Block column',
    answersFor: 'rawData',
    description: 'The column of the sample sheet within whose blocks or pairs the labels were permuted, or none.',
    type: 'text',
  },
  covariates: {
    title: 'Covariates',
    answersFor: 'rawData',
    description: 'Columns of the sample sheet, with commas between, or none. factor(batch) takes numbers as groups.',
    type: 'text',
  },
  scheme: {
    title: 'Permutation scheme',
    answersFor: 'rawData',
    description: 'What was permuted in a model with covariates.',
    choices: listed(SCHEMES),
  },
  transform: {
    title: 'Transform',
    answersFor: 'rawData',
    description: 'What was done to the data before they were tested.',
    choices: TRANSFORMS.map(({ name, description }) => ({ name, description: `On ${description}` })),
  },
  distance: {
    title: 'Distance',
    answersFor: 'rawData',
    description: 'For a test of distances, where the data are counts.',
    choices: listed(DISTANCE_CHOICES),
  },
} satisfies Record<keyof ReadOptions, OptionDeclaration>;
