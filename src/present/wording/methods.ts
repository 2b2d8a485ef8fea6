import { choiceNamed } from '../../engine/choice';
import { ESTIMATORS } from '../../engine/estimators/list';
import { GOF_TESTS } from '../../engine/gof/list';
import { ASSUMED_SAMPLE_SIZE, type Choice, DEFAULT_MARGIN_TUNE, type MethodName } from '../../engine/settings';
import { THRESHOLD_RULES } from '../../engine/thresholds/list';
import { formatCount, formatNumber, plural } from '../../study/notation';
import type { Answer, AnswerOf } from '../../study/results/answer';
import type { StudyFacts } from '../../study/results/types';
import type { Settings } from '../../study/settings/options';

/** Of the tests under the file's own settings, how many have each kind of answer, and in how many the constraint binds. */
export type MethodCounts = Partial<Record<Answer['kind'] | 'constrained', number>>;

interface MethodWords {
  /** In lenses and tables. */
  readonly label: string;
  /** In the sentence to report, and after "p comes from". */
  readonly name?: string;
  readonly basis?: string;
  /** For a paper. The first goes on from "it was refined". Absent where nothing is refined. */
  readonly sentences?: (study: StudyFacts, counts: MethodCounts) => string[];
}

const CITATION = 'Peschel et al. 2026';

export const inMethods = (list: readonly Choice[], name: string): string => choiceNamed(list, name).inMethods ?? name;

function describeStart({ threshold, exceedances }: Settings): string | undefined {
  if (threshold !== undefined) return `a threshold of ${threshold}`;
  if (exceedances === undefined) return undefined;
  return exceedances < 1
    ? `the top ${formatNumber(100 * exceedances)}% of the permuted statistics`
    : `${formatCount(exceedances)} exceedances`;
}

function thresholdSentence(settings: Settings): string {
  const start = describeStart(settings);
  if (settings.thresholdRule === 'fixed')
    return `The tail was fixed at ${start ?? 'the default number of exceedances'}.`;
  return (
    `The tail's threshold was chosen by the ${settings.thresholdRule} rule (${inMethods(THRESHOLD_RULES, settings.thresholdRule)})` +
    `${start ? `, starting at ${start}` : ''}${settings.thresholdStep === undefined ? '' : `, in steps of ${settings.thresholdStep}`}. ` +
    `Goodness of fit was judged by the ${inMethods(GOF_TESTS, settings.gof)}.`
  );
}

function describeMargin({ settings, perTest, sharedTune }: StudyFacts): string {
  const tune = formatNumber(sharedTune ?? settings.marginTune ?? DEFAULT_MARGIN_TUNE[settings.margin]);
  const guard = sharedTune === undefined ? '' : ' as set by the shared zero guard';
  if (settings.margin === 'factor') return `${tune} times the statistic${guard}`;
  const size = perTest.includes('sampleSize')
    ? 'given for each test'
    : (settings.sampleSize ?? `not given and assumed to be ${ASSUMED_SAMPLE_SIZE}`);
  const cap = settings.cap === 'observed' ? ', capped at the largest observed statistic' : '';
  return `SLLS rule, τ = ${tune}${guard}${cap}, smaller group size ${size}`;
}

function constraintSentence(study: StudyFacts, { constrained = 0 }: MethodCounts): string {
  const { constraint } = study.settings;
  if (constraint === 'none') return 'The fit was not constrained, so a p-value can be 0.';
  const binding = `this constraint was active for ${plural(constrained, 'test')}`;
  if (constraint === 'nonnegative-shape')
    return `The shape was constrained to be non-negative, which rules out p-values of 0; ${binding}.`;
  const beyond = constraint === 'max' ? 'the largest observed statistic of all tests' : 'the observed statistic';
  return `To rule out p-values of 0, the fitted distribution had to extend a margin beyond ${beyond} (${describeMargin(study)}); ${binding}.`;
}

const closingSentences = ({ includeObserved, finalGof }: Settings): string[] => [
  includeObserved ? 'The observed statistic was included in the fit.' : '',
  finalGof === 'none' ? '' : `The final fit had to pass the ${inMethods(GOF_TESTS, finalGof)}.`,
];

const byGpd = (study: StudyFacts, counts: MethodCounts): string[] => [
  `by fitting a generalized Pareto distribution to the tail of the permuted statistics, within the permApprox framework (${CITATION}).`,
  thresholdSentence(study.settings),
  `The parameters were estimated by ${study.settings.estimator.toUpperCase()} (${inMethods(ESTIMATORS, study.settings.estimator)}).`,
  constraintSentence(study, counts),
  ...closingSentences(study.settings),
];

const BY_CALIBRATING = `by the calibrated method of PermLens, which averages over models of the permutation distribution's tail, as an alternative to the tail fit of permApprox (${CITATION}).`;

function byPooling(_study: StudyFacts, { pooled, calibrated }: MethodCounts): string[] {
  if (!pooled) return [BY_CALIBRATING];
  return [
    `by the pooled method of PermLens, an alternative to the tail fit of permApprox (${CITATION}).`,
    "It averages over models of the permutation distribution's tail, and borrows from the other tests' permutation distributions as far as they are alike.",
    calibrated
      ? `For ${plural(calibrated, 'test')} too few such distributions were available, and only the test's own was used.`
      : '',
  ];
}

/** How a p was computed from the raw data, in the order in which the methods text lists them. */
export const COMPUTED_WAYS = {
  enumeration: 'exactly, by enumerating all relabellings',
  'exact-law': 'exactly, from the distribution of the statistic over all relabellings',
  shuffling: 'by further random permutations',
  tilting: 'by importance sampling with exponential tilting',
  splitting: 'by multilevel splitting',
  bound: 'only as far as an upper bound of 1e-100',
} satisfies Record<AnswerOf<'computed'>['how'], string>;

const AUTO_SOURCES = ['exact', 'computed', 'pooled', 'calibrated', 'gpd'] as const;

/** What the method `auto` took, for the tests whose count did not do. */
export function describeSources(counts: MethodCounts): string {
  const taken = AUTO_SOURCES.flatMap((kind) =>
    counts[kind] ? `${kind === 'exact' ? kind : METHOD_WORDS[kind].label} for ${plural(counts[kind], 'test')}` : [],
  );
  return taken.length > 0 ? `The method auto took: ${taken.join(', ')}.` : 'The method auto kept every count.';
}

function byBestSource(study: StudyFacts, counts: MethodCounts): string[] {
  const used = (['pooled', 'calibrated', 'gpd'] as const).filter((kind) => counts[kind]);
  return [
    'by the method that PermLens chose for that test.',
    ...used.flatMap((kind) => {
      const [how, ...details] = METHOD_WORDS[kind].sentences?.(study, { ...counts, calibrated: 0 }) ?? [];
      return [`For ${plural(counts[kind] ?? 0, 'test')} this was ${how}`, ...details];
    }),
  ];
}

/** The wording of each of the engine's `METHODS`. */
export const METHOD_WORDS: Readonly<Record<MethodName, MethodWords>> = {
  gpd: { label: 'tail fit', name: 'generalized Pareto tail fit', basis: 'a curve fitted to the top', sentences: byGpd },
  gamma: {
    label: 'Gamma',
    name: 'Gamma fit',
    basis: 'a Gamma curve fitted to all of them',
    sentences: ({ settings }) => [
      `by fitting a Gamma distribution to the permuted statistics (${CITATION}).`,
      ...closingSentences(settings),
    ],
  },
  calibrated: {
    label: 'calibrated',
    name: 'calibrated tail model',
    basis: 'an average of many tail curves',
    sentences: () => [BY_CALIBRATING],
  },
  pooled: {
    label: 'pooled',
    name: 'pooled tail model',
    basis: 'its own tail and those of the other tests',
    sentences: byPooling,
  },
  computed: { label: 'computed from the data', sentences: byGpd },
  auto: { label: 'that of its source', sentences: byBestSource },
  empirical: { label: 'empirical' },
};
