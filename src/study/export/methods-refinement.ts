import { ESTIMATORS } from '../../engine/estimators/list';
import { GOF_TESTS } from '../../engine/gof/list';
import { ASSUMED_SAMPLE_SIZE, type Choice, DEFAULT_MARGIN_TUNE } from '../../engine/settings';
import { THRESHOLD_RULES } from '../../engine/thresholds/list';
import { formatCount, formatNumber, plural } from '../format';
import type { Settings, StudySummary } from '../types';

/** Numbers of tests. `refined`, `notRefined`, `constrained`, `pooled` and `calibrated` leave out re-fitted tests. */
export interface MethodCounts {
  readonly refined: number;
  readonly notRefined: number;
  readonly constrained: number;
  readonly assumed: number;
  readonly bounds: number;
  readonly missing: number;
  readonly pooled: number;
  readonly calibrated: number;
  readonly atFloor: number;
}

const CITATION = 'Peschel et al. 2026';

/** A list's description without the advice that it gives to those who are choosing. */
function essence(list: readonly Choice[], name: string): string {
  const description = list.find((choice) => choice.name === name)?.description ?? name;
  return description.split(/;|, which/)[0].replace(/\.$/, '');
}

/** A choice's description for use inside a sentence or brackets. Names such as Benjamini–Hochberg keep their capital. */
export const describeChoice = (list: readonly Choice[], name: string): string =>
  essence(list, name)
    .replace(/^[A-Z][a-z-]*(?=[ ,])/, (word) => word.toLowerCase())
    .replace(/ \((.+)\)/, '; $1');

const testName = (name: string): string => `${essence(GOF_TESTS, name).replace(/ test\b/, '')} test`;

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
    `The tail's threshold was chosen by the ${settings.thresholdRule} rule (${describeChoice(THRESHOLD_RULES, settings.thresholdRule)})` +
    `${start ? `, starting at ${start}` : ''}${settings.thresholdStep === undefined ? '' : `, in steps of ${settings.thresholdStep}`}. ` +
    `Goodness of fit was judged by the ${testName(settings.gof)}.`
  );
}

function describeMargin({ settings, perTest, sharedTune }: StudySummary): string {
  const tune = formatNumber(sharedTune ?? settings.marginTune ?? DEFAULT_MARGIN_TUNE[settings.margin]);
  const guard = sharedTune === undefined ? '' : ' as set by the shared zero guard';
  if (settings.margin === 'factor') return `${tune} times the statistic${guard}`;
  const size = perTest.includes('sampleSize')
    ? 'given for each test'
    : (settings.sampleSize ?? `not given and assumed to be ${ASSUMED_SAMPLE_SIZE}`);
  const cap = settings.cap === 'observed' ? ', capped at the largest observed statistic' : '';
  return `SLLS rule, τ = ${tune}${guard}${cap}, smaller group size ${size}`;
}

function constraintSentence(summary: StudySummary, { constrained }: MethodCounts): string {
  const { constraint } = summary.settings;
  if (constraint === 'none') return 'The fit was not constrained, so a p-value can be 0.';
  const binding = `this constraint was active for ${plural(constrained, 'test')}`;
  if (constraint === 'nonnegative-shape')
    return `The shape was constrained to be non-negative, which rules out p-values of 0; ${binding}.`;
  const beyond = constraint === 'max' ? 'the largest observed statistic of all tests' : 'the observed statistic';
  return `To rule out p-values of 0, the fitted distribution had to extend a margin beyond ${beyond} (${describeMargin(summary)}); ${binding}.`;
}

function modelSentences(summary: StudySummary, tally: MethodCounts): string[] {
  const { settings } = summary;
  const unless = summary.counts.computed > 0 ? ' and the raw data were not used' : '';
  const opening = `Where the empirical p-value was below ${settings.screen}${unless}, it was refined`;
  if (settings.method === 'pooled' && tally.pooled > 0) {
    const own =
      tally.calibrated > 0
        ? `For ${plural(tally.calibrated, 'test')} too few such distributions were available, and only the test's own was used.`
        : '';
    return [
      `${opening} by the pooled method of PermLens, an alternative to the tail fit of permApprox (${CITATION}). ` +
        "It averages over models of the permutation distribution's tail, and borrows from the other tests' permutation distributions as far as they are alike.",
      own,
    ];
  }
  if (settings.method === 'calibrated' || settings.method === 'pooled') {
    return [
      `${opening} by the calibrated method of PermLens, which averages over models of the permutation distribution's tail, ` +
        `as an alternative to the tail fit of permApprox (${CITATION}).`,
    ];
  }
  const closing = [
    settings.includeObserved ? 'The observed statistic was included in the fit.' : '',
    settings.finalGof === 'none' ? '' : `The final fit had to pass the ${testName(settings.finalGof)}.`,
  ];
  if (settings.method === 'gamma')
    return [`${opening} by fitting a Gamma distribution to the permuted statistics (${CITATION}).`, ...closing];
  return [
    `${opening} by fitting a generalized Pareto distribution to the tail of the permuted statistics, within the permApprox framework (${CITATION}).`,
    thresholdSentence(settings),
    `The parameters were estimated by ${settings.estimator.toUpperCase()} (${describeChoice(ESTIMATORS, settings.estimator)}).`,
    constraintSentence(summary, tally),
    ...closing,
  ];
}

/** How small p-values were refined, if they were. */
export function refinementSentences(summary: StudySummary, tally: MethodCounts): string[] {
  if (summary.settings.exact || summary.settings.method === 'empirical') return [];
  if (summary.counts.computed > 0 && tally.refined + tally.notRefined === 0) return [];
  const kept =
    tally.notRefined > 0
      ? `; for ${formatCount(tally.notRefined)} more no acceptable fit was possible, and the empirical p-value was kept`
      : '';
  const refined = `${plural(tally.refined, 'p-value')} ${tally.refined === 1 ? 'was' : 'were'} refined`;
  return [
    ...modelSentences(summary, tally),
    tally.refined + tally.notRefined === 0 && summary.counts.refitted > 0 ? '' : `In this way ${refined}${kept}.`,
  ];
}
