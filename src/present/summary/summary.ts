import type { CommandIn } from '../../commands';
import { ADJUSTMENTS } from '../../engine/adjust/list';
import { choiceNamed } from '../../engine/choice';
import type { Status } from '../../engine/test-fit';
import type { DatasetInfo } from '../../formats/dataset';
import { isPValueColumn, rankPColumns } from '../../formats/vocabulary/p-names';
import { statusOf } from '../../study/results/answer';
import {
  type Analysis,
  type FileFacts,
  type Grade,
  resultsOf,
  type StudyFacts,
  type TestResult,
} from '../../study/results/types';
import type { ConventionCheck } from '../../study/source/conventions';
import { type Action, action } from '../actions';
import type { Severity } from '../findings/entry';
import { mayOfferComputing } from '../findings/offer';
import {
  BY_RANK,
  entryOf,
  type Finding,
  type FindingCode,
  OF_TESTS,
  severityFor,
  studyFindings,
} from '../findings/table';
import { oncePer } from '../keeping-last';
import { describeComputed, describeEvidence } from '../wording/computed';
import { describeSources, type MethodCounts } from '../wording/methods';
import { describeConvention } from '../wording/study';
import { countAtLimit } from './at-limit';

/** As the JSON export gives them. */
export interface StudyCounts {
  tests: number;
  byStatus: Partial<Record<Status, number>>;
  byGrade: Partial<Record<Grade, number>>;
  byFinding: Partial<Record<FindingCode, number>>;
  warnings: number;
  refitted: number;
  computed: number;
  significant: number;
  nearMisses: number;
  /** Significant now but not on the empirical p-values, and the reverse. */
  gained: number;
  lost: number;
}

/** Each test has one of these, in the badges and in the methods text alike. `success` is a p that a model changed. */
export type Standing = Status | 'counted' | 'computed' | 'refitted';

/** A study's facts with its totals. Plain data, because it crosses threads. */
export interface StudySummary extends StudyFacts {
  readonly counts: Readonly<StudyCounts>;
  /** How many of each kind of finding are warnings. */
  readonly warned: StudyCounts['byFinding'];
  /** How many tests are still to be computed from the raw data. */
  readonly pending: number;
  readonly standings: Partial<Record<Standing, number>>;
  /** The least and the greatest B among the tests. */
  readonly permutations?: readonly [number, number];
  /** Such as `BH`. Absent where nothing is adjusted. */
  readonly adjustmentLabel?: string;
  /** What was assumed, left out or confirmed in reading it. */
  readonly notes: readonly string[];
  /** The warnings on a file or family that count for its tests. */
  readonly sharedWarnings: readonly Pick<Finding, 'code' | 'file'>[];
  /** What would do most for the whole file, the most pressing first. */
  readonly steps: readonly Action<CommandIn<'overview'>>[];
  /** What the user has to decide, if anything. Zeros, extrapolations and fragile tests are results, not decisions. */
  readonly decision?: string;
}

const COMPUTE_ALL = {
  ...action('Compute all from raw data…', 'computeAll'),
  hint: 'The true p of every test that few permutations reach',
};

const ADJUSTED = /adj|fdr|^q|bh|bonf|holm/i;

export function increment<Key extends string>(counts: Partial<Record<Key, number>>, key: Key): void {
  counts[key] = (counts[key] ?? 0) + 1;
}

export function standingOf({ answer, refit, logPEmpirical }: TestResult): Standing {
  if (refit || answer.kind === 'computed') return refit ? 'refitted' : 'computed';
  const status = statusOf(answer);
  return status === 'success' && Math.abs(answer.logP - logPEmpirical) <= 1e-12 ? 'counted' : status;
}

function checkNote({ column, used, match, strays = [] }: ConventionCheck): string[] {
  if (match === 'none') return [];
  const [subject, convention] = [`The file’s own p-values (${column})`, describeConvention(used)];
  if (match === 'untested')
    return [`${subject} lie at or next to the floor or 1, which confirms nothing. It is read as ${convention}.`];
  const how = match === 'exact' ? 'are reproduced by' : 'agree, within sampling error, with';
  return [`${subject} ${how} ${convention}${strays.length > 0 ? ', but for those with a warning' : ''}.`];
}

/** The table's own adjusted p-values go into exports beside ours, and must not be taken for them. */
function ownAdjustmentNote({ hasNull, ownColumns }: DatasetInfo): string[] {
  const plain = rankPColumns(ownColumns);
  const names = ownColumns.filter((name, at) => isPValueColumn(name) && !plain.includes(at) && ADJUSTED.test(name));
  return hasNull || names.length === 0
    ? []
    : [`The table’s own ${names.join(' and ')} predates the computed p-values, and is not used.`];
}

function notesOf({ info, check, computation }: FileFacts): string[] {
  return [
    ...info.notes,
    ...(check ? checkNote(check) : []),
    ...(computation && !computation.mismatch
      ? [describeComputed(computation.test), describeEvidence(computation), ...ownAdjustmentNote(info)]
      : []),
  ];
}

/** A note that only some of a family's files have names them. */
function joinedNotes(files: readonly FileFacts[]): string[] {
  const notes = files.map(notesOf);
  return [...new Set(notes.flat())].map((note) => {
    const names = files.filter((_, at) => notes[at].includes(note)).map(({ name }) => name);
    return names.length === files.length ? note : `${names.join(', ')}: ${note}`;
  });
}

/** Whether to offer it for the whole file: where a p is in doubt, or the raw data are at hand. */
function offersComputing(study: StudyFacts, counts: StudyCounts): boolean {
  const { byFinding } = counts;
  const doubts = study.info.hasNull
    ? (byFinding['fragile-call'] ?? byFinding['far-extrapolation'])
    : countAtLimit(counts);
  return !study.computesAll && mayOfferComputing(study) && (study.rawData !== undefined || Boolean(doubts));
}

/** Counts without writing any test's message. */
function tally(analysis: Analysis): StudySummary {
  const { study } = analysis;
  const totals = { warnings: 0, refitted: 0, computed: 0, significant: 0, gained: 0, lost: 0, nearMisses: 0 };
  const counts: StudyCounts = { tests: analysis.dataset.count, byStatus: {}, byGrade: {}, byFinding: {}, ...totals };
  const [warned, standings]: [StudySummary['warned'], StudySummary['standings']] = [{}, {}];
  const sources: MethodCounts = {};
  const steps: Partial<Record<FindingCode, StudySummary['steps'][number] | false>> = {};
  const note = (code: FindingCode, severity: Severity, test?: TestResult): void => {
    increment(counts.byFinding, code);
    if (severity === entryOf(code).severity) steps[code] ||= entryOf(code).fileStep?.(study, test);
    if (severity !== 'warning') return;
    increment(warned, code);
    counts.warnings++;
  };
  const ofStudy = studyFindings(study);
  for (const { code, severity } of ofStudy) note(code, severity);
  let [least, most, pending] = [Infinity, 0, 0];
  for (const test of resultsOf(analysis)) {
    increment(counts.byStatus, statusOf(test.answer));
    const standing = standingOf(test);
    increment(standings, standing);
    if (['success', 'computed', 'exact'].includes(standing)) increment(sources, test.answer.kind);
    if (test.grade) increment(counts.byGrade, test.grade);
    for (const kind of OF_TESTS) {
      const severity = severityFor(kind, test, study);
      if (severity) note(kind.code, severity, test);
    }
    pending += Number(test.isPending);
    counts.refitted += Number(test.refit !== undefined);
    counts.computed += Number(test.answer.kind === 'computed');
    counts.significant += Number(test.significant);
    counts.nearMisses += Number(test.isNearMiss);
    counts.gained += Number(test.significant && !test.significantBefore);
    counts.lost += Number(!test.significant && test.significantBefore);
    if (test.permutations > 0) [least, most] = [Math.min(least, test.permutations), Math.max(most, test.permutations)];
  }
  const due = BY_RANK.filter(({ code, fileStep }) => (fileStep ? steps[code] : warned[code]));
  const isAdjusted = study.hasCalls && study.settings.adjust !== 'none';
  return {
    ...study,
    counts,
    warned,
    pending,
    standings,
    permutations: most > 0 ? [least, most] : undefined,
    adjustmentLabel: isAdjusted ? choiceNamed(ADJUSTMENTS, study.settings.adjust).label : undefined,
    notes: [...joinedNotes(study.files), ...(study.settings.method === 'auto' ? [describeSources(sources)] : [])],
    sharedWarnings: ofStudy.filter(({ code, severity }) => severity === 'warning' && entryOf(code).bearsOnTests),
    steps:
      study.phase === 'fitting'
        ? []
        : [...due.flatMap(({ code }) => steps[code] || []), ...(offersComputing(study, counts) ? [COMPUTE_ALL] : [])],
    decision: due.find(({ decision }) => decision)?.decision,
  };
}

export const summarize = oncePer(tally);
