import { basename } from 'node:path';
import { version } from '../../../package.json';
import { type Analysis, resultsOf } from '../../study/results/types';
import { allFindings, type Finding, OF_TESTS } from '../findings/table';
import { summarize } from '../summary/summary';
import { type ExportedTest, toRecord } from './exported-test';

/** An item a line, so that the output can be searched and compared with line tools. */
function* jsonArray<Item>(items: Iterable<Item>): Iterable<string> {
  let separator = '\n';
  yield '[';
  for (const item of items) {
    yield separator + JSON.stringify(item);
    separator = ',\n';
  }
  yield '\n]';
}

function* testRecords(analysis: Analysis): Iterable<ExportedTest> {
  for (const test of resultsOf(analysis)) yield toRecord(test, summarize(analysis));
}

function* findingRecords(findings: Iterable<Finding>): Iterable<object> {
  for (const { code, severity, message, test, file, span, column } of findings) {
    const line = span ? span.line + 1 : null;
    yield { code, severity, message, test: test ?? null, file, line, column: column ?? null };
  }
}

export function* exportJson(analysis: Analysis): Iterable<string> {
  const { path, companion, info, settings, counts, sharedTune, family, notes } = summarize(analysis);
  const input = {
    file: basename(path),
    companion: companion ? basename(companion.path) : null,
    format: info.format,
    layout: info.layout,
    familyWise: info.familyWise ?? false,
    notes,
  };
  const head = {
    formatVersion: 1,
    version,
    input,
    settings,
    sharedTune: sharedTune ?? null,
    family: family
      ? { size: family.size, tested: family.tested, files: family.files.map((file) => basename(file)) }
      : null,
    counts,
  };
  yield `{${Object.entries(head)
    .map(([key, value]) => `"${key}":${JSON.stringify(value)},\n`)
    .join('')}"tests":`;
  yield* jsonArray(testRecords(analysis));
  yield ',\n"findings":';
  yield* jsonArray(
    findingRecords(
      allFindings(
        analysis,
        OF_TESTS.filter(({ code }) => counts.byFinding[code]),
      ),
    ),
  );
  yield '}\n';
}
