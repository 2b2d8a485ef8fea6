import { version } from '../../../package.json';
import { NOT_APPLICABLE } from '../../study/notation';
import type { Analysis } from '../../study/results/types';
import { type Finding, studyFindings, testFindings } from '../findings/table';
import { toProbability } from '../format';
import { printable } from '../inert-text';
import { type OpinionGroup, type OpinionRow, type Opinions, shownRows } from '../panel/opinion-rows';
import type { Unavailable } from '../panel/types';
import { boundedResult } from '../panel/verdict';
import { headlineOf } from '../summary/headline';
import { summarize } from '../summary/summary';
import { log10 } from './exported-test';

const warningsOn = (analysis: Analysis, index: number): Finding[] =>
  [...studyFindings(analysis.study), ...testFindings(analysis.result(index), analysis.study)].filter(
    ({ severity }) => severity === 'warning',
  );

function* groupLines({ groups }: Opinions): Iterable<string> {
  const all = groups.flatMap(({ rows }) => rows);
  const titleWidth = Math.max(...all.map(({ title }) => title.length));
  const answerWidth = Math.max(...all.map(({ answer = '' }) => answer.length));
  for (const group of groups) {
    const { rows, reasons } = shownRows(group);
    yield* ['', group.title];
    for (const { title, answer = NOT_APPLICABLE, detail, current } of rows)
      yield `  ${title.padEnd(titleWidth)}  ${answer.padStart(answerWidth)}  ${current ? 'In use. ' : ''}${detail}`;
    yield* reasons.map((reason) => `  ${reason}`);
  }
}

export function opinionsTable(analysis: Analysis, index: number, opinions: Opinions | Unavailable): string[] {
  const result = analysis.result(index);
  const { p, estimate, provisional } = headlineOf(result, summarize(analysis));
  const bound = 'own' in opinions && !estimate && `95% upper bound ${opinions.own.bound}`;
  const lead = [
    estimate ? `${p} (95% upper bound), estimate ${estimate}` : p,
    bound,
    provisional && `provisional: ${provisional}`,
  ];
  const warnings = warningsOn(analysis, index).map(({ code, message }) => `warning: ${code}: ${message}`);
  const lines = [
    `${result.id}: ${lead.filter(Boolean).join(', ')}`,
    ...('unavailable' in opinions
      ? [opinions.unavailable]
      : [`Do other methods agree? ${opinions.answer}`, ...groupLines(opinions)]),
  ];
  return [...lines, ...(warnings.length > 0 ? ['', ...warnings] : [])].map((line) => `${printable(line.trimEnd())}\n`);
}

const probability = (logP: number = NaN): number | null => (Number.isNaN(logP) ? null : toProbability(logP));
const toRecord = (row: OpinionRow, group: OpinionGroup['name']): object => ({
  name: row.name,
  group,
  title: row.title,
  description: row.description,
  applies: row.answer !== undefined,
  inUse: row.current ?? false,
  p: probability(row.logP),
  log10P: log10(row.logP),
  pLow: probability(row.logPLower),
  pHigh: probability(row.logPUpper),
  pUnconstrained: probability(row.logPUnconstrained),
  passes: row.passes ?? null,
  detail: row.detail,
});

/** docs/second-opinions.md explains each key. */
export function opinionsJson(analysis: Analysis, index: number, opinions: Opinions | Unavailable): string[] {
  const { id, logP } = analysis.result(index);
  const [found, unavailable] = 'unavailable' in opinions ? [undefined, opinions.unavailable] : [opinions, null];
  const output = {
    formatVersion: 1,
    version,
    test: id,
    p: probability(logP),
    log10P: log10(logP),
    pUpper: probability(found?.own.logPUpper),
    reportSentence: headlineOf(boundedResult(analysis, index), summarize(analysis)).sentence ?? null,
    agreement: found?.answer ?? null,
    unavailable,
    opinions: found?.groups.flatMap(({ name, rows }) => rows.map((row) => toRecord(row, name))) ?? [],
    warnings: warningsOn(analysis, index).map(({ code, message }) => ({ code, message })),
  };
  return [`${JSON.stringify(output, null, 2)}\n`];
}
