import { ESTIMATORS } from '../../engine/estimators/list';
import { GOF_TESTS } from '../../engine/gof/list';
import { METHODS } from '../../engine/methods';
import { PRESETS } from '../../engine/presets';
import type { FitSettings, MethodName } from '../../engine/settings';
import { THRESHOLD_RULES } from '../../engine/thresholds/list';
import { listed, named, type OptionDeclaration } from './declaration';

/** Their defaults are the engine's. */
export const TEST_OPTIONS = {
  sampleSize: {
    title: 'Sample size',
    range: { min: 1, integer: true },
    description: 'Size of the smaller group, which sets the margin. Without it, 50 is assumed.',
  },
  groupSizes: {
    title: 'Group sizes',
    values: 'two or more whole numbers with commas between, such as 8,8',
    displaces: ['pairs', 'sampleSize'],
    excludes: { key: 'pairs', since: 'the number of pairs both set the design' },
    type: 'text',
    description: 'Such as 8,8. No p-value is then below the least that they allow. They also give the sample size.',
  },
  pairs: {
    title: 'Pairs',
    displaces: ['groupSizes', 'sampleSize'],
    range: { min: 1, integer: true },
    description: 'As the group sizes, for a paired or one-sample test that flips signs.',
  },
  alternative: {
    title: 'Alternative',
    shapesComputedP: true,
    description: 'Which values count as extreme.',
    choices: named({
      'two-sided': 'Far from the centre, on either side',
      greater: 'Large values',
      less: 'Small values',
    }),
  },
  twoSided: {
    title: 'Two-sided rule',
    isPerFile: true,
    shapesComputedP: true,
    description: 'How a two-sided p-value is formed. Without it, absolute, or the rule that the file shows.',
    choices: named({
      absolute: 'Count the values that lie as far from the centre',
      doubled: 'Double the smaller tail, as SciPy and vegan do',
    }),
  },
  preset: {
    title: 'Preset',
    displaces: ['threshold', ...PRESETS.flatMap(({ settings }) => Object.keys(settings))],
    description: 'A published method: sets the estimator, threshold rule and constraint together.',
    choices: listed(PRESETS),
  },
  method: {
    title: 'Method',
    description: 'How small p-values are refined.',
    choices: listed<MethodName>((Object.keys(METHODS) as MethodName[]).map((name) => ({ name, ...METHODS[name] }))),
  },
  estimator: { title: 'Estimator', description: 'How the curve is fitted to the tail.', choices: listed(ESTIMATORS) },
  thresholdRule: {
    title: 'Threshold rule',
    description: 'How the start of the tail is chosen.',
    choices: listed(THRESHOLD_RULES),
  },
  threshold: {
    title: 'Threshold',
    displaces: ['exceedances'],
    excludes: { key: 'exceedances', since: 'the number of exceedances both set the threshold' },
    isPerFile: true,
    range: {},
    description: 'Where the search starts, or with the fixed rule the threshold itself, on the axis of the tail plot.',
  },
  exceedances: {
    title: 'Exceedances',
    values: 'a whole number of at least 10, or a share such as 0.1 or 10%',
    displaces: ['threshold'],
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
    displaces: ['marginTune'],
    description: 'How far past the observed value the tail must reach.',
    choices: listed<'slls' | 'factor'>([
      {
        name: 'slls',
        plainName: 'by group size',
        description: "permApprox's rule, from the sample size and the null's spread",
      },
      { name: 'factor', plainName: 'by the observed value', description: 'A share of the observed value' },
    ]),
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
    shapesComputedP: true,
    description: 'Subtracted from the observed value and the null first.',
    range: {},
    choices: named({ mean: "The null's mean", median: "The null's median" }),
  },
  statistic: {
    title: 'Kind of statistic',
    isPerFile: true,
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
    isPerFile: true,
    description:
      'The null lists every permutation, so p is exact and is not refined. Unless it is set, the null is examined for that.',
    type: 'boolean',
  },
} satisfies Record<Exclude<keyof FitSettings, 'rounding' | 'reportedCount'> | 'preset', OptionDeclaration>;
