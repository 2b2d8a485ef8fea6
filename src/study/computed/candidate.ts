import { shuffledScores } from '../../engine/computed/compute-p';
import { plainScore } from '../../engine/computed/plain-score';
import { MOST_MATRIX_SEATS, MOST_SEATS } from '../../engine/computed/seats';
import type { CompiledTest, Scheme, TestData, TestFault, TestModel } from '../../engine/computed/statistic';
import { compileAsGiven, compileTest, findStatistic } from '../../engine/computed/statistics/list';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import { InputError } from '../../formats/errors';
import { halfUnit, type Precision } from '../../formats/precision';
import { formatCount, plural } from '../notation';
import { completeCases } from './columns';
import { columnsFor, type Labelling } from './labellings';
import type { ResponseForm } from './responses';
import type { StatedSheet } from './sheet';
import type { Probe } from './types';

/** Twice the usual null, so that our own sampling error hides little. */
export const SHUFFLES = 2000;

/** A statistic as a tool writes it. Plain data, because it crosses threads. */
export interface WrittenStatistic {
  readonly form: number;
  /** Of a value and its mirror image about no effect, the tool wrote the larger, as |t| is, or the smaller, as with U. */
  readonly fold?: 'larger' | 'smaller';
}

/** One guess at the analysis behind a file, short of how its statistic is written. */
export interface CandidateAnalysis
  extends Pick<TestData, 'statistic' | 'variant'>, Pick<TestModel, 'scheme' | 'prior'> {
  readonly labelling: Labelling;
  readonly response: ResponseForm;
}

export interface CandidateTest extends CandidateAnalysis, WrittenStatistic {}

/** A test of the data as they are, with nothing that a search has chosen among many. */
export const isPlain = ({ labelling, response }: CandidateAnalysis): boolean =>
  response.wording === undefined && !labelling.covariates?.length && !labelling.isContrast;

const PERMUTED: Readonly<Record<Scheme, string>> = {
  'freedman-lane': 'with the residuals permuted (Freedman–Lane)',
  labels: 'with the labels permuted',
  response: 'with the response permuted',
};

/** One line, such as `the t statistic of age, adjusted for batch, on log2(x + 1)`. */
export function describeCandidate(candidate: CandidateTest, { block }: StatedSheet): string {
  const { form, fold, variant = 0, labelling, response, scheme, prior } = candidate;
  const { forms, variants, needs } = findStatistic(candidate.statistic);
  const { name, isShifted } = forms[form];
  const folded = isShifted
    ? `the ${fold} of the two values of `
    : `${fold === 'smaller' ? 'minus ' : ''}the absolute value of `;
  const written = [
    (fold ? folded : '') + (prior ? 'limma’s moderated t' : name),
    variants?.[variant],
    labelling.wording,
  ];
  return [
    written.filter(Boolean).join(' '),
    response.wording && `on ${response.wording}`,
    scheme && PERMUTED[scheme],
    block && needs !== 'signs' && `${scheme ? '' : 'permuted '}within the blocks of ${block.name}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** A test's data under this guess, or a message. Nothing where its name fits no model. */
export function dataOfTest(
  candidate: CandidateAnalysis,
  index: number,
  feature: Feature,
): TestData | string | undefined {
  const { statistic, variant, scheme, prior } = candidate;
  const values = candidate.response.of(feature);
  if (typeof values === 'string') return values;
  const columns = columnsFor(candidate.labelling, index);
  if (!columns) return undefined;
  const { response, model } = completeCases(values, columns);
  return { statistic, variant, response, model: scheme || prior ? { ...model, scheme, prior } : model };
}

/** A test, ready to give its statistic in any form. */
export interface ObservedTest {
  readonly data: TestData;
  readonly compiled: CompiledTest;
  readonly score: number;
}

export function observe(data: TestData): ObservedTest | TestFault {
  const compiled = compileAsGiven(data);
  if (typeof compiled === 'string') return compiled;
  const most = compiled.score.kind === 'pairs' ? MOST_MATRIX_SEATS : MOST_SEATS;
  if (compiled.classes.length > most)
    throw new InputError(
      `The raw data have ${plural(data.model.blocks.length, 'sample')}, too many for ${data.statistic}. The limit is ${formatCount(most)}, where a value whose sign is flipped counts twice.`,
    );
  return { data, compiled, score: plainScore(compiled.score) };
}

/** Nothing where no test can be made. */
export function observeProbe(candidate: CandidateAnalysis, { test, feature }: Probe): ObservedTest | undefined {
  const data = dataOfTest(candidate, test.index, feature);
  const observed = typeof data === 'object' ? observe(data) : undefined;
  return typeof observed === 'object' ? observed : undefined;
}

/** The form's value where there is no effect. */
export function middleOf({ forms }: CompiledTest, statistic: string, form: number): number {
  if (!findStatistic(statistic).forms[form].isShifted) return 0;
  const [centred, shifted] = [forms[0], forms[form]];
  return shifted(0) - (centred(0) * (shifted(1) - shifted(0))) / (centred(1) - centred(0));
}

function writtenValue(
  { compiled, data }: Omit<ObservedTest, 'score'>,
  { form, fold }: WrittenStatistic,
  score: number,
): number {
  const value = compiled.forms[form](score);
  if (!fold) return value;
  const middle = middleOf(compiled, data.statistic, form);
  return middle + (fold === 'larger' ? 1 : -1) * Math.abs(value - middle);
}

export const observedValue = (observed: ObservedTest | undefined, written: WrittenStatistic): number =>
  observed ? writtenValue(observed, written, observed.score) : NaN;

export function asPrinted(value: number, precision?: Precision): number {
  const unit = precision && Number.isFinite(value) ? 2 * halfUnit(value, precision) : 0;
  return unit > 0 ? Math.round(value / unit) * unit : value;
}

/** Our own null, printed as finely as the file's if that is given. */
export function shuffledValues(
  written: WrittenStatistic,
  data: TestData,
  seed: number,
  precision?: Precision,
): Float64Array {
  const compiled = compileTest(data);
  if (typeof compiled === 'string') return new Float64Array(0);
  return shuffledScores(compiled, SHUFFLES, seed).map((score) =>
    asPrinted(writtenValue({ compiled, data }, written, score), precision),
  );
}
