import { shuffledScores } from '../../engine/computed/compute-p';
import { type Model, observedScore } from '../../engine/computed/model';
import type { LabelledValues } from '../../engine/computed/seating';
import { findStatistic } from '../../engine/computed/statistics/list';
import { createRandom } from '../../engine/random';
import { halfUnit, type Precision } from '../../formats/precision';
import { type Labelling, labelValues } from './labellings';

/** Twice the usual null, so that our own sampling error hides little. */
export const SHUFFLES = 2000;

/** A statistic as a tool writes it. Plain data, because it crosses threads. */
export interface WrittenStatistic {
  readonly statistic: string;
  readonly form: number;
  /** Its sign was dropped. */
  readonly isAbsolute: boolean;
}

/** One guess at the test that a file's statistics come from. */
export interface CandidateTest extends WrittenStatistic {
  readonly labelling: Labelling;
}

export function describeCandidate({ statistic, form, isAbsolute, labelling }: CandidateTest): string {
  return `${isAbsolute ? 'the absolute value of ' : ''}${findStatistic(statistic).forms[form]} ${labelling.wording}`;
}

export function writtenValue(model: Model, { form, isAbsolute }: WrittenStatistic, score: number): number {
  const value = model.forms[form](score);
  return isAbsolute ? Math.abs(value) : value;
}

export function observedValue(written: WrittenStatistic, data: LabelledValues): number {
  const model = findStatistic(written.statistic).prepare(data);
  return writtenValue(model, written, observedScore(model));
}

/** NaN where no test can be made of it. */
export function valueOfFeature(candidate: CandidateTest, feature: Float64Array): number {
  const data = labelValues(feature, candidate.labelling);
  return typeof data === 'string' ? NaN : observedValue(candidate, data);
}

/** Our own null, printed as finely as the file's if that is given. */
export function shuffledValues(
  written: WrittenStatistic,
  data: LabelledValues,
  seed: number,
  precision?: Precision,
): Float64Array {
  const model = findStatistic(written.statistic).prepare(data);
  return shuffledScores(model, SHUFFLES, createRandom(seed).uniform).map((score) => {
    const value = writtenValue(model, written, score);
    const unit = precision && Number.isFinite(value) ? 2 * halfUnit(value, precision) : 0;
    return unit > 0 ? Math.round(value / unit) * unit : value;
  });
}
