import { basename } from 'node:path';
import { designOf } from '../../engine/design';
import { ASSUMED_SAMPLE_SIZE } from '../../engine/settings';
import { formatCount, plural } from '../../study/notation';
import { STATUS_LABELS } from '../wording/p-value';
import { describeAlternative, describeDesign, describeFamily, isWholeFamily } from '../wording/study';
import type { Standing, StudyCounts, StudySummary } from './summary';

/** The design, with a sample size that contradicts it. Absent where neither is given. */
function describeSizes({ settings, chosen, perTest }: StudySummary, noun: string): string | undefined {
  if (perTest.includes('sampleSize')) return `${noun} per test`;
  const design = designOf(settings);
  const size = (given?: number): string | undefined =>
    given === undefined ? undefined : `${noun}${noun === 'n' ? ' =' : ''} ${given}`;
  if (!design) return size(settings.sampleSize);
  return (
    describeDesign(settings) +
    ((chosen.sampleSize ?? design.sampleSize) === design.sampleSize ? '' : `, but ${size(chosen.sampleSize)}`)
  );
}

export const studyName = (summary: StudySummary): string =>
  basename(summary.path) + (isWholeFamily(summary) && !summary.family?.path ? ' and others' : '');

/** `B = 999`, or the range where tests differ. */
export function describePermutations({ permutations, info }: StudySummary): string {
  if (!permutations) return 'B unknown';
  const [least, most] = permutations.map(formatCount);
  return `B = ${least === most ? least : `${least} to ${most}`}${info.isPermutationCountGuessed ? ' (guessed)' : ''}`;
}

/** How many p-values the file gives as 0, whatever the cause. */
export const countZeros = ({ byFinding }: StudyCounts): number =>
  (byFinding['zero-p'] ?? 0) + (byFinding['underflow-p'] ?? 0);

/** What every p-value rests on. */
export const testFacts = (summary: StudySummary): string[] => [
  describePermutations(summary),
  ...(summary.hasCalls ? [describeAlternative(summary)] : []),
  ...(summary.info.hasNull
    ? [describeSizes(summary, 'sample size') ?? `sample size assumed (${ASSUMED_SAMPLE_SIZE})`]
    : []),
];

/** How the file was read, in short phrases. */
export function readingFacts(summary: StudySummary): string[] {
  const { info, counts } = summary;
  return [info.format, info.layout, plural(counts.tests, 'test'), ...testFacts(summary)];
}

const { success, ...UNREFINED } = STATUS_LABELS;
const STANDING_LABELS: Record<Standing, string> = {
  computed: 'computed',
  success,
  counted: 'counted',
  ...UNREFINED,
  refitted: 're-fitted',
};

/** That a table of p-values has no null goes without saying. */
export const statusCounts = ({ standings, info }: StudySummary): string[] =>
  (Object.keys(STANDING_LABELS) as Standing[])
    .filter((standing) => standings[standing] && (info.hasNull || standing !== 'reported'))
    .map((standing) => `${formatCount(standings[standing] ?? 0)} ${STANDING_LABELS[standing]}`);

const testsAre = (count: number): string => `${plural(count, 'test')} ${count === 1 ? 'is' : 'are'}`;

function describeLimits({ counts }: StudySummary): string {
  const floors = counts.byFinding['floor-p'] ?? 0;
  const atFloor = floors > 0 ? `, and ${formatCount(floors)} as the smallest that the tool can give` : '';
  const count = countZeros(counts);
  return `Of ${plural(counts.tests, 'p-value')}, ${count === 0 ? 'none' : formatCount(count)} ${count > 1 ? 'are' : 'is'} reported as 0${atFloor}.`;
}

/** The main result in a sentence. */
export function describeOutcome(summary: StudySummary): string {
  const { counts, settings, info, adjustmentLabel, family } = summary;
  if (!summary.hasCalls) return info.isUnconfirmed ? 'Nothing was checked.' : describeLimits(summary);
  const basis = adjustmentLabel
    ? `after ${adjustmentLabel} adjustment${family ? ` over ${describeFamily(family)}` : ''}`
    : info.familyWise
      ? 'family-wise'
      : 'with no adjustment';
  const verb = counts.significant === 1 ? 'is' : 'are';
  return `${formatCount(counts.significant)} of ${plural(counts.tests, 'test')} ${verb} significant at ${settings.alpha}, ${basis}.`;
}

/** What refining changed, against the same decision made on the empirical p-values. Empty where there are no calls. */
export function describeGain({ counts, info, hasCalls, adjustmentLabel }: StudySummary): string {
  if (!hasCalls) return '';
  const { gained, lost } = counts;
  if (gained + lost === 0)
    return `The same tests are significant by ${info.hasNull ? 'counting permutations alone' : 'the file’s own p-values'}.`;
  const significant = adjustmentLabel ? 'significant after adjustment' : 'significant';
  return [
    gained > 0 ? `${testsAre(gained)} ${significant} that ${gained === 1 ? 'was' : 'were'} not before.` : '',
    lost > 0 ? `${testsAre(lost)} no longer significant.` : '',
  ]
    .join(' ')
    .trim();
}

/** What is left once the user has stopped the computing. */
export const describeStop = ({ pending }: StudySummary): string =>
  `Stopped with ${pending > 0 ? `${plural(pending, 'test')} left to compute` : 'the calls not yet settled'}`;

/** How the file was read, in a line. */
export function summaryLabel(summary: StudySummary): string {
  const { info, counts, family, adjustmentLabel } = summary;
  const zeros = countZeros(counts);
  const parts = [
    plural(counts.tests, 'test'),
    describePermutations(summary),
    summary.hasCalls ? describeAlternative(summary) : 'p-values only',
    info.hasNull && describeSizes(summary, 'n'),
    adjustmentLabel &&
      family &&
      family.size !== counts.tests &&
      `${adjustmentLabel} over ${plural(family.size, 'test')}`,
    zeros > 0 && plural(zeros, 'zero p-value'),
  ];
  return parts.filter(Boolean).join(' · ');
}
