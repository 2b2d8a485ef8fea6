import { version } from '../../../package.json';
import { describeP } from '../describe';
import { shownRows } from '../detail/opinion-lines';
import type { OpinionGroup, OpinionRow, Opinions } from '../detail/opinion-types';
import type { Unavailable } from '../detail/types';
import { NOT_APPLICABLE, toProbability } from '../format';
import type { Analysis, Finding } from '../types';
import { printable } from './printable';

const warningsOn = (analysis: Analysis, index: number): Finding[] =>
  [...analysis.fileFindings(), ...analysis.findingsOf(index)].filter(({ severity }) => severity === 'warning');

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
  const warnings = warningsOn(analysis, index).map(({ code, message }) => `warning: ${code}: ${message}`);
  const lines =
    'unavailable' in opinions
      ? [`${result.id}: ${describeP(result)}`, opinions.unavailable]
      : [
          `${result.id}: ${opinions.own.p}, 95% upper bound ${opinions.own.bound}`,
          `Do other methods agree? ${opinions.answer}`,
          ...groupLines(opinions),
        ];
  return [...lines, ...(warnings.length > 0 ? ['', ...warnings] : [])].map((line) => `${printable(line.trimEnd())}\n`);
}

const probability = (logP: number = NaN): number | null => (Number.isNaN(logP) ? null : toProbability(logP));
const log10 = (logP: number = NaN): number | null => (Number.isFinite(logP) ? logP / Math.LN10 : null);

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
    agreement: found?.answer ?? null,
    unavailable,
    opinions: found?.groups.flatMap(({ name, rows }) => rows.map((row) => toRecord(row, name))) ?? [],
    warnings: warningsOn(analysis, index).map(({ code, message }) => ({ code, message })),
  };
  return [`${JSON.stringify(output, null, 2)}\n`];
}
