import { GRADE_MEANINGS } from '../describe';
import { formatCount } from '../format';
import { describeGain, describeOutcome, fileName, readingFacts, statusCounts } from '../overview/describe-study';
import { studyHead } from '../overview/study-head';
import { toRow } from '../overview/test-row';
import type { Analysis, StudySummary } from '../types';
import { describeFinding, groupFindings } from './finding-groups';
import { printable } from './printable';

const FINDINGS_SHOWN = 5;
/** A longer name pushes its own row to the right instead of widening all the others. */
const WIDEST_COLUMN = 60;

function* resultLines(analysis: Analysis): Iterable<string> {
  const { columns } = studyHead(analysis);
  const widths = columns.map(({ length }) => Math.min(WIDEST_COLUMN, length));
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, at) => (columns[at].numeric ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  yield line(columns.map(({ title }) => title));
  for (let index = 0; index < analysis.dataset.count; index++) {
    const row = toRow(analysis.result(index));
    yield line(columns.map(({ key }) => (key === 'id' ? printable(row.id) : row[key])));
  }
}

function* findingLines(analysis: Analysis): Iterable<string> {
  for (const { code, severity, count, examples } of groupFindings(analysis.findings(), FINDINGS_SHOWN)) {
    yield '';
    yield `${severity}: ${code} (${formatCount(count)})`;
    for (const finding of examples) yield `  ${describeFinding(finding)}`;
    if (count > examples.length)
      yield `  and ${formatCount(count - examples.length)} more; --format json lists them all`;
  }
}

function* adviceLines({ info, counts }: StudySummary): Iterable<string> {
  if (info.hasNull || !(counts.byFinding['zero-p'] || counts.byFinding['floor-p'])) return;
  for (const { language, code } of info.snippets ?? []) {
    yield* ['', `To export the null (${language}):`, ...code.split('\n').map((line) => `  ${line}`)];
  }
}

function* closingLines(summary: StudySummary): Iterable<string> {
  const { byGrade, refitted } = summary.counts;
  yield '';
  const tallies = [...statusCounts(summary), ...(refitted > 0 ? [`${formatCount(refitted)} re-fitted`] : [])];
  if (tallies.length > 0) yield tallies.join(', ');
  yield `${describeOutcome(summary)} ${describeGain(summary)}`.trim();
  for (const grade of ['resolved', 'safe', 'fragile'] as const) {
    if (byGrade[grade]) yield `  ${formatCount(byGrade[grade])} ${grade}: ${GRADE_MEANINGS[grade]}`;
  }
}

/** For a terminal. The findings and the totals come last, where they stay on the screen. */
export function* exportTable(analysis: Analysis): Iterable<string> {
  const { summary } = analysis;
  const opening = [`${fileName(summary)}: ${readingFacts(summary).join(', ')}`, ...summary.info.notes, ''];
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
