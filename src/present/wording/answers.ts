import type { Status } from '../../engine/test-fit';
import { formatCount, plural } from '../../study/notation';
import {
  type Answer,
  type AnswerOf,
  isComputedExactly,
  isFromRawData,
  type ReportedKind,
  statusOf,
} from '../../study/results/answer';
import type { StudyFacts, TestResult } from '../../study/results/types';
import { formatP } from '../format';
import { describeInterval, describeRelabellings, judgeFit } from './computed';
import { COMPUTED_WAYS, METHOD_WORDS } from './methods';
import { describeBound, leadsWithBound, meaningfulDigits, STATUS_LABELS, STATUS_REASONS } from './p-value';

/** All that is said of one kind of answer. */
export interface AnswerWords {
  /** Where p comes from: in a lens, and in a table if that differs. */
  readonly label: string;
  readonly cell?: string;
  /** The parts of the bracket in the sentence to report. */
  readonly grounds: readonly (string | undefined)[];
  /** How p was obtained, in a sentence or two. */
  readonly explanation: string;
}

const AT_FLOOR = 'least p of the design';

const REPORTED: Readonly<Record<ReportedKind, readonly [label: string, cell: string, explanation: string]>> = {
  ordinary: ['as reported', 'as reported', 'This is the p-value that the file gives.'],
  zero: [
    'bound only',
    'bound for a reported 0',
    'The file says 0, which only means that no permutation was as extreme as the real data.',
  ],
  'rounded-zero': ['bound only', 'bound for a rounded 0', 'The file says 0, because too few digits were written.'],
  'fitted-zero': [
    'bound only',
    'bound for a fitted 0',
    "The file says 0, because the tool's own tail fit ends before the observed value.",
  ],
  'unexplained-zero': ['bound only', 'bound for a reported 0', 'The file says 0, which no test can give.'],
  floor: [
    'least that B allows',
    'smallest p possible',
    'This is the smallest p-value that this number of permutations can give. The true one may be much smaller.',
  ],
  below: ['bound only', 'reported as a limit', 'The file only says that the p-value is below this limit.'],
  underflow: [
    'too small for the tool',
    'too small to be stored',
    'The file says 0, because the p-value was too small for the tool to hold.',
  ],
};

const explainReported = (as: ReportedKind): string =>
  REPORTED[as][2] + (as === 'unexplained-zero' ? '' : ' Without the permuted statistics it cannot be refined.');

function reportedWords(as: ReportedKind, permutations: string | undefined): AnswerWords {
  const special = {
    underflow: ['too small for the tool to hold'],
    floor: [`the least that ${permutations ?? 'the permutations'} allow`],
  };
  const source = as === 'ordinary' || as === 'below' ? 'as in the file' : 'upper bound';
  const grounds = as === 'underflow' || as === 'floor' ? special[as] : [source, permutations];
  return { label: REPORTED[as][0], cell: REPORTED[as][1], grounds, explanation: explainReported(as) };
}

function computedWords(answer: AnswerOf<'computed'>): AnswerWords {
  const { label } = METHOD_WORDS.computed;
  const how = `computed from the raw data ${COMPUTED_WAYS[answer.how]}`;
  if (answer.how === 'bound')
    return {
      label,
      cell: 'computed',
      grounds: ['computed from the raw data'],
      explanation: 'The raw data put p below this limit, where computing stops.',
    };
  const [interval, all] = [
    describeInterval(answer),
    `all ${describeRelabellings(answer)} relabellings of the raw data`,
  ];
  const ofFit = judgeFit(answer);
  return isComputedExactly(answer)
    ? {
        label: `${label}, exact`,
        cell: 'computed exactly',
        grounds: ['exact', all],
        explanation: `This p is exact: ${all} were counted.${ofFit}`,
      }
    : {
        label,
        cell: 'computed',
        grounds: [`95% interval ${interval}`, how],
        explanation: `This p was computed from the raw data, with a 95% interval of ${interval}.${ofFit}`,
      };
}

function describeCount({ exceeding, permutations, doubled }: TestResult): string {
  const verb = exceeding > 1 ? 'were' : 'was';
  return `${exceeding === 0 ? 'None' : formatCount(exceeding)} of ${plural(permutations, 'permutation')} ${verb} this extreme${doubled ? ' on this side (p is doubled)' : ''}`;
}

function boundClause(test: TestResult): string | undefined {
  const { answer, logP, logPUpper } = test;
  if (statusOf(answer) === 'not_selected' || Number.isNaN(logPUpper)) return undefined;
  if (leadsWithBound(test)) return `95% upper bound; estimate ${formatP(logP, meaningfulDigits(answer))}`;
  return logPUpper > logP ? `95% upper bound ${describeBound(test)}` : 'conservative';
}

/** For a p that comes from the test's null, by counting or by a model. */
function nullWords(
  test: TestResult,
  answer: Extract<Answer, { atFloor: boolean }>,
  permutations?: string,
): AnswerWords {
  const [count, bound] = [describeCount(test), boundClause(test)];
  const enough = `${count}, which is enough to count on.`;
  if (answer.atFloor) {
    const explanation = `${count}. The estimate is below the least p that the design allows, so p is that least one.`;
    return { label: AT_FLOOR, grounds: [bound, `the least that the design allows, ${permutations}`], explanation };
  }
  if (answer.kind === 'counted') {
    const { reason } = answer;
    const words = { label: METHOD_WORDS.empirical.label, grounds: [bound, `counted from ${permutations}`] };
    if (reason === 'enough') return { ...words, explanation: enough };
    if (reason === 'not_selected')
      return { ...words, explanation: `${count}. At this size, counting is precise enough.` };
    const explanation = `${count}. This p comes from that count alone: ${STATUS_REASONS[reason]}.`;
    if (reason === 'empirical') return { ...words, explanation };
    return {
      ...words,
      label: `empirical (${STATUS_LABELS[reason]})`,
      cell: `empirical: ${STATUS_LABELS[reason]}`,
      explanation,
    };
  }
  const { label, name, basis } = METHOD_WORDS[answer.kind];
  const source = answer.kind === 'gpd' ? `${basis} ${formatCount(answer.curve.exceedances)}` : basis;
  const explanation =
    test.exceeding === 0
      ? `${count}, so p comes from ${source}.`
      : `${count}. Counting gives ${formatP(test.logPEmpirical)}; this p is from ${source}.`;
  return {
    label,
    grounds: [bound, `${name}, ${permutations}`],
    explanation: test.logP === test.logPEmpirical ? enough : explanation,
  };
}

export function answerWords(test: TestResult, { info }: StudyFacts): AnswerWords {
  const { answer, reported } = test;
  const guessed = info.isPermutationCountGuessed ? 'presumably ' : '';
  const permutations = test.permutations > 0 ? guessed + plural(test.permutations, 'permutation') : undefined;
  switch (answer.kind) {
    case 'none': {
      const isExplained = reported && (answer.isReported || reported.kind === 'unexplained-zero');
      const explanation = isExplained
        ? explainReported(reported.kind ?? 'ordinary')
        : `This test has no p-value: ${STATUS_REASONS.invalid}.`;
      return { label: STATUS_LABELS.invalid, grounds: [], explanation };
    }
    case 'reported':
      return reportedWords(answer.as, permutations);
    case 'exact': {
      const explanation = `${describeCount(test)}. This p comes from that count alone: ${STATUS_REASONS.exact}.`;
      return { label: STATUS_LABELS.exact, grounds: ['exact', 'all permutations enumerated'], explanation };
    }
    case 'computed':
      return computedWords(answer);
    default:
      return nullWords(test, answer, permutations);
  }
}

const NOTHING_TO_FIT: readonly Status[] = ['not_selected', 'invalid', 'reported', 'too_few', 'exact'];

/** Why no other threshold or estimator could change the answer, if so. */
export function obstacleToRefitting(answer: Answer): string | undefined {
  if (isFromRawData(answer)) return 'This p is counted or computed from the raw data, so no fit changes it.';
  const status = statusOf(answer);
  return status !== 'success' && NOTHING_TO_FIT.includes(status)
    ? `This test has no tail to re-fit: ${STATUS_REASONS[status]}.`
    : undefined;
}
