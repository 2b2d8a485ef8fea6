import type { NullSketch } from '../../engine/computed/compare-nulls';
import { inQuotes } from '../../formats/decode/cell-problems';
import { type Computation, obstacleToComputing } from '../../study/computed/types';
import { formatCount, formatNumber, plural } from '../../study/notation';
import type { AnswerOf } from '../../study/results/answer';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { formatP } from '../format';

const MOST_COUNT_SPELLED = 1e9;

export const canCompute = (study: StudyFacts): boolean => obstacleToComputing(study) === undefined;

export const describeInterval = ({ logPLower, logPUpper }: AnswerOf<'computed'>): string =>
  `${formatP(logPLower)} to ${formatP(logPUpper)}`;

export function describeRelabellings({ logCount }: AnswerOf<'computed'>): string {
  const count = Math.exp(logCount);
  return count < MOST_COUNT_SPELLED ? formatCount(Math.round(count)) : `1e${Math.round(logCount / Math.LN10)}`;
}

/** How far off the tail fit was, if there was one, to follow a sentence. */
export function judgeFit({ logP, logPFitted }: AnswerOf<'computed'>): string {
  if (!Number.isFinite(logPFitted)) return '';
  const [fitted, gap] = [` The tail fit gave ${formatP(logPFitted)}`, Math.abs(logPFitted - logP)];
  const factor = Number(Math.exp(gap).toPrecision(1));
  if (factor < 2) return `${fitted}, which agrees.`;
  const times = factor < 1e6 ? formatCount(factor) : `1e${Math.round(gap / Math.LN10)}`;
  return `${fitted}, about ${times} times too ${logPFitted > logP ? 'large' : 'small'}.`;
}

const FAULTS = {
  'too-few-values': 'has too few values',
  'one-group': 'has values in one group only',
  constant: 'is constant',
  explained: 'follows wholly from the covariates',
};

export function describeRefusal({ id, notComputed: refusal }: TestResult): string {
  if (!refusal) return '';
  switch (refusal.cause) {
    case 'unreadable':
      return refusal.message;
    case 'not-finite':
      return `${refusal.dataName}: the statistic of ${inQuotes(id)} is not a finite number.`;
    case 'other-statistic':
      return `${refusal.dataName} gives the statistic ${formatNumber(refusal.ours, 6)}, where the file has ${formatNumber(refusal.theirs, 6)}.`;
    case 'other-design':
      return 'The raw data allow more relabellings than the group sizes or pairs that are set.';
    case 'absolute':
      return 'The statistics are absolute values, which need the alternative greater and no centre.';
    case 'smaller':
      return 'The statistics are the smaller of two values, which needs the alternative less.';
    case 'no-model':
      return `${refusal.dataName} has no column or pair of groups that ${inQuotes(id)} names.`;
    case 'unsupported-scheme':
      return 'PERMANOVA with covariates cannot be computed with the labels permuted. Choose another permutation scheme.';
    case 'collinear':
      return `In the samples that ${inQuotes(id)} has, the tested term follows from the covariates, so nothing of it is left to test.`;
    case 'other-null':
      return 'This test’s null is not what our shuffles give, so it was permuted in another way.';
    case 'no-agreement':
      return 'Independent runs of splitting did not agree on it.';
    case 'ruled-out':
      return `The raw data give p = ${formatP(refusal.logP)}, which the file’s own permutations rule out.`;
    default:
      return `${refusal.dataName}: the feature ${inQuotes(id)} ${FAULTS[refusal.cause]}.`;
  }
}

/** What was compared to confirm the statistic and the way of permuting, and what that leaves open. */
export function describeEvidence({
  evidence,
  agreeing,
  reproduced,
  unconfirmed,
  schemeFrom,
  prior,
}: Computation): string {
  const theirs = evidence === 'null' ? 'the saved ones' : 'the reported p-values';
  const clauses = [
    reproduced > 0 && `it reproduced the observed statistic in ${plural(reproduced, 'test')}`,
    agreeing > 0
      ? `fresh permutations of it agreed with ${theirs} in ${plural(agreeing, 'test')}`
      : 'no reported p-value was of a size to compare with fresh permutations',
  ];
  const doubt = {
    statistic: ' That is too little to confirm that this was the test behind the reported p-values.',
    model: ' That is too little to confirm the model, which was chosen among many.',
    shuffling: ' That is too little to confirm how the labels were permuted.',
  };
  const sentences = [
    prior &&
      `Its prior variance (${formatNumber(prior.variance, 3)}) and prior degrees of freedom (${prior.freedom === undefined ? 'infinite' : formatNumber(prior.freedom, 3)}) were recovered from the table, and held fixed under permutation.`,
    schemeFrom &&
      `That way of permuting was ${schemeFrom === 'tool' ? 'taken from the tool that wrote the table' : `the only one to agree with ${evidence === 'null' ? 'the saved null' : theirs}`}.`,
    `As a check, ${clauses.filter(Boolean).join(', and ')}.${unconfirmed ? doubt[unconfirmed] : ''}`,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Why no p-value of a file was computed, if so. */
export function describeMismatch({ test, mismatch }: Computation): string | undefined {
  if (!mismatch) return undefined;
  const moments = ({ mean, deviation }: NullSketch): string =>
    `mean ${formatNumber(mean, 3)} and standard deviation ${formatNumber(deviation, 3)}`;
  const finding =
    mismatch.in === 'null'
      ? `The observed values are ${test}, but the file’s null is not what our shuffles give: for ${mismatch.id} it has ${moments(mismatch.theirs)}, against ${moments(mismatch.ours)}. It was permuted in another way, such as within blocks or by spins.`
      : `The file’s p-values are not those of ${test}: for ${mismatch.id} it has ${formatNumber(mismatch.theirs)}, against about ${formatP(Math.log(mismatch.ours))}. Check the statistic and the alternative, and whether it was permuted in another way, such as within blocks.`;
  return `${finding} No p-value was replaced. If it was within blocks, name the block column.`;
}

export const describeComputed = (test: string): string => `Computed from the raw data as ${test}.`;

/** What the raw data were found to have been tested with: one line, or in a family perhaps several. */
export const computedTests = ({ files }: StudyFacts): string[] => [
  ...new Set(files.flatMap(({ computation }) => (computation && !computation.mismatch ? computation.test : []))),
];
