import { formatCount } from '../../study/notation';
import { type Analysis, resultsOf, type TestResult } from '../../study/results/types';
import { OPTIONS } from '../../study/settings/options';
import { describeFinding, groupFindings } from '../findings/groups';
import { allFindings } from '../findings/table';
import { printable } from '../inert-text';
import { studyHead } from '../overview/study-head';
import { type TestRow, toRow } from '../overview/test-row';
import { countAtLimit } from '../summary/at-limit';
import { describeGain, describeOutcome, readingFacts, statusCounts, studyName } from '../summary/describe-study';
import { headlineOf } from '../summary/headline';
import { type StudySummary, summarize } from '../summary/summary';
import { computedTests, describeComputed } from '../wording/computed';
import { atMost, describeNearMisses, GRADE_MEANINGS, NEAR_MISS } from '../wording/p-value';
import { flagName } from '../wording/study';

const FINDINGS_SHOWN = 5;
/** A longer name pushes its own row to the right instead of widening all the others. */
const WIDEST_COLUMN = 60;

/** Plain text has no bold to mark a bound that leads, so that takes the estimate's place. */
function plainRow(test: TestResult, summary: StudySummary): TestRow {
  const headline = headlineOf(test, summary);
  const row = toRow(test, summary, headline);
  const { estimate, adjusted = row.adjusted } = headline;
  return estimate ? { ...row, p: atMost(row.upper), adjusted, how: `${row.how}, estimate ${estimate}` } : row;
}

function* resultLines(analysis: Analysis): Iterable<string> {
  const summary = summarize(analysis);
  const columns = studyHead(analysis).columns.filter(({ key }) => key !== 'upper' || summary.settings.bounds);
  const widths = columns.map(({ length }) => Math.min(WIDEST_COLUMN, length));
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, at) => (columns[at].numeric ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  yield line(columns.map(({ title }) => title));
  for (const test of resultsOf(analysis)) {
    const row = plainRow(test, summary);
    yield line(columns.map(({ key }) => (key === 'id' ? printable(row.id) : row[key])));
  }
}

function* findingLines(analysis: Analysis): Iterable<string> {
  for (const { code, severity, count, examples } of groupFindings(allFindings(analysis), FINDINGS_SHOWN)) {
    yield '';
    yield `${severity}: ${code} (${formatCount(count)})`;
    for (const finding of examples) yield `  ${describeFinding(finding)}`;
    if (count > examples.length)
      yield `  and ${formatCount(count - examples.length)} more; --format json lists them all`;
  }
}

function* adviceLines({ info, counts, steps }: StudySummary): Iterable<string> {
  if (info.hasNull || countAtLimit(counts) === 0) return;
  if (steps.some(({ command }) => command === 'computeAll'))
    yield* ['', 'To compute the true p-values from the raw data, add: --data FILE --labels SAMPLE-SHEET'];
  for (const { language, code } of info.snippets ?? []) {
    yield* ['', `To export the null (${language}):`, ...code.split('\n').map((line) => `  ${line}`)];
  }
}

/** The test that the raw data were found to have had, and how to state another. */
function computedLines(summary: StudySummary): string[] {
  const flags = OPTIONS.filter(({ answersFor }) => answersFor === 'rawData').map(({ key }) => `--${flagName(key)}`);
  const found = computedTests(summary).map(describeComputed);
  return found.length > 0 ? [...found, `  If that is not your test, state it: ${flags.join(', ')}.`] : [];
}

function* closingLines(summary: StudySummary): Iterable<string> {
  const { byGrade, nearMisses } = summary.counts;
  yield '';
  yield* computedLines(summary);
  const tallies = statusCounts(summary);
  if (tallies.length > 0) yield tallies.join(', ');
  yield `${describeOutcome(summary)} ${describeGain(summary)}`.trim();
  for (const grade of ['resolved', 'safe', 'fragile'] as const) {
    if (byGrade[grade]) yield `  ${formatCount(byGrade[grade])} ${grade}: ${GRADE_MEANINGS[grade]}`;
  }
  if (nearMisses > 0) yield `  ${describeNearMisses(nearMisses)}: ${NEAR_MISS}`;
}

function openingLines(summary: StudySummary): string[] {
  const closing = computedLines(summary);
  return [
    `${studyName(summary)}: ${readingFacts(summary).join(', ')}`,
    ...summary.notes.filter((note) => !closing.includes(note)),
  ];
}

export const readingLines = (summary: StudySummary): string[] => [...openingLines(summary), ...computedLines(summary)];

/** For a terminal. The findings and the totals come last, where they stay on the screen. */
export function* exportTable(analysis: Analysis): Iterable<string> {
  const summary = summarize(analysis);
  const opening = [...openingLines(summary), ''];
  for (const lines of [
    opening,
    resultLines(analysis),
    findingLines(analysis),
    adviceLines(summary),
    closingLines(summary),
  ]) {
    for (const line of lines) yield `${printable(line)}\n`;
  }
}
